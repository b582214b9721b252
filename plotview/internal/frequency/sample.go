package frequency

import (
	"math"

	"apzexplorer/model"
)

// mostPaths is how many paths a sample has room for.
const mostPaths = 2

// sample is a design at one frequency: each path's sections, and its reference, which is 1 where it has none.
type sample struct {
	omega             float64
	paths, references [mostPaths]model.Point
	// gainSlopes are those of the references, in nepers per radian. Only the group delay of a mix needs them.
	gainSlopes [mostPaths]float64
}

// sampler evaluates a design.
type sampler struct {
	design      model.Design
	cascades    [mostPaths]model.Cascade
	needsSlopes bool
}

func newSampler(d model.Design, isFlat bool) sampler {
	s := sampler{design: d, needsSlopes: !isFlat && !isSum(d)}
	for _, path := range d.Paths() {
		s.cascades[path] = d.Cascade(path)
	}
	return s
}

func (s sampler) at(omega float64) sample {
	d, out := s.design, sample{omega: omega}
	for path, cascade := range s.cascades {
		out.paths[path], out.references[path] = cascade.At(omega), model.Point{Gain: 1}
		ref := d.ReferenceOf(model.Path(path))
		if ref == nil {
			continue
		}
		low, high := ref.Range()
		if hz := math.Abs(d.Hz(omega)); hz < low*(1-1e-9) || hz > high*(1+1e-9) {
			out.references[path] = model.Point{Gain: math.NaN(), PhaseRad: math.NaN(), DelaySamples: math.NaN()}
			continue
		}
		out.references[path] = ref.At(omega, d.SampleRate)
		if s.needsSlopes {
			step := 1e-6 * max(math.Abs(omega), 1e-3)
			riseDB := ref.At(omega+step, d.SampleRate).MagnitudeDB() - ref.At(omega-step, d.SampleRate).MagnitudeDB()
			out.gainSlopes[path] = riseDB * math.Ln10 / 20 / (2 * step)
		}
	}
	return out
}

// cursorSample is the scene at the cursor's frequency.
func (f *Frequency) cursorSample() sample {
	d := f.Design
	one := newSampler(d, d.IsFlat()).at(d.Omega(f.CursorHz))
	if f.Loose != nil {
		path := &one.paths[d.Sections[f.Loose.Section].Path]
		*path = path.Times(f.Bend(one.omega))
	}
	return one
}

// isSum reports whether a design has several references to add up.
func isSum(d model.Design) bool { return len(d.References()) > 1 }

// mixesPaths reports whether the output is a sum or a difference.
func mixesPaths(d model.Design) bool {
	return d.Output == model.OutputSum || d.Output == model.OutputDifference
}

// output is [model.Design.TogetherAt], from a sample. Path A's reference is divided out of both paths and applied
// last, so that the feedback goes round the sections alone.
func (s sample) output(d model.Design) model.Point {
	common := s.references[model.PathA]
	common.Gain = max(common.Gain, 1e-150)
	divisor := model.Point{Gain: 1 / common.Gain, PhaseRad: -common.PhaseRad, DelaySamples: -common.DelaySamples}
	b := s.paths[model.PathB].Times(s.references[model.PathB]).Times(divisor)
	out := d.Combine(s.omega, s.paths[model.PathA], b)
	if d.Output == model.OutputSplit { // a ratio, which the common factor leaves as it is
		return out
	}
	// Where the balance of a mix changes with frequency, its phase moves towards that of the growing path.
	if slope := s.gainSlopes[model.PathB] - s.gainSlopes[model.PathA]; slope != 0 && mixesPaths(d) && out.Gain > 0 {
		_, weights := d.Weights()
		out.DelaySamples -= slope * weights[0] * imag(b.Value()/out.Value())
	}
	return out.Times(common)
}

// beforeMix is a path as it reaches the mix: with its reference, and on path A with the feedback.
func (s sample) beforeMix(d model.Design, path model.Path) model.Point {
	p := s.paths[path]
	if path == model.PathA {
		d.Output = model.OutputA
		p = d.Combine(s.omega, p, model.Point{})
	}
	return p.Times(s.references[path])
}

// apartRad is the phase of path A less that of B, as they are added.
func apartRad(d model.Design, a, b model.Point) float64 {
	if d.Output == model.OutputDifference {
		return a.PhaseRad - b.PhaseRad - math.Pi
	}
	return a.PhaseRad - b.PhaseRad
}

func (s sample) phaseDelaySamples() float64 { return s.paths[model.PathA].PhaseDelaySamples(s.omega) }
