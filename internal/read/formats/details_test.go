package formats_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// pulseRows writes 100 samples, of which only number 24 is not 0.
func pulseRows(row func(n int, sample float64) string) string {
	var rows strings.Builder
	for n := range 100 {
		rows.WriteString(row(n, map[int]float64{24: 0.5}[n]) + "\n")
	}
	return rows.String()
}

var (
	numberedPulse = pulseRows(func(n int, v float64) string { return fmt.Sprintf("%d,%g", n, v) })
	// pulses maps a text to the rate at which it holds that pulse.
	pulses = map[string]float64{
		"sample,value\n" + numberedPulse:                   48000,
		"# fs = 96000\nn,h\n" + numberedPulse:              96000,
		"# fs = 44100\nTime (samples),h\n" + numberedPulse: 44100,
		"Length processed: 100 samples 0.0125 seconds.\n" +
			pulseRows(func(n int, v float64) string { return fmt.Sprintf("%.6f\t%.5f", float64(n)/8000, v) }): 8000,
	}
)

func TestSamplesBesideTheirNumbersOrUnderASentence(t *testing.T) {
	for source, rateHz := range pulses {
		ref, err := reference(source)
		if err != nil {
			t.Fatalf("%.40q: %v", source, err)
		}
		near(t, "rate", ref.SampleRate, rateHz, 0)
		near(t, "delay", ref.At(1, rateHz).DelaySamples, 24, 1e-6)
		near(t, "gain", ref.At(1, rateHz).Gain, 0.5, 1e-6)
	}
}

const rowsWithUnits = "500 Hz 80 dB 100 deg\n800 Hz 81 dB 50 deg\n1.5 kHz 82 dB -20 deg\n"

func TestKilohertzBesideAFrequencyIsObeyed(t *testing.T) {
	ref, _, err := readReference([]byte(rowsWithUnits), "", formats.Options{Format: "measurement"})
	if want := (model.Reading{FreqHz: 1500, MagnitudeDB: 82, PhaseDeg: -20}); err != nil || ref.Measured[2] != want {
		t.Errorf("%+v, %v", ref, err)
	}
}

func TestWhatAReferenceLacksIsADoubt(t *testing.T) {
	const settings = "Filter: ON AP Fc 100 Hz Q 1\nConvolution: room.wav"
	_, notes, err := formats.Reference([]byte(settings), "", formats.Options{})
	if err != nil || notes[1].Kind != note.Warning || !strings.Contains(notes[1].Text, "line 2") {
		t.Errorf("%q, %v", notes, err)
	}
}

func TestCamillaDSPsFiltersAreReportedAtTheirNames(t *testing.T) {
	_, _, err := read("filters:\n  d: {type: Delay, parameters: {delay: 2, units: samples}}")
	mentions(t, err, "line 2", `"units"`)
	_, notes, err := read("filters:\n  d: {type: Delay, parameters: {delay: 2}}\n  v: {type: Volume}\n  w:\n    type: Volume")
	mentions(t, errors.Join(errors.New(notes), err), "line 3: v", "line 4: w")
}

func TestBackticksRoundOneLineAreRemoved(t *testing.T) {
	if d, _, err := read("`Delay: 5ms`"); err != nil || d.Sections[0].Samples != 240 {
		t.Errorf("%+v, %v", d, err)
	}
}

func TestAColumnOfTimesAloneIsNotTaps(t *testing.T) {
	_, err := reference("Time (s)\n" + pulseRows(func(n int, _ float64) string { return fmt.Sprint(float64(n) / 8000) }))
	mentions(t, err, "only rise")
}

func TestTabsInYAMLAreNamed(t *testing.T) {
	_, _, err := read("filters:\n\td: {type: Delay, parameters: {delay: 2}}")
	mentions(t, err, "line 2", "not tabs")
}

func TestAShelfGivenByItsCornerHasHalfItsGainAtItsMiddle(t *testing.T) {
	// At 12 dB an octave, half of 12 dB takes half an octave.
	for kind, middleHz := range map[string]float64{"LS": 2000 * math.Sqrt2, "HS": 2000 / math.Sqrt2} {
		ref := must(reference("Filter: ON " + kind + " 12dB Fc 2000 Hz Gain 12 dB"))
		near(t, kind, ref.At(2*math.Pi*middleHz/48000, 48000).MagnitudeDB(), 6, 0.05)
	}
}

func TestEachOfCamillaDSPsUnitsOfDelay(t *testing.T) {
	for _, twoMilliseconds := range []string{"2", "2, unit: ms", "2000, unit: us", "686, unit: mm", "96, unit: samples"} {
		d, _, err := read("filters:\n  d: {type: Delay, parameters: {delay: " + twoMilliseconds + "}}")
		if err != nil || d.Sections[0].Samples != 96 {
			t.Errorf("%s: %+v, %v", twoMilliseconds, d.Sections, err)
		}
	}
}

func TestPipeWiresInvertChangesThePolarity(t *testing.T) {
	d, _, err := read(`nodes = [ { name = a label = bq_allpass control = { Freq = 100 Q = 1 } } { name = b label = invert } ]
links = [ { output = "a:Out" input = "b:In" } ]`)
	if err != nil || distance(d.Sections, model.Cascade(must(model.Biquad(100, 1, 48000))).Negated()) > 1e-9 {
		t.Errorf("%+v, %v", d.Sections, err)
	}
}
