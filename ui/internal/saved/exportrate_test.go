package saved

import (
	"errors"
	"testing"
)

func TestExportRatesAreKeptInVersion1(t *testing.T) {
	dir := t.TempDir()
	p, err := LoadPreferences(dir)
	p.ChooseExportRate("minidsp", 96000)
	saveErr := p.Save()
	again, loadErr := LoadPreferences(dir)
	if err := errors.Join(err, saveErr, loadErr); err != nil || again.Version != 1 ||
		again.ExportRatesHz["minidsp"] != 96000 {
		t.Errorf("%+v, %v", again, err)
	}
}
