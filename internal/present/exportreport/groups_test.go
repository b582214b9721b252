package exportreport

import (
	"slices"
	"testing"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/model/export"
)

func TestEachFormatIsInOneGroup(t *testing.T) {
	var grouped, all []string
	for _, g := range Groups() {
		grouped = append(grouped, g.Names...)
	}
	for _, f := range export.Formats() {
		all = append(all, f.Name)
	}
	if !slices.Equal(slices.Sorted(slices.Values(grouped)), slices.Sorted(slices.Values(all))) {
		t.Errorf("the groups hold %q, and the formats are %q", grouped, all)
	}
}

func TestTheLikelyFormatHoldsEveryPreset(t *testing.T) {
	for _, p := range assets.Presets() {
		data, _ := assets.PresetFile(p.Name)
		d, _ := model.Decode(data)
		format, _ := export.Lookup(LikelyFormat(d))
		if _, err := format.Export(d, export.Options{}); err != nil {
			t.Errorf("%s: %v", p.Name, err)
		}
	}
}
