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

func TestTheWindowsNamesReplaceTheFlags(t *testing.T) {
	for message, want := range map[string]string{
		"sox cannot hold it; c would work":        "“SoX” cannot hold it; “C99 header” would work",
		"rounding for minidsp moves it; that is":  "rounding for “miniDSP” moves it; that is",
		"Path a is left, and path b is a path by": "Path A is left, and path B is a path by",
	} {
		if got := ForWindow(message); got != want {
			t.Errorf("%q became %q", message, got)
		}
	}
}
