package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// mostCurves is how many sections get a curve of their own. More would only fill the plot with ink.
const mostCurves = 32

// role says what a response is of.
type role int

const (
	roleSection role = iota
	roleReference
	rolePathB
	rolePathA
	roleHeard    // a sum or a difference, or a loop
	roleBetween  // left against right
	roleTogether // the reference and path A
)

// response is one filter on the grid.
type response struct {
	role    role
	section int
	points  []model.Point
}

// responses is all that the frequency plots compute from a design.
type responses struct {
	omega, hz []float64
	all       []response
	// levelDB is taken off a measurement, whose 80 dB would leave the all-pass out of sight.
	levelDB       float64
	quadratureHz  float64 // 0 when there is none
	rippleSamples float64
	margins       [2]solve.Margins // without and with the all-pass
}

func (r *responses) has(wanted role) bool {
	return slices.ContainsFunc(r.all, func(one response) bool { return one.role == wanted })
}

func frequencyGrid(s Scene, hz span, log bool, width float64) []float64 {
	d := s.Design
	var roots []complex128
	for _, section := range d.Sections {
		if !section.Bypass {
			roots = append(roots, section.Poles()...)
		}
	}
	if d.Reference != nil {
		zeros, poles := d.Reference.Roots(d.SampleRate)
		roots = slices.Concat(roots, poles, zeros[:min(len(zeros), 64)])
	}
	if s.Loose != nil {
		roots = append(roots, s.Loose.At, cmplx.Conj(s.Loose.At))
	}
	low, high, count := d.Omega(hz.low), d.Omega(hz.high), max(16, int(width/2))
	if !d.IsFlat() {
		count *= 2
	}
	grid := model.Grid(low, high, count, log, roots)
	for _, notch := range d.Notches(min(128, 1024/(1+len(d.Sections)))) {
		if notch > low && notch < high {
			grid = append(grid, notch)
		}
	}
	slices.Sort(grid)
	return grid
}

// evaluate works out the responses at some frequencies, each section once.
func evaluate(s Scene, grid []float64) *responses {
	d, r := s.Design, &responses{omega: grid}
	each := func(at func(i int, w float64) model.Point) []model.Point {
		points := make([]model.Point, len(grid))
		for i, w := range grid {
			points[i] = at(i, w)
		}
		return points
	}
	var paths [2][]model.Point
	for path := range paths {
		// Each section brings its own half turn if it is inverted, and an even number of those cancel.
		start := model.Point{Gain: 1}
		for _, section := range d.Cascade(model.Path(path)) {
			if (model.Cascade{section}).Inverted() {
				start.PhaseRad -= math.Pi
			}
		}
		if d.Cascade(model.Path(path)).Inverted() {
			start.PhaseRad += math.Pi
		}
		paths[path] = slices.Repeat([]model.Point{start}, len(grid))
	}
	for index, section := range d.Sections {
		if section.Bypass {
			continue
		}
		loose, total := s.Loose != nil && s.Loose.Section == index, paths[section.Path]
		points := each(func(i int, w float64) model.Point {
			p := section.At(w)
			if loose {
				p = p.Times(s.Bend(w))
			}
			total[i] = total[i].Times(p)
			return p
		})
		if len(d.Sections) <= mostCurves || index == s.Selected {
			r.all = append(r.all, response{roleSection, index, points})
		}
	}
	a, b := paths[0], paths[1]
	if len(d.Cascade(model.PathB)) > 0 {
		r.all = append(r.all, response{role: rolePathB, points: b})
	}
	r.all = append(r.all, response{role: rolePathA, points: a})
	if !d.IsFlat() {
		r.all = append(r.all, response{role: roleHeard, points: each(func(i int, w float64) model.Point {
			return d.Combine(w, a[i], b[i])
		})})
	}
	if d.Output == model.OutputSplit {
		r.all = append(r.all, response{role: roleBetween, points: each(func(i int, w float64) model.Point {
			return d.Combine(w, a[i], b[i])
		})})
	}
	if ref := d.Reference; ref != nil {
		if len(ref.Measured) > 0 && !ref.Loop {
			r.levelDB = ref.At(d.Omega(math.Sqrt(ref.LowHz*ref.HighHz)), d.SampleRate).MagnitudeDB()
		}
		low, high := ref.Range()
		own := each(func(_ int, w float64) model.Point {
			if hz := math.Abs(d.Hz(w)); hz < low*(1-1e-9) || hz > high*(1+1e-9) {
				return model.Point{Gain: math.NaN(), PhaseRad: math.NaN(), DelaySamples: math.NaN()}
			}
			return ref.At(w, d.SampleRate).Times(model.Point{Gain: math.Pow(10, -r.levelDB/20)})
		})
		if len(r.all) == 1 { // no all-pass yet, so "together" would only hide the reference
			r.all[0] = response{role: roleReference, points: own}
			return r
		}
		r.all = slices.Insert(r.all, 0, response{role: roleReference, points: own})
		r.all = append(r.all, response{role: roleTogether, points: each(func(i int, _ float64) model.Point {
			return own[i].Times(a[i])
		})})
	}
	return r
}

// annotate adds what is worked out once for the plots, and not for the cursor.
func (r *responses) annotate(d model.Design) *responses {
	for _, w := range r.omega {
		r.hz = append(r.hz, d.Hz(w))
	}
	a := d.Cascade(model.PathA)
	if w, ok := a.Quadrature(); ok {
		r.quadratureHz = d.Hz(w)
	}
	if d.Reference != nil {
		r.rippleSamples = solve.Ripple(d)
		if d.Reference.Loop {
			r.margins = [2]solve.Margins{solve.LoopMargins(d, nil), solve.LoopMargins(d, a)}
		}
	}
	return r
}
