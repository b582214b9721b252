package samples

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"apzexplorer/internal/compute/simd"
)

// eachWay runs a test with the plain code, and with the vector code where there is some.
func eachWay(t *testing.T, test func(*testing.T)) {
	hasVectors := simd.Enabled
	defer func() { simd.Enabled = hasVectors }()
	simd.Enabled = false
	t.Run("plain", test)
	if hasVectors {
		simd.Enabled = true
		t.Run("vector", test)
	}
}

func TestKnownBytesAtEveryLength(t *testing.T) {
	eachWay(t, func(t *testing.T) {
		for name, c := range map[string]struct {
			decode func([]float64, []byte)
			raw    string
			want   []float64
		}{
			"16":    {FromPCM16, "\x00\x80\xff\x7f\xfe\xff", []float64{-1, 1 - 0x1p-15, -0x1p-14}},
			"24":    {FromPCM24, "\x00\x00\x80\x01\x02\x7f\xfe\xff\xff", []float64{-1, 0x7f0201p-23, -0x1p-22}},
			"float": {FromFloat32, "\x00\x00\x80\xbf\x01\x00\x00\x00\x00\x00\x40\x40", []float64{-1, 0x1p-149, 3}},
		} {
			for count := range 20 {
				raw, want := bytes.Repeat([]byte(c.raw), count), slices.Repeat(c.want, count)
				got := make([]float64, len(want))
				c.decode(got, raw)
				if !slices.Equal(got, want) {
					t.Fatalf("%s: %v, not %v", name, got, want)
				}
			}
		}
	})
}

func TestFloat32IsRoundedToTheNearest(t *testing.T) {
	eachWay(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		var src []float64
		for range 50 {
			src = append(src, rng.NormFloat64())
			raw, back := make([]byte, 4*len(src)), make([]float64, len(src))
			ToFloat32(raw, src)
			FromFloat32(back, raw)
			for i, v := range src {
				if back[i] != float64(float32(v)) {
					t.Fatalf("sample %d of %d: %g became %g", i, len(src), v, back[i])
				}
			}
		}
	})
}

func TestSpanFindsAnOddSampleAnywhere(t *testing.T) {
	eachWay(t, func(t *testing.T) {
		for at := range 29 {
			for _, odd := range []float64{-3, 2, math.Inf(1), math.Inf(-1), math.NaN()} {
				src := slices.Repeat([]float64{0.5}, 29)
				src[at] = odd
				low, high := Span(src)
				if got, want := []float64{low, high}, []float64{min(0, odd), max(0.5, odd)}; slices.Compare(got,
					want) != 0 {
					t.Fatalf("%g at %d: %v, not %v", odd, at, got, want)
				}
			}
		}
	})
}
