package analog

import (
	"fmt"
	"math"
	"strconv"
)

// Series lists the sets of values that parts can be rounded to.
var Series = []string{"exact", "E24", "E96"}

// e24 departs from the geometric series in eight places, so it is listed. E96 follows its formula.
var e24 = []float64{
	100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560, 620, 680, 750,
	820, 910, 1000,
}

func preferredValues(series string) []float64 {
	switch series {
	case "E24":
		return e24
	case "E96":
		values := make([]float64, 97)
		for i := range values {
			values[i] = math.Round(100 * math.Pow(10, float64(i)/96))
		}
		return values
	}
	return nil
}

// nearest rounds to the value, in any decade, with the least relative error. No values means exact.
func nearest(v float64, values []float64) float64 {
	if values == nil {
		return v
	}
	exponent := int(math.Floor(math.Log10(v))) - 2
	scaled, best := v/math.Pow10(exponent), values[0]
	for _, candidate := range values {
		if math.Abs(math.Log(candidate/scaled)) < math.Abs(math.Log(best/scaled)) {
			best = candidate
		}
	}
	// Going through text gives the float64 that is nearest to, say, 4.7e-9.
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%ge%d", best, exponent), 64)
	return rounded
}

// Engineering writes four digits with an SI prefix, as in 4.7 kΩ.
func Engineering(v float64, unit string) string {
	v, _ = strconv.ParseFloat(fmt.Sprintf("%.3e", v), 64)
	step := max(-4, min(int(math.Floor(math.Log10(v)/3+1e-9)), 3))
	prefix := []string{"p", "n", "µ", "m", "", "k", "M", "G"}[step+4]
	return fmt.Sprintf("%.4g %s%s", v/math.Pow10(3*step), prefix, unit)
}
