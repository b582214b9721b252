package plotview

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestALooseZeroBendsTheResponse(t *testing.T) {
	scene := Scene{Design: halfPole(), Loose: &LooseZero{At: 3}}
	want := (1i - 3) / (1i - 2)
	near(t, "the miss", cmplx.Abs(scene.Bend(math.Pi/2).Value()-want), 0, 1e-12)
}
