package export_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"apzexplorer/model"
	"apzexplorer/model/export"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
)

// pipeWire16 reads an export as PipeWire 1.6 does, which clamps Q.
var pipeWire16 = grammar{
	`bq_allpass control = \{ "Freq" = # "Q" = # \}`: func(v []float64) equation {
		return cookbook([]float64{v[0], min(v[1], 10)})
	},
	`\{ rate=48000, b0=#, b1=#, b2=#, a0=#, a1=#, a2=# \}`: halves,
}

func TestPipeWireRunsAHighQAlthoughItLimitsTheControl(t *testing.T) {
	for _, q := range []float64{0.01, 10, 10.01, 30} {
		d := biquad(1000, q)
		matches(t, d, run(pipeWire16.read(exported(d, "pipewire"))), 1e-7)
	}
}

func TestPipeWireGetsNoControlPastItsLimit(t *testing.T) {
	high := Must(model.FirstOrder(70000, 192000))
	for _, d := range []model.Design{
		model.New(192000, Must(model.Biquad(60000, 2, 192000))[0], Times(high, 2)),
		model.New(8000, model.NewDelay(1000000, 0)),
	} {
		text := exported(d, "pipewire")
		for _, m := range regexp.MustCompile(`"(Freq|Delay \(s\))" = (\S+)`).FindAllStringSubmatch(text, -1) {
			if Floats(m[2])[0] > map[string]float64{"Freq": 48000, "Delay (s)": 100}[m[1]] {
				t.Errorf("%s in\n%s", m[0], text)
			}
		}
		back, _, err := parse.AllPass([]byte(text), parse.Options{RateHz: d.SampleRate})
		if err != nil || Distance(back.Sections, d.Sections) > 1e-6 {
			t.Errorf("%+v, %v from\n%s", back, err, text)
		}
	}
}

func TestAPOGetsNoLineThatItWouldSkip(t *testing.T) {
	lines := grammar{`Filter: ON AP Fc # Hz Q #\n`: cookbook, `Filter: ON IIR Order \d+ Coefficients #\n`: halves}
	for _, line := range []model.Section{model.NewDelay(64, 0.7), model.NewDelay(73, 0.7), model.NewDelay(74, -0.5)} {
		d := model.New(48000, line)
		text := exported(d, "apo")
		for _, e := range lines.read(text) {
			if len(e.feedback) > 64 {
				t.Errorf("a line has order %d", len(e.feedback))
			}
		}
		matches(t, d, run(lines.read(text)), 1e-10)
		back, _, err := parse.AllPass([]byte(text), parse.Options{DefaultRateHz: 44100})
		if err != nil || back.SampleRate != 48000 || Distance(back.Sections, d.Sections) > 1e-9 {
			t.Errorf("%d samples read back as %+v, %v", line.Samples, back, err)
		}
	}
	_, err := try(model.New(48000, model.NewDelay(1861, 0.7), model.NewDelay(1051, 0.7)), "apo", true)
	Mentions(t, err, "camilladsp would work")
}

func TestBothPathsRunInFFmpegOnMonoAndKeepStereoApart(t *testing.T) {
	d, s := twoPaths(), NewScratch(t)
	text := string(Must(Must(export.Lookup("ffmpeg")).Export(d, export.Options{Both: true})).Data)
	s.Write("in.f64", rawImpulse()+strings.Repeat("\x00", 8*length+8))
	for channels, gains := range map[int][]float64{1: {1, 1}, 2: {1, 0}} { // in stereo, the impulse is on the left
		frames := fromRaw(s.Run("ffmpeg", strings.Fields(
			fmt.Sprintf("-nostdin -f f64le -ar 48000 -ac %d -i in.f64 -af %s -f f64le -", channels, text))...))
		for path, gain := range gains {
			for n, want := range d.Cascade(model.Path(path)).Impulse(length) {
				Near(t, fmt.Sprint("output ", path, " of ", channels), frames[2*n+path], gain*real(want), 1e-13)
			}
		}
	}
}

var namedRemedy = regexp.MustCompile(`; (\S+) would work(, for one path at a time)?`)

func TestEveryRemedyThatIsNamedWorks(t *testing.T) {
	onB := func(s model.Section) model.Section {
		s.Path = model.PathB
		return s
	}
	lone := model.NewSection(model.Complex, 0.5i)
	named := 0
	for i, d := range []model.Design{
		model.New(48000, model.NewDelay(4800, 0.99)),
		model.New(48000, Real(0.5), onB(model.NewDelay(100000, 0.9999))),
		model.New(44100.5, model.NewDelay(3000, 0.5)),
		model.New(44100.5, Real(1)),
		model.New(48000, Pair(0.9999999, 1e-4)),
		model.New(48000, lone, model.NewDelay(300, 0.5), onB(Real(0.5))),
		model.New(48000, lone, onB(Pair(1.1, 1))),
		model.New(48000, Times(Pair(0.99, 0.03), 8)),
		biquad(30, 0.7),
	} {
		for _, f := range export.Formats() {
			for _, opts := range []export.Options{{}, {Both: true}, {Reverse: true}} {
				named += checkRemedies(t, fmt.Sprintf("design %d as %s with %+v", i, f.Name, opts), d, f, opts)
			}
		}
	}
	if named < 100 {
		t.Errorf("only %d remedies were named", named)
	}
}

