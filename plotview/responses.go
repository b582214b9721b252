package plotview

import (
	"math"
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

// response is one filter at some frequencies.
type response struct {
	role    role
	section int
	hz      []float64
	points  []model.Point
}

// responses is all that the frequency plots compute from a design.
type responses struct {
	samples []sample
	hz      []float64
	all     []response
	// levelDB is taken off a measurement, whose 80 dB would leave the all-pass out of sight.
	levelDB       float64
	quadratureHz  float64 // 0 when there is none
	rippleSamples float64
	margins       [2]solve.Margins // without and with the all-pass
	losses        [2]solve.Loss    // as measured and as aligned
}

func (r *responses) has(wanted role) bool {
	return slices.ContainsFunc(r.all, func(one response) bool { return one.role == wanted })
}

func (r *responses) find(wanted role) response {
	return r.all[slices.IndexFunc(r.all, func(one response) bool { return one.role == wanted })]
}

// result is the role of what the design is for.
func (r *responses) result() role { return r.all[len(r.all)-1].role }

func (r *responses) add(role role, point func(sample) model.Point) {
	points := make([]model.Point, len(r.samples))
	for i, one := range r.samples {
		points[i] = point(one)
	}
	r.all = append(r.all, response{role: role, hz: r.hz, points: points})
}

// newResponses works out all but the sections' own. Those of higher roles come later, and are drawn on top.
func newResponses(d model.Design, samples []sample) *responses {
	r := &responses{samples: samples, hz: make([]float64, len(samples))}
	for i, one := range samples {
		r.hz[i] = d.Hz(one.omega)
	}
	output := func(one sample) model.Point { return d.Combine(one.omega, one.paths[0], one.paths[1]) }
	level := model.Point{Gain: 1}
	if ref := d.Reference; ref != nil && d.ReferenceB == nil {
		if len(ref.Measured) > 0 && !ref.Loop {
			r.levelDB = ref.At(d.Omega(math.Sqrt(ref.LowHz*ref.HighHz)), d.SampleRate).MagnitudeDB()
			level.Gain = math.Pow(10, -r.levelDB/20)
		}
		r.add(roleReference, func(one sample) model.Point { return one.refs[0].Times(level) })
		if len(d.Heard()) == 0 && d.IsFlat() { // "together" would only hide the reference
			return r
		}
	}
	if len(d.Cascade(model.PathB)) > 0 {
		r.add(rolePathB, func(one sample) model.Point { return one.paths[1] })
	}
	r.add(rolePathA, func(one sample) model.Point { return one.paths[0] })
	switch {
	case d.Reference != nil && d.ReferenceB != nil:
	case d.Output == model.OutputSplit:
		r.add(roleBetween, output)
	case !d.IsFlat():
		r.add(roleHeard, output)
	}
	if r.has(roleReference) {
		r.add(roleTogether, func(one sample) model.Point { return one.refs[0].Times(level).Times(one.paths[0]) })
	}
	return r
}

// addSections puts the sections' own curves first. Those that stand still are kept in the sampling.
func (r *responses) addSections(scene Scene, base *sampling, moving int) {
	var own []response
	for index, section := range scene.Design.Sections {
		if section.Bypass || scene.isCrowded() && index != scene.Selected {
			continue
		}
		one, kept := base.own[index]
		if !kept || index == moving {
			samples := base.samples
			if index == moving {
				samples = r.samples
			}
			one = response{roleSection, index, make([]float64, len(samples)), make([]model.Point, len(samples))}
			for i, at := range samples {
				one.hz[i], one.points[i] = scene.Design.Hz(at.omega), scene.sectionAt(index, at.omega)
			}
		}
		if index != moving {
			base.own[index] = one
		}
		own = append(own, one)
	}
	r.all = append(own, r.all...)
}

// annotate adds the numbers that the plots quote. In a drag of a large design, they come from the curves.
func (r *responses) annotate(d model.Design, hurried bool) {
	a := d.Cascade(model.PathA)
	switch {
	case d.Reference == nil && hurried:
		if i := slices.IndexFunc(r.samples, func(one sample) bool {
			return one.paths[0].PhaseRad < -math.Pi/2
		}); i > 0 {
			before, after := r.samples[i-1].paths[0].PhaseRad, r.samples[i].paths[0].PhaseRad
			r.quadratureHz = r.hz[i-1] + (r.hz[i]-r.hz[i-1])*(-math.Pi/2-before)/(after-before)
		}
	case d.Reference == nil:
		if w, ok := a.Quadrature(); ok {
			r.quadratureHz = d.Hz(w)
		}
	case d.ReferenceB != nil:
		bare := d
		bare.Sections, bare.Output = nil, model.OutputSum
		r.losses[0] = solve.SumLoss(bare)
		if hurried && len(d.Sections) > mostCurves {
			d = r.asMeasured(d)
		}
		r.losses[1] = solve.SumLoss(d)
	case d.Reference.Loop:
		r.margins = [2]solve.Margins{solve.LoopMargins(d, nil), solve.LoopMargins(d, a)}
	case hurried:
		delays := noSpan
		for i, one := range r.samples {
			if r.hz[i] >= d.Reference.LowHz && r.hz[i] <= d.Reference.HighHz {
				delays = delays.with(one.refs[0].DelaySamples + one.paths[0].DelaySamples)
			}
		}
		r.rippleSamples = max(0, delays.size())
	default:
		r.rippleSamples = solve.Ripple(d)
	}
}

// asMeasured turns each reference and its path into one measurement, read off the curves, if those cover the band.
func (r *responses) asMeasured(d model.Design) model.Design {
	var refs [2]model.Reference
	for path := range refs {
		ref := model.Reference{SampleRate: d.SampleRate, LowHz: d.Reference.LowHz, HighHz: d.Reference.HighHz}
		for i, one := range r.samples {
			if p := one.refs[path].Times(one.paths[path]); !math.IsNaN(p.Gain) {
				ref.Measured = append(ref.Measured,
					model.Reading{FreqHz: r.hz[i], MagnitudeDB: p.MagnitudeDB(), PhaseDeg: degrees(p.PhaseRad)})
			}
		}
		if rows := ref.Measured; len(rows) < 2 || rows[0].FreqHz > ref.LowHz || rows[len(rows)-1].FreqHz < ref.HighHz {
			return d
		}
		refs[path] = ref
	}
	d.Sections, d.Reference, d.ReferenceB = nil, &refs[0], &refs[1]
	return d
}
