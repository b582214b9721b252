package solve

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"apzexplorer/model"
)

// delayGrid is the delay that is to be flattened, in samples, on a rising grid.
type delayGrid struct {
	omega, delay []float64
	x, y         []float64 // the points on the unit circle
}

// problem is a delay that an all-pass is to flatten. A pole is exp(−σ + jθ), and the unknowns, x, are log σ and θ
// for each, so that a 20 Hz band is scaled just as a wide one is. Real poles come last, and their θ stays at 0 or π.
type problem struct {
	delayAt       func(omega float64) float64 // what the all-pass is to flatten
	order         int
	maxRadius     float64
	coarse, dense delayGrid
	minLogSigma   float64 // that of a pole at maxRadius
}

// maxLogSigma is that of a pole that is as good as at the origin.
const maxLogSigma = 2.5

func newProblem(delayAt func(float64) float64, dense []float64, maxRadius float64) *problem {
	p := &problem{delayAt: delayAt, maxRadius: maxRadius, minLogSigma: math.Log(-math.Log(maxRadius))}
	p.dense = p.sample(dense)
	return p
}

// atOrder returns a copy that is ready for descent, with a coarse grid that suits an order.
func (p *problem) atOrder(order int) *problem {
	q := *p
	q.order = order
	low, high := p.dense.band()

	// Ripple crowds towards the edges of the band, as Chebyshev points do.
	n := 40 + 8*order
	grid := []float64{high}
	for i := range n {
		grid = append(grid, low+(high-low)*(1-math.Cos(math.Pi*float64(i)/float64(n)))/2)
	}
	if high > 8*low {
		grid = append(grid, model.Grid(max(low, high/2000), high/2, n/3, true, nil)...)
	}
	peaks := q.turningPoints(nil)
	for i := 0; i < len(peaks); i += 1 + len(peaks)/n {
		grid = append(grid, peaks[i])
	}
	q.coarse = p.sample(grid)
	return &q
}

func (p *problem) sample(grid []float64) delayGrid {
	slices.Sort(grid)
	s := delayGrid{omega: slices.Compact(grid)}
	for _, w := range s.omega {
		s.delay = append(s.delay, p.delayAt(w))
		s.x = append(s.x, math.Cos(w))
		s.y = append(s.y, math.Sin(w))
	}
	return s
}

func (s delayGrid) band() (lowOmega, highOmega float64) { return s.omega[0], s.omega[len(s.omega)-1] }

// areasBelow returns the running area between a level and the delay, where the delay is the lower.
func (s delayGrid) areasBelow(levelSamples float64) []float64 {
	areas := make([]float64, len(s.omega))
	for i := 1; i < len(areas); i++ {
		areas[i] = areas[i-1] + max(0, levelSamples-(s.delay[i]+s.delay[i-1])/2)*(s.omega[i]-s.omega[i-1])
	}
	return areas
}

// omegaAtShare returns the frequency at which a running area reaches a share of its total.
func (s delayGrid) omegaAtShare(areas []float64, share float64) float64 {
	last := len(areas) - 1
	area := areas[last] * max(1e-9, min(share, 1))
	i := min(max(sort.SearchFloat64s(areas, area), 1), last)
	return s.omega[i-1] + (s.omega[i]-s.omega[i-1])*(area-areas[i-1])/max(areas[i]-areas[i-1], 1e-300)
}

// withCascade returns the delay with that of a cascade added.
func (s delayGrid) withCascade(c model.Cascade) []float64 {
	total := slices.Clone(s.delay)
	for _, section := range c {
		r := section.Radius()
		if section.Kind != model.Real && section.Kind != model.Pair || r >= 1 { // beyond the quick formula
			for i, omega := range s.omega {
				total[i] += section.At(omega).DelaySamples
			}
			continue
		}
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

// delayRange returns the range of the delay on the dense grid, and at the poles, where a narrow peak could hide.
func (p *problem) delayRange(c model.Cascade) (lowest, highest float64) {
	return minMax(append(p.dense.withCascade(c), p.sample(p.anglesInBand(c)).withCascade(c)...))
}

// anglesInBand lists the angles of the poles. One outside the band counts as its nearer edge.
func (p *problem) anglesInBand(c model.Cascade) (angles []float64) {
	low, high := p.dense.band()
	for _, s := range c {
		angles = append(angles, max(low, min(s.Angle(), high)))
	}
	return angles
}

// minMax is quicker than slices.Min and slices.Max, which look for NaN.
func minMax(values []float64) (lowest, highest float64) {
	lowest, highest = values[0], values[0]
	for _, v := range values {
		if v > highest {
			highest = v
		} else if v < lowest {
			lowest = v
		}
	}
	return lowest, highest
}

func (p *problem) ripple(c model.Cascade) float64 {
	lowest, highest := p.delayRange(c)
	return highest - lowest
}

// turningPoints lists the frequencies of the peaks and dips of the total delay, and of the poles.
// Of too many, it keeps the highest and the lowest.
func (p *problem) turningPoints(c model.Cascade) []float64 {
	total := p.dense.withCascade(c)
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
	return append(found, p.anglesInBand(c)...)
}
