package export_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"math/cmplx"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"apzexplorer/model"
	"apzexplorer/model/export"
	. "apzexplorer/model/internal/modeltest"
)

func try(d model.Design, format string, force bool) (export.Result, error) {
	return Must(export.Lookup(format)).Export(d, export.Options{Force: force})
}

func TestCase14CMSIS(t *testing.T) {
	d := model.New(48000, Pair(0.9, math.Pi/4))
	for format, want := range map[string]string{
		"cmsis-f32": "0.81f, -1.2727922f, 1.0f, 1.2727922f, -0.81f,",
		"cmsis-q15": "13271, 0, -20853, 16384, 20853, -13271,",
		"cmsis-q31": "APZ_POST_SHIFT 1",
	} {
		if text := exported(d, format); !strings.Contains(text, want) {
			t.Errorf("%s lacks %q:\n%s", format, want, text)
		}
	}
}

func TestRefusalsSayWhyAndWhatWorks(t *testing.T) {
	case3 := model.New(48000, Times(Pair(0.99, 2*math.Pi*200/48000), 8))
	case15 := model.New(48000, Must(model.Biquad(30, 0.7071, 48000))...)
	for _, c := range []struct {
		design model.Design
		format string
		words  []string
	}{
		{case3, "ba", []string{"not stable", "sos would work"}},
		{case3, "filterscript", []string{"not stable", "sos would work"}},
		{case15, "cmsis-q15", []string{"z = 1", "cmsis-q31 would work"}},
		{model.New(48000, Times(Real(0.5), 128)), "cmsis-q15", []string{"127", "cmsis-q31 would work"}},
		{model.New(48000, Times(Real(0.5), 256)), "cmsis-f32", []string{"255", "c would work"}},
		{model.New(48000, Pair(1.1, 1)), "sos", []string{"unstable", "1.1"}},
		{model.New(48000, Real(1)), "c", []string{"marginal"}},
	} {
		result, err := try(c.design, c.format, false)
		Mentions(t, err, c.words...)
		if !errors.As(err, new(*export.Refusal)) || result.Data != nil || len(result.RoundedPoles) == 0 {
			t.Errorf("%s: %v with %+v", c.format, err, result)
		}
		if forced := Must(try(c.design, c.format, true)); len(forced.Data) == 0 ||
			!strings.Contains(forced.Notes[0], "force") {
			t.Errorf("%s by force: %+v", c.format, forced)
		}
	}
}

func TestWarnsOfALargePhaseError(t *testing.T) {
	d := model.New(48000, Must(model.Biquad(200, 2, 48000))...)
	result := Must(try(d, "cmsis-q15", true))
	rounded := model.FromPoles(result.RoundedPoles)
	worst := 0.0
	for hz := 1.0; hz < 1000; hz++ {
		worst = max(worst,
			math.Abs(rounded.At(d.Omega(hz)).PhaseRad-d.Sections[0].At(d.Omega(hz)).PhaseRad)*180/math.Pi)
	}
	Near(t, "phase error", result.PhaseErrorDeg, worst, 0.02*worst)
	warned := Must(try(model.New(48000, Must(model.Biquad(10, 2, 48000))...), "minidsp", false))
	if worst < 1 || !strings.Contains(warned.Notes[0], "moves the phase") ||
		len(Must(try(d, "sos", false)).Notes) != 0 {
		t.Errorf("%g°: %q", worst, result.Notes)
	}
}

func TestOnlyThreeFormatsAreComplex(t *testing.T) {
	d := model.New(48000, model.NewSection(model.Complex, 0.5i))
	for _, f := range export.Formats() {
		_, err := f.Export(d, export.Options{Force: true})
		if (err == nil) != slices.Contains([]string{"json", "python", "matlab"}, f.Name) {
			t.Errorf("%s: %v", f.Name, err)
		}
	}
}

