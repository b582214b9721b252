package report

import (
	"slices"
	"testing"

	"apzexplorer/model"
)

func TestInstructionsGiveEverySettingThatTheOutputNeeds(t *testing.T) {
	inverted := model.NewDelay(288, 0)
	inverted.Invert, inverted.Path = true, model.PathB
	allpass, err := model.Biquad(80, 2, 48000)
	if err != nil {
		t.Fatal(err)
	}
	d := model.New(48000, inverted, allpass[0])
	d.Reference, d.ReferenceB = &model.Reference{Name: "sub.frd"}, &model.Reference{Name: "main.frd"}
	const sub = "sub: 2nd-order all-pass at 80 Hz, Q 2.00."
	for _, c := range []struct {
		output model.Output
		mix    float64
		want   []string
	}{
		{model.OutputSum, 0.5, []string{sub, "main: invert; delay 6.00 ms."}},
		{model.OutputDifference, 0.5, []string{sub, "main: delay 6.00 ms."}},
		{model.OutputSum, 0.8, []string{sub, "main: invert; gain −12.04 dB; delay 6.00 ms."}},
		{model.OutputSum, 0, []string{"sub: mute.", "main: invert; delay 6.00 ms."}},
	} {
		d.Output, d.Mix = c.output, c.mix
		if got := Instructions(d); !slices.Equal(got, c.want) {
			t.Errorf("%s at a mix of %g: %q, want %q", c.output, c.mix, got, c.want)
		}
	}
}
