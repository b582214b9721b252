package model_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
)

// direct evaluates a cascade from its coefficients, with none of the closed forms.
func direct(c model.Cascade, omega float64) complex128 {
	h, back := complex(1, 0), cmplx.Rect(1, -omega)
	for _, s := range c {
		b, a := s.Coefficients()
		b = append(b, 0)
		a = append(a, 0)
		for range s.Repeat {
			h *= (b[0] + back*(b[1]+back*b[2])) / (a[0] + back*(a[1]+back*a[2]))
		}
	}
	return h
}

// agree checks a closed form's value against h, and its delay against the slope of its own phase.
func agree(t *rapid.T, at func(float64) model.Point, h complex128, omega float64) {
	const step = 1e-6
	got := at(omega)
	if !(cmplx.Abs(got.Value()-h) < 1e-8*(1+cmplx.Abs(h))) {
		t.Fatalf("value %v, want %v", got.Value(), h)
	}
	slope := (at(omega-step).PhaseRad - at(omega+step).PhaseRad) / (2 * step)
	if got.Gain > 1e-2 && !(math.Abs(slope-got.DelaySamples) < 1e-3*(1+math.Abs(slope))) {
		t.Fatalf("delay %g, but the phase falls by %g", got.DelaySamples, slope)
	}
}

func TestClosedFormsMatchCoefficients(t *testing.T) {
	Check(t, func(t *rapid.T) {
		c := model.Cascade(Sections(2, 4).Draw(t, "sections"))
		if len(c) > 0 && rapid.Bool().Draw(t, "complex") {
			c[0].Kind = model.Complex
		}
		omega := rapid.Float64Range(-3, 3).Draw(t, "omega") + 0.0123
		agree(t, c.At, direct(c, omega), omega)
	})
}

func TestOutputsMatchTheirDefinition(t *testing.T) {
	Check(t, func(t *rapid.T) {
		d := model.New(48000, Sections(0.95, 4).Draw(t, "sections")...)
		for i := range d.Sections {
			d.Sections[i].Path = model.Path(i % 2)
		}
		d.Output = model.Output(rapid.IntRange(0, 3).Draw(t, "output"))
		d.Mix = rapid.SampledFrom([]float64{0.5, 0, 0.3, 0.8, 1}).Draw(t, "mix")
		g := rapid.SampledFrom([]float64{0, 0.7, -0.9}).Draw(t, "feedback")
		d.Sweep.On, d.Sweep.Feedback = true, g
		omega := rapid.Float64Range(0, 3).Draw(t, "omega") + 0.0123
		a, b := direct(d.Cascade(model.PathA), omega), direct(d.Cascade(model.PathB), omega)
		a *= complex(math.Sqrt(1-g*g), 0) / (1 - cmplx.Rect(g, -omega)*a)
		mix := complex(d.Mix, 0)
		agree(t, d.OutputAt, []complex128{a, mix*a + (1-mix)*b, mix*a - (1-mix)*b, a / b}[d.Output], omega)
	})
}

func TestFilterMatchesItsFactors(t *testing.T) {
	Check(t, func(t *rapid.T) {
		f := model.Filter{
			Gain: rapid.SampledFrom([]float64{2, -0.5}).Draw(t, "gain"), Delay: rapid.IntRange(0, 2).Draw(t, "delay"),
			Zeros: model.Cascade(Sections(2, 3).Draw(t, "zeros")).Poles(),
			Poles: model.Cascade(Sections(2, 3).Draw(t, "poles")).Poles(),
		}
		omega := rapid.Float64Range(0, 3).Draw(t, "omega") + 0.0123
		h := cmplx.Rect(f.Gain, -omega*float64(f.Delay))
		for _, zero := range f.Zeros {
			h *= 1 - zero*cmplx.Rect(1, -omega)
		}
		for _, pole := range f.Poles {
			h /= 1 - pole*cmplx.Rect(1, -omega)
		}
		agree(t, f.At, h, omega)
	})
}

