package export

import (
	"math"
	"math/rand/v2"

	"apzexplorer/model"
)

// The bounds on a target's own noise, against the test signal.
const (
	warnNoiseDB   = 60
	refuseNoiseDB = 20
)

// arithmetic runs one stage in place, bit for bit as a target does. c is b0, b1, b2, a1, a2, already rounded.
// Every product is converted, which keeps the compiler from fusing it into a sum.
type arithmetic struct {
	// input rounds a sample to the target's type.
	input func(float64) float64
	run   func(c []float64, signal []float64)
}

// fixedPoint is CMSIS-DSP's direct form I: a 64-bit sum, cut off rather than rounded. q15 saturates, and q31 wraps.
func fixedPoint(sampleBits int) *arithmetic {
	shift, unit := sampleBits-2, math.Ldexp(1, sampleBits-1) // the coefficients have one bit more before the point
	return &arithmetic{input: fixed(sampleBits - 1), run: func(c []float64, signal []float64) {
		var k [5]int64
		for i, v := range c {
			k[i] = int64(math.Ldexp(v, shift))
		}
		var x1, x2, y1, y2 int64
		for n, sample := range signal {
			x := int64(sample * unit)
			y := (k[0]*x + k[1]*x1 + k[2]*x2 - k[3]*y1 - k[4]*y2) >> shift
			if sampleBits == 16 {
				y = max(math.MinInt16, min(y, math.MaxInt16))
			}
			y = int64(int32(y))
			x1, x2, y1, y2 = x, x1, y, y1
			signal[n] = float64(y) / unit
		}
	}}
}

func singles(c []float64) (b0, b1, b2, a1, a2 float32) {
	return float32(c[0]), float32(c[1]), float32(c[2]), float32(c[3]), float32(c[4])
}

var (
	// directFormI is CMSIS-DSP's f32.
	directFormI = &arithmetic{input: single, run: func(c []float64, signal []float64) {
		b0, b1, b2, a1, a2 := singles(c)
		var x1, x2, y1, y2 float32
		for n, sample := range signal {
			x := float32(sample)
			y := float32(b0*x) + float32(b1*x1) + float32(b2*x2) - float32(a1*y1) - float32(a2*y2)
			x1, x2, y1, y2 = x, x1, y, y1
			signal[n] = float64(y)
		}
	}}
	// directFormII is Faust's fi.tf2.
	directFormII = &arithmetic{input: single, run: func(c []float64, signal []float64) {
		b0, b1, b2, a1, a2 := singles(c)
		var w1, w2 float32
		for n, sample := range signal {
			w := float32(sample) - (float32(a1*w1) + float32(a2*w2))
			signal[n] = float64(float32(b0*w) + float32(b1*w1) + float32(b2*w2))
			w1, w2 = w, w1
		}
	}}
	// transposedFormII is PipeWire's.
	transposedFormII = &arithmetic{input: single, run: func(c []float64, signal []float64) {
		b0, b1, b2, a1, a2 := singles(c)
		var s1, s2 float32
		for n, sample := range signal {
			x := float32(sample)
			y := float32(b0*x) + s1
			s1 = float32(b1*x) - float32(a1*y) + s2
			s2 = float32(b2*x) - float32(a2*y)
			signal[n] = float64(y)
		}
	}}
)

func exactly(c []float64, signal []float64) {
	var x1, x2, y1, y2 float64
	for n, x := range signal {
		y := c[0]*x + c[1]*x1 + c[2]*x2 - c[3]*y1 - c[4]*y2
		x1, x2, y1, y2 = x, x1, y, y1
		signal[n] = y
	}
}

// testNoise is white, even between ±0.1, and the same every time.
func testNoise(length int) []float64 {
	random, signal := rand.New(rand.NewPCG(1, 1)), make([]float64, length)
	for n := range signal {
		signal[n] = 0.2*random.Float64() - 0.1
	}
	return signal
}

// signalToNoiseDB compares the target's arithmetic with float64 on the same rounded coefficients.
func (f Format) signalToNoiseDB(c model.Cascade) float64 {
	const work, clean = 1 << 22, 300 // samples times stages; what is reported for no noise at all
	all := f.stages(c)
	got := testNoise(max(4096, min(work/len(all), 1<<16)))
	want := make([]float64, len(got))
	for n, x := range got {
		got[n] = f.arithmetic.input(x)
		want[n] = got[n]
	}
	for _, s := range all {
		rounded := s.coefficients(plainFeedback)
		for i, v := range rounded {
			rounded[i] = f.round(v)
		}
		f.arithmetic.run(rounded, got)
		exactly(rounded, want)
	}
	var signal, noise float64
	for n, y := range want {
		signal += y * y
		noise += (got[n] - y) * (got[n] - y)
	}
	if ratio := 10 * math.Log10(signal/noise); ratio > -clean {
		return min(ratio, clean)
	}
	return -clean // it overflowed
}
