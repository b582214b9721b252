package export_test

import (
	"math"
	"math/cmplx"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/export"
	. "apzexplorer/model/internal/modeltest"
)

// subAndMain is a subwoofer with an all-pass, a delay and inverted polarity, beside a main loudspeaker that matches it.
func subAndMain(allPassHz, q, mainLeadDeg float64) model.Design {
	const rateHz = 96000
	delay := model.Cascade{model.NewDelay(96, 0)}.Negated()
	d := model.New(rateHz, append(Must(model.Biquad(allPassHz, q, rateHz)), delay...)...)
	d.Output = model.OutputSum
	for _, path := range d.Paths() {
		d = d.WithReference(path, &model.Reference{SampleRate: rateHz, LowHz: 40, HighHz: 160})
	}
	for hz := 10.0; hz <= 300; hz += 0.25 {
		phaseDeg := d.Cascade(model.PathA).At(d.Omega(hz)).PhaseRad * 180 / math.Pi
		d.Reference.Measured = append(d.Reference.Measured, model.Reading{FreqHz: hz})
		d.ReferenceB.Measured = append(d.ReferenceB.Measured,
			model.Reading{FreqHz: hz, PhaseDeg: phaseDeg + mainLeadDeg})
	}
	return d
}

func TestRoundingIsJudgedByWhatItDoesToTheSum(t *testing.T) {
	for leadDeg, warns := range map[float64]bool{0: false, 120: true} {
		d := subAndMain(30, 1, leadDeg)
		r := Must(Must(export.Lookup("minidsp")).Export(d, export.Options{}))
		if warned := strings.Contains(strings.Join(r.Notes, "\n"), "moves the phase"); warned != warns ||
			r.PhaseErrorDeg < 1 {
			t.Errorf("with a lead of %g° and an error of %g°: %q", leadDeg, r.PhaseErrorDeg, r.Notes)
		}
		// The written biquad, evaluated here, against the design's.
		var c []complex128
		for _, match := range regexp.MustCompile(`=(\S+?),?\n`).FindAllStringSubmatch(string(r.Data), -1) {
			c = append(c, complex(math.Round(Must(strconv.ParseFloat(match[1], 64))*(1<<23))/(1<<23), 0))
		}
		wantDB := 0.0
		for hz := 10.0; hz <= 300; hz += 0.25 {
			z := cmplx.Rect(1, -d.Omega(hz))
			written := (c[0] + c[1]*z + c[2]*z*z) / (1 - c[3]*z - c[4]*z*z)
			exact := Must(model.Biquad(30, 1, d.SampleRate))[0].At(d.Omega(hz)).Value()
			main := exact * cmplx.Rect(1, leadDeg*math.Pi/180)
			wantDB = max(wantDB, math.Abs(20*math.Log10(cmplx.Abs(written+main)/cmplx.Abs(exact+main))))
		}
		said := regexp.MustCompile(`loudspeakers by (?:up to|under) (\S+) dB`).FindStringSubmatch(r.RoundingEffect)
		Near(t, r.RoundingEffect, Must(strconv.ParseFloat(said[1], 64)), max(wantDB, 0.001), 0.06*max(wantDB, 0.001))
	}
}

func TestWhatIsSetByHandComesFirst(t *testing.T) {
	d := subAndMain(30, 1, 120)
	d.Mix = 0.7
	r := Must(Must(export.Lookup("minidsp")).Export(d, export.Options{}))
	if len(r.ByHand) != 2 || !strings.Contains(r.ByHand[1], "delay 1.00 ms, invert") {
		t.Fatalf("%q", r.ByHand)
	}
	for i, step := range r.ByHand {
		if r.Notes[i] != "Warning: "+step {
			t.Errorf("note %d is %q", i, r.Notes[i])
		}
	}
	if all := strings.Join(r.Notes, "\n"); strings.Contains(all, "Many miniDSP") {
		t.Errorf("at 96 kHz it suggests 96 kHz: %s", all)
	}
}