func TestSaysWhatIsLeftOut(t *testing.T) {
	d := model.New(48000, Real(0.5), Real(0.2))
	d.Sections[1].Path, d.Output, d.Sweep.On = model.PathB, model.OutputSum, true
	Mentions(t, errors.New(strings.Join(Must(try(d, "sos", false)).Notes, "")), "path b", "sum", "sweep")
}

func TestAPONeverWritesThreeDecimals(t *testing.T) {
	for thousandths := 100101.0; thousandths < 100400; thousandths++ {
		text := exported(model.New(48000, Must(model.Biquad(thousandths/1000, 1, 48000))...), "apo")
		if regexp.MustCompile(`Fc \d+\.\d{3} `).MatchString(text) {
			t.Fatal(text)
		}
	}
}

func TestFilterSOSRunsInSciPy(t *testing.T) {
	f := model.Filter{
		Gain: -0.3, Delay: 1, Zeros: []complex128{2, 1i, -1i},
		Poles: []complex128{0.5, 0.3 + 0.6i, 0.3 - 0.6i, -0.2, 0.1},
	}
	s := NewScratch(t)
	s.Write("sos", string(export.FilterSOS(f, 48000)))
	h := s.Python(`h = signal.sosfreqz(np.loadtxt("sos", delimiter=","), [0.7])[1][0]; print(h.real, h.imag)`)
	Near(t, "distance", cmplx.Abs(f.At(0.7).Value()-complex(h[0], h[1])), 0, 1e-12)
}

func TestEquationsForPeople(t *testing.T) {
	text := export.Equations(model.New(48000, Times(Pair(0.9, math.Pi/4), 2)), 5)
	Mentions(t, errors.New(text), "H₁(z)²", "0.81 - 1.2728 z⁻¹ + z⁻²",
		"y[n] = 0.81 x[n] - 1.2728 x[n-1] + x[n-2] + 1.2728 y[n-1] - 0.81 y[n-2]")
}

func impulseOf(result export.Result) []float64 {
	_, data, _ := bytes.Cut(result.Data, []byte("data"))
	h := make([]float64, len(data)/4-1)
	for n := range h {
		h[n] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4+4*n:])))
	}
	return h
}

func TestImpulseIsFlatWithEnergy1InAnyOrder(t *testing.T) {
	Check(t, func(t *rapid.T) {
		// Up to 80 mild sections may stand before the few that ring.
		sections := slices.Repeat(Sections(0.6, 10).Draw(t, "mild"), rapid.IntRange(0, 8).Draw(t, "copies"))
		for _, s := range Sections(0.99, 3).Draw(t, "ringing") {
			sections = append(sections, Times(s, rapid.IntRange(1, 40).Draw(t, "repeat")))
		}
		if rapid.Bool().Draw(t, "shuffled") {
			sections = rapid.Permutation(sections).Draw(t, "order")
		}
		result := Must(try(model.New(48000, sections...), "impulse", false))
		h := impulseOf(result)
		energy, worst := floats.Dot(h, h), 0.0
		h = append(h, make([]float64, 4<<bits.Len(uint(len(h)))-len(h))...)
		for _, v := range fourier.NewFFT(len(h)).Coefficients(nil, h) {
			worst = max(worst, math.Abs(cmplx.Abs(v)-1))
		}
		if math.Abs(energy-1) > 1e-6 || worst > 5e-6 || result.MagnitudeErrorDB > 1e-4 || result.PhaseErrorDeg > 1e-3 {
			t.Fatalf("energy %g, off flat by %g; reported %g dB and %g°", energy, worst, result.MagnitudeErrorDB,
				result.PhaseErrorDeg)
		}
	})
}

func TestAnImpulseCutByForceReportsItsHole(t *testing.T) {
	result := Must(try(model.New(48000, Times(Real(0), 2000), Times(Pair(0.99999, 1), 4)), "impulse", true))
	if notes := strings.Join(result.Notes, ""); result.MagnitudeErrorDB < 1 ||
		!strings.Contains(notes, "magnitude is off") {
		t.Errorf("%g dB: %s", result.MagnitudeErrorDB, notes)
	}
}