func TestPolesOnTheCircleGiveNoNaN(t *testing.T) {
	for _, s := range []model.Section{
		Real(1), Real(-1), Pair(1, 0.7), Pair(1, 0), model.NewSection(model.Complex, cmplx.Rect(1, 2)),
	} {
		if s.Stability() != model.Marginal {
			t.Errorf("%v is %s", s.Pole, s.Stability())
		}
		Near(t, "distance from the coefficients", cmplx.Abs(s.At(0.3).Value()-direct(model.Cascade{s}, 0.3)), 0, 1e-12)
		Near(t, "gain at the pole", s.At(s.Angle()).Gain, 1, 0)
		Near(t, "delay at the pole", s.At(s.Angle()).DelaySamples, 0, 0)
	}
}

func TestRetuningKeepsFrequencyAndQ(t *testing.T) {
	d := model.New(48000, Pair(0.95, 0.3), Real(0.8), Pair(1.1, 0.5), Real(1.5), Pair(0.5, 0))
	moved := Must(d.Retuned(96000))
	for i, s := range moved.Sections {
		Near(t, "centre", moved.Hz(s.Centre()), d.Hz(d.Sections[i].Centre()), 1e-6)
		Near(t, "Q", s.Q(), d.Sections[i].Q(), 1e-9)
		if s.Stability() != d.Sections[i].Stability() {
			t.Errorf("section %d became %s", i+1, s.Stability())
		}
	}
	_, err := d.Retuned(4000)
	Mentions(t, err, "section 1", "4000 Hz")
}

func TestLowQIsTwoRealPoles(t *testing.T) {
	c := model.Cascade(Must(model.Biquad(1000, 0.3, 48000)))
	alpha := math.Sin(at48k.Omega(1000)) / 0.6
	_, a := c.Polynomial()
	Near(t, "sections", float64(len(c)), 2, 0)
	Near(t, "a2", real(a[2]), (1-alpha)/(1+alpha), 1e-14)
	Near(t, "phase", c.At(at48k.Omega(1000)).PhaseRad, -math.Pi, 1e-12)
}

func TestShiftMovesByOctavesAndKeepsQ(t *testing.T) {
	s := model.New(48000, Must(model.Biquad(100, 3, 48000))...).Shifted(1).Sections[0]
	Near(t, "centre", at48k.Hz(s.Centre()), 200, 0.01)
	Near(t, "Q", s.Q(), 3, 1e-9)
}

func TestWithPeakReachesTheDelay(t *testing.T) {
	s := Times(Pair(0.5, 1), 3).WithPeak(0.4, 120)
	Near(t, "delay", s.At(0.4).DelaySamples, 120, 1e-6)
}

func TestDecayCoversTheResponseWithLittleToSpare(t *testing.T) {
	late := append(slices.Repeat(model.Cascade{Pair(0.5, 0.1)}, 70), Times(Pair(0.99, 2.5), 100))
	for _, c := range []model.Cascade{
		{Pair(0.999, 1)}, {Times(Pair(0.99, 0.03), 8)}, {Times(Real(0.9), 200)}, {Times(Real(0), 9)}, late,
	} {
		n := int(c.DecaySamples(120))
		h := c.Impulse(2 * n)
		end := len(h)
		for rest := 0.0; rest <= 1e-6; rest += cmplx.Abs(h[end]) {
			end--
		}
		if end >= n || n > end*101/100+1 {
			t.Errorf("order %d ends after %d samples, not %d", c.Order(), end+1, n)
		}
	}
}

func TestAReferenceKeepsItsTimeAtAnotherRate(t *testing.T) {
	ref := model.Reference{SampleRate: 48000, Filter: model.Filter{Gain: 1, Delay: 48}}
	Near(t, "a millisecond at 96 kHz", ref.At(0.1, 96000).DelaySamples, 96, 1e-9)
}

func TestANotchAtAPolesAngleIsFound(t *testing.T) {
	d := model.New(48000, Pair(0.5, math.Pi/2))
	d.Output = model.OutputSum
	notches := d.Notches(4)
	if len(notches) != 1 {
		t.Fatalf("the notches are %v", notches)
	}
	Near(t, "the notch", notches[0], math.Pi/2, 1e-9)
}
