package dialogs

import (
	"strings"
	"testing"

	"apzexplorer/audio"
	"apzexplorer/model"
)

func TestALowerOrderThanWasAskedForIsTold(t *testing.T) {
	result := audio.Lowered{Design: model.New(48000, model.NewSection(model.Pair, 0.5i))}
	if said := describeLowered(result, 8); !strings.Contains(said, "order 2, not the 8") {
		t.Error(said)
	}
	if said := describeLowered(result, 2); strings.Contains(said, "order") {
		t.Error(said)
	}
}
