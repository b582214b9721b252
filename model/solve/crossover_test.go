package solve_test

import (
	"math"
	"math/cmplx"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

func TestCrossoversAgreeWithSciPy(t *testing.T) {
	s := NewScratch(t)
	for call, p := range map[string]solve.Prototype{
		"butter(1, 3100":               {Family: "butter", Shape: "lowpass", Order: 1},
		"butter(5, 3100, 'high'":       {Family: "butter", Shape: "highpass", Order: 5},
		"cheby1(9, 0.5, 3100":          {Family: "cheby1", Shape: "lowpass", Order: 9, RippleDB: 0.5},
		"ellip(7, 0.05, 60, 3100":      {Family: "ellip", Shape: "lowpass", Order: 7, RippleDB: 0.05, StopDB: 60},
		"ellip(3, 1, 40, 3100, 'high'": {Family: "ellip", Shape: "highpass", Order: 3, RippleDB: 1, StopDB: 40},
	} {
		p.EdgeHz = 3100
		d := Must(p.Crossover(48000))
		other := d
		other.Output = model.OutputSum + model.OutputDifference - d.Output
		want := s.Python("h = signal.sosfreqz(signal." + call +
			", fs=48000, output='sos'), 100)[1]; print(*h.real, *h.imag)")
		for i := range 100 {
			w := math.Pi * float64(i) / 100
			Near(t, call, cmplx.Abs(d.OutputAt(w).Value()-complex(want[i], want[100+i])), 0, 1e-9)
			Near(t, call+": both powers", math.Hypot(d.OutputAt(w).Gain, other.OutputAt(w).Gain), 1, 1e-12)
		}
	}
	_, err := solve.Prototype{Family: "butter", Shape: "lowpass", Order: 4, EdgeHz: 100}.Crossover(48000)
	Mentions(t, err, "odd order", "3 or 5")
}

func TestLinkwitzRileysHalvesAddUpToTheAllPass(t *testing.T) {
	for order, sign := range map[int]complex128{2: -1, 4: 1, 6: -1, 8: 1} {
		low := solve.Prototype{Family: "lr", Shape: "lowpass", Order: order, EdgeHz: 2000}
		high := low
		high.Shape = "highpass"
		d := Must(low.Crossover(48000))
		for _, w := range []float64{0.05, 0.26, 2} {
			sum := Must(low.Reference(48000)).At(w, 48000).Value() +
				sign*Must(high.Reference(48000)).At(w, 48000).Value()
			Near(t, "the miss", cmplx.Abs(d.OutputAt(w).Value()-sum), 0, 1e-12)
		}
	}
}

func TestAHalfBandHasSciPysOrder(t *testing.T) {
	want := NewScratch(t).Python(`for db, hz in (96, 480), (40, 4000), (60, 20):
    print(signal.ellipord(12000 - hz / 2, 12000 + hz / 2, -10 * np.log10(1 - 10 ** (-db / 10)), db, fs=48000)[0] | 1)`)
	for i, c := range [][2]float64{{96, 480}, {40, 4000}, {60, 20}} {
		d, reachedDB, err := solve.HalfBand(c[0], c[1], 48000)
		if err != nil || float64(d.Heard().Order()) != want[i] {
			t.Fatalf("%v: order %d, want %g; %v", c, d.Heard().Order(), want[i], err)
		}
		for _, w := range model.Grid(d.Omega(12000+c[1]/2), math.Pi, 2000, false, nil) {
			if level := d.OutputAt(w).MagnitudeDB(); level > -reachedDB+1e-3 {
				t.Fatalf("%v: %g dB at %g Hz, and %g was reported", c, level, d.Hz(w), -reachedDB)
			}
		}
	}
}