// checkRemedies follows all the advice that an export gives, and returns how many formats it named.
func checkRemedies(t *testing.T, what string, d model.Design, f export.Format, opts export.Options) int {
	t.Helper()
	result, err := f.Export(d, opts)
	if errors.As(err, new(*export.Refusal)) && !f.Binary { // a forced impulse response takes seconds
		forced := opts
		forced.Force = true
		if _, err := f.Export(d, forced); err != nil {
			t.Errorf("%s, by force: %v", what, err)
		}
	}
	remedies := namedRemedy.FindAllStringSubmatch(fmt.Sprint(err, result.Notes), -1)
	for _, m := range remedies {
		tries := []export.Options{opts}
		if m[2] != "" {
			tries = []export.Options{{Path: model.PathA}, {Path: model.PathB}}
		}
		for _, opts := range tries {
			if r, err := Must(export.Lookup(m[1])).Export(d, opts); err != nil || r.PhaseErrorDeg > 1 {
				t.Errorf("%s: %q, but that gives %g° and %v", what, m[0], r.PhaseErrorDeg, err)
			}
		}
	}
	return len(remedies)
}

func TestTheFirstNoteSaysHowTheExportDiffersFromTheOutput(t *testing.T) {
	speaker := &model.Reference{SampleRate: 48000, HighHz: 1000, Filter: model.Filter{Gain: 1}}
	aligned := func(d *model.Design) { d.Reference, d.ReferenceB, d.Output = speaker, speaker, model.OutputSum }
	for words, c := range map[string]struct {
		change func(*model.Design)
		both   bool
	}{
		"without the dry sound": {func(d *model.Design) { d.Output = model.OutputSum }, false},
		"path b needs no":       {func(d *model.Design) { d.Output = model.OutputSplit }, false},
		"plays only path a":     {func(*model.Design) {}, true},
		"only the correction":   {func(d *model.Design) { d.Reference = speaker }, false},
		"90% of path a":         {func(d *model.Design) { aligned(d); d.Mix = 0.9 }, true},
		"inverts path b":        {func(d *model.Design) { aligned(d); d.Output = model.OutputDifference }, true},
	} {
		d := model.New(48000, Pair(0.9, math.Pi/4))
		c.change(&d)
		result := Must(Must(export.Lookup("ffmpeg")).Export(d, export.Options{Both: c.both}))
		notes, first := result.Notes, 0
		if c.both && len(result.ByHand) == 0 {
			first = 1 // after the one that says which path is which channel
		}
		Mentions(t, errors.New(notes[first]), words)
	}
}

func TestMiniDSPsPolesAreThoseOf23FractionBits(t *testing.T) {
	d := biquad(20, 4)
	_, a := d.Sections[0].Coefficients()
	result := Must(try(d, "minidsp", false))
	pole := result.RoundedPoles[0]
	Near(t, "a1", -2*real(pole), math.Round(real(a[1])*(1<<23))/(1<<23), 1e-13)
	Near(t, "a2", real(pole)*real(pole)+imag(pole)*imag(pole), math.Round(real(a[2])*(1<<23))/(1<<23), 1e-13)
}

func TestTheCheckOfBothPathsIsThatOfTheWorse(t *testing.T) {
	faust := Must(export.Lookup("faust"))
	want := Must(faust.Export(biquad(20, 4), export.Options{}))
	for worse := range 2 {
		d := model.New(48000, Real(0.5), Real(0.5))
		d.Sections[worse] = biquad(20, 4).Sections[0]
		d.Sections[1].Path, d.Output = model.PathB, model.OutputSplit
		got := Must(faust.Export(d, export.Options{Both: true}))
		Near(t, "phase", got.PhaseErrorDeg, want.PhaseErrorDeg, 0)
		Near(t, "delay", got.DelayErrorSamples, want.DelayErrorSamples, 0)
		Near(t, "noise", got.SignalToNoiseDB, want.SignalToNoiseDB, 0)
	}
}

func TestADelaysFeedbackIsRoundedToo(t *testing.T) {
	// A first-order all-pass's phase moves by at most 2·δg/(1 − g²).
	const g = 0.9999
	result := Must(try(model.New(48000, model.NewDelay(4800, g)), "faust", false))
	wantDeg := 2 * math.Abs(float64(float32(g))-g) / (1 - g*g) * 180 / math.Pi
	Near(t, "phase", result.PhaseErrorDeg, wantDeg, 0.02*wantDeg)
	if result.SignalToNoiseDB < 60 || result.SignalToNoiseDB > 160 {
		t.Errorf("%g dB is not the noise of float32", result.SignalToNoiseDB)
	}
	_, err := try(model.New(48000, model.NewDelay(100, 1-1e-8)), "faust", false)
	Mentions(t, err, "not stable", "c would work")
	if plain := Must(try(model.New(48000, model.NewDelay(100, 0)), "faust", false)); plain.SignalToNoiseDB != 0 {
		t.Errorf("a plain delay has noise at %g dB", plain.SignalToNoiseDB)
	}
}

func TestAHalfBandKeepsItsAttenuationInPipeWire(t *testing.T) {
	d, _, err := solve.HalfBand(96, 480, 48000)
	if err != nil {
		t.Fatal(err)
	}
	pipeWire, sum := Must(export.Lookup("pipewire")), make([]complex128, 1000)
	for _, path := range d.Paths() {
		biquads := pipeWire16.read(string(Must(pipeWire.Export(d, export.Options{Path: path})).Data))
		for i := range sum {
			back, h := cmplx.Rect(1, -d.Omega(12240+11760*math.Pow(float64(i)/999, 3))), complex(0.5, 0)
			at := func(c []float64) complex128 { return complex(c[0], 0) + complex(c[1], 0)*back }
			for _, e := range biquads {
				h *= (at(e.b) + complex(e.b[2], 0)*back*back) / (1 - back*at(e.feedback))
			}
			sum[i] += h
		}
	}
	Near(t, "attenuation in dB", -20*math.Log10(cmplx.Abs(cmplxs.MaxAbs(sum))), 104.5, 0.1)
}
