package solve

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
)

// samples is the reference's delay on a grid.
type samples struct {
	omega, delay []float64
	x, y         []float64 // the points on the unit circle
}

// problem is one equalisation. A pole is exp(−σ + jθ), and the unknowns are log σ and θ for each,
// so that a 20 Hz band is scaled just as a wide one is. Real poles come last, and their θ stays
// at 0 or π. An odd order has one, and an even order none or two.
type problem struct {
	delayAt       func(omega float64) float64 // what the all-pass is to flatten
	order         int
	maxRadius     float64
	coarse, dense samples
	lowest        float64 // of log σ
}

// highest is the log σ of a pole that is as good as at the origin.
const highest = 2.5

func newProblem(delayAt func(float64) float64, dense []float64, order int, maxRadius float64) *problem {
	p := &problem{delayAt: delayAt, order: order, maxRadius: maxRadius, lowest: math.Log(-math.Log(maxRadius))}
	p.dense = p.sample(dense)
	low, high := p.dense.omega[0], p.dense.omega[len(p.dense.omega)-1]

	// Ripple crowds towards the edges of the band, as Chebyshev points do.
	n := 40 + 8*order
	grid := []float64{high}
	for i := range n {
		grid = append(grid, low+(high-low)*(1-math.Cos(math.Pi*float64(i)/float64(n)))/2)
	}
	if high > 8*low {
		grid = append(grid, model.Grid(max(low, high/2000), high/2, n/3, true, nil)...)
	}
	peaks := p.extremes(nil)
	for i := 0; i < len(peaks); i += 1 + len(peaks)/n {
		grid = append(grid, peaks[i])
	}
	p.coarse = p.sample(grid)
	return p
}

func (p *problem) sample(grid []float64) samples {
	slices.Sort(grid)
	s := samples{omega: slices.Compact(grid)}
	for _, w := range s.omega {
		s.delay = append(s.delay, p.delayAt(w))
		s.x = append(s.x, math.Cos(w))
		s.y = append(s.y, math.Sin(w))
	}
	return s
}

// plus returns the delay with that of real poles and pairs added.
func (s samples) plus(c model.Cascade) []float64 {
	total := slices.Clone(s.delay)
	for _, section := range c {
		r := section.Radius()
		height := (1 - r) * (1 + r) * float64(section.Repeat)
		if section.Kind == model.Real { // it is its own conjugate
			height /= 2
		}
		addDelay(total, s.x, s.y, section.Pole, height)
	}
	return total
}

// isReal reports whether the unknowns that start at index k are those of a real pole.
func (p *problem) isReal(x []float64, k int) bool { return k >= 2*p.order-len(x) }

func (p *problem) cascade(x []float64) model.Cascade {
	var c model.Cascade
	for k := 0; k < len(x); k += 2 {
		kind := model.Pair
		if p.isReal(x, k) {
			kind = model.Real
		}
		radius := min(math.Exp(-math.Exp(x[k])), p.maxRadius*(1-1e-15))
		c = append(c, model.NewSection(kind, cmplx.Rect(radius, x[k+1])))
	}
	slices.SortStableFunc(c, func(a, b model.Section) int { return cmp.Compare(a.Angle(), b.Angle()) })
	return c
}

// tidied puts poles that have all but reached the origin on it, if that costs next to nothing.
func (p *problem) tidied(c model.Cascade) model.Cascade {
	tidy := slices.Clone(c)
	for i, s := range c {
		if s.Radius() < 1e-3 {
			tidy[i].Pole = 0
		}
	}
	if p.ripple(tidy) > 1.001*p.ripple(c) {
		return c
	}
	return tidy
}

// extent returns the range of the delay on the dense grid, and at the poles, where a narrow peak could hide.
func (p *problem) extent(c model.Cascade) (lowest, highest float64) {
	var peaks []float64
	for _, s := range c {
		if w := s.Angle(); w > p.dense.omega[0] && w < p.dense.omega[len(p.dense.omega)-1] {
			peaks = append(peaks, w)
		}
	}
	total := append(p.dense.plus(c), p.sample(peaks).plus(c)...)
	return slices.Min(total), slices.Max(total)
}

func (p *problem) ripple(c model.Cascade) float64 {
	lowest, highest := p.extent(c)
	return highest - lowest
}

// extremes lists the frequencies at which the total delay turns, the furthest from its middle if there are too many.
func (p *problem) extremes(c model.Cascade) []float64 {
	total := p.dense.plus(c)
	var turns []int
	for i := 1; i < len(total)-1; i++ {
		if (total[i]-total[i-1])*(total[i+1]-total[i]) < 0 {
			turns = append(turns, i)
		}
	}
	slices.SortStableFunc(turns, func(a, b int) int { return cmp.Compare(total[a], total[b]) })
	if keep := 20 + p.order; len(turns) > 2*keep {
		turns = slices.Delete(turns, keep, len(turns)-keep)
	}
	var found []float64
	for _, i := range turns {
		found = append(found, p.dense.omega[i])
	}
	for _, s := range c {
		found = append(found, max(p.dense.omega[0], min(s.Angle(), p.dense.omega[len(total)-1])))
	}
	return found
}
