package parts

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

// Fyne makes a new renderer for a widget that was long hidden, and only asks it for its objects.
func TestAFreshRendererShowsItsText(t *testing.T) {
	test.NewTempApp(t)
	k := &Kit{}
	listing := k.Listing("")
	listing.SetText("words")
	for _, w := range []fyne.Widget{k.Label("words", Plain), k.Button("words", "", nil), listing} {
		w.Resize(fyne.NewSize(200, 100))
		objects := w.CreateRenderer().Objects()
		if text, ok := objects[len(objects)-1].(*canvas.Text); !ok || text.Text != "words" || text.Size().IsZero() {
			t.Errorf("%T shows %+v", w, objects)
		}
	}
}
