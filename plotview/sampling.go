package plotview

import (
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/model"
)

// axis is the frequencies that a figure shows, and how many units wide they are.
type axis struct {
	hz    span
	log   bool
	width float64
}

// sample is a design at one frequency: each path, and each path's reference.
type sample struct {
	omega       float64
	paths, refs [2]model.Point
}

// sampler evaluates a design.
type sampler struct {
	design model.Design
	paths  [2]model.Cascade
}

func newSampler(d model.Design) sampler {
	return sampler{d, [2]model.Cascade{d.Cascade(model.PathA), d.Cascade(model.PathB)}}
}

var unknown = model.Point{Gain: math.NaN(), PhaseRad: math.NaN(), DelaySamples: math.NaN()}

func (s sampler) at(omega float64) sample {
	out := sample{omega: omega}
	for path := range out.paths {
		out.paths[path] = s.paths[path].At(omega)
		ref := s.design.ReferenceOf(model.Path(path))
		if ref == nil {
			continue
		}
		low, high := ref.Range()
		out.refs[path] = unknown
		if hz := math.Abs(s.design.Hz(omega)); hz >= low*(1-1e-9) && hz <= high*(1+1e-9) {
			out.refs[path] = ref.At(omega, s.design.SampleRate)
		}
	}
	return out
}

// sampling is a design over an axis, kept from frame to frame: see soleChange.
type sampling struct {
	sampler
	axis    axis
	samples []sample
	own     map[int]response // the sections' own curves, as far as they have been asked for
	// rest is the samples without the section at the index moving.
	rest   []sample
	moving int
}

func newSampling(d model.Design, a axis) *sampling {
	d.Sections = slices.Clone(d.Sections)
	s := &sampling{sampler: newSampler(d), axis: a, own: map[int]response{}, moving: noChange}
	var roots []complex128
	for _, ref := range []*model.Reference{d.Reference, d.ReferenceB} {
		if ref != nil {
			zeros, poles := ref.Roots(d.SampleRate)
			roots = slices.Concat(roots, poles, zeros[:min(len(zeros), 64)])
		}
	}
	count := max(16, int(a.width/2))
	if !d.IsFlat() {
		count *= 2
	}
	grid := a.grid(d, count, slices.Concat(s.paths[0], s.paths[1]), roots)
	s.samples = make([]sample, len(grid))
	inParts(len(grid), func(i int) { s.samples[i] = s.at(grid[i]) })
	if isLarge(d) {
		s.thin()
	}
	return s
}

// grid has some even points, and more wherever the sections or some other roots make a peak.
func (a axis) grid(d model.Design, count int, sections model.Cascade, roots []complex128) []float64 {
	const mostLines = 8 // more only fill the same envelope
	low, high := d.Omega(a.hz.low), d.Omega(a.hz.high)
	var teeth []float64
	lines := 0
	for _, s := range sections {
		roots = append(roots, s.Poles()...)
		if s.Samples > 0 && (s.Pole != 0 || !d.IsFlat()) && lines < mostLines {
			teeth = append(teeth, a.teeth(s, low, high)...)
			lines++
		}
	}
	grid := append(model.Grid(low, high, count, a.log, roots), teeth...)
	slices.Sort(grid)
	return slices.Compact(grid)
}

// teeth samples each period of a delay section, or one in each unit of width where they are finer than that.
func (a axis) teeth(s model.Section, low, high float64) []float64 {
	period, peak := 2*math.Pi/float64(s.Samples), 1-cmplx.Abs(s.Pole)
	resolved := []float64{0.5 * peak, peak, min(2*peak, 2.2), min(4*peak, 2.6), 2.9, 3.08}
	var points []float64
	for w := low - period; w < high; {
		step := (high - low) / a.width
		if a.log {
			step = max(w, low) * math.Log(high/low) / a.width
		}
		centre := s.Angle() + period*math.Ceil((w-s.Angle())/period)
		points = append(points, centre, centre+period/2)
		for i := 0; period > 3*step && i < len(resolved); i++ {
			offset := resolved[i] / float64(s.Samples)
			points = append(points, centre-offset, centre+offset)
		}
		w = max(centre+period/2, w+step)
	}
	return slices.DeleteFunc(points, func(w float64) bool { return w < low || w > high })
}

// thin keeps, in each unit of width, the first sample and those of the least and most delay.
func (s *sampling) thin() {
	low, high := s.samples[0].omega, s.samples[len(s.samples)-1].omega
	column := func(one sample) int {
		if s.axis.log {
			return int(s.axis.width * math.Log(one.omega/low) / math.Log(high/low))
		}
		return int(s.axis.width * (one.omega - low) / (high - low))
	}
	delay := func(i int) float64 {
		one := &s.samples[i]
		return one.paths[0].DelaySamples + one.paths[1].DelaySamples + one.refs[0].DelaySamples
	}
	var kept []sample
	var to int
	for from := 0; from < len(s.samples); from = to {
		least, most := from, from
		for to = from + 1; to < len(s.samples)-1 && column(s.samples[to]) == column(s.samples[from]); to++ {
			if delay(to) < delay(least) {
				least = to
			}
			if delay(to) > delay(most) {
				most = to
			}
		}
		for _, i := range slices.Compact([]int{from, min(least, most), max(least, most)}) {
			kept = append(kept, s.samples[i])
		}
	}
	s.samples = kept
}

// now returns the samples of a scene in which at most the section at an index differs, or has a loose zero.
func (s *sampling) now(scene Scene, index int) []sample {
	d := scene.Design
	var extra []float64
	if !isLarge(d) {
		extra = slices.DeleteFunc(d.Notches(128), func(w float64) bool {
			return w < s.samples[0].omega || w > s.samples[len(s.samples)-1].omega
		})
	}
	if index == noChange || d.Sections[index].Bypass {
		return s.merged(s.samples, extra, s.at)
	}
	old, section := s.design.Sections[index], d.Sections[index]
	without := func(one sample) sample {
		one.paths[old.Path] = one.paths[old.Path].Times(inverse(old.At(one.omega)))
		return one
	}
	if s.moving != index {
		s.moving, s.rest = index, make([]sample, len(s.samples))
		for i, one := range s.samples {
			s.rest[i] = without(one)
		}
	}
	var roots []complex128
	if scene.Loose != nil {
		roots = []complex128{scene.Loose.At, cmplx.Conj(scene.Loose.At)}
	}
	extra = append(extra, s.axis.grid(d, max(16, int(s.axis.width/2)), model.Cascade{section}, roots)...)
	samples := s.merged(s.rest, extra, func(w float64) sample { return without(s.at(w)) })
	for i := range samples {
		path := &samples[i].paths[section.Path]
		*path = path.Times(scene.sectionAt(index, samples[i].omega))
	}
	return samples
}

// merged returns a copy of some samples with more frequencies among them. In a large design those are interpolated,
// which the grid is fine enough for.
func (s *sampling) merged(samples []sample, extra []float64, exact func(float64) sample) []sample {
	slices.Sort(extra)
	out, large := make([]sample, 0, len(samples)+len(extra)), isLarge(s.design)
	for i, one := range samples {
		for ; len(extra) > 0 && extra[0] <= one.omega; extra = extra[1:] {
			switch w := extra[0]; {
			case w == one.omega || i == 0:
			case large:
				out = append(out, between(samples[i-1], one, w))
			default:
				out = append(out, exact(w))
			}
		}
		out = append(out, one)
	}
	return out
}

func between(left, right sample, omega float64) sample {
	share := (omega - left.omega) / (right.omega - left.omega)
	blend := func(a, b model.Point) model.Point {
		return model.Point{
			Gain:         a.Gain + share*(b.Gain-a.Gain),
			PhaseRad:     a.PhaseRad + share*(b.PhaseRad-a.PhaseRad),
			DelaySamples: a.DelaySamples + share*(b.DelaySamples-a.DelaySamples),
		}
	}
	out := sample{omega: omega}
	for path := range out.paths {
		out.paths[path] = blend(left.paths[path], right.paths[path])
		out.refs[path] = blend(left.refs[path], right.refs[path])
	}
	return out
}

// sectionAt is one section's response, with any loose zero of its own.
func (s Scene) sectionAt(index int, omega float64) model.Point {
	p := s.Design.Sections[index].At(omega)
	if s.Loose != nil && s.Loose.Section == index {
		return p.Times(s.Bend(omega))
	}
	return p
}

// sampleAt is a scene at one frequency.
func (s Scene) sampleAt(omega float64) sample {
	one := newSampler(s.Design).at(omega)
	if s.Loose != nil {
		path := &one.paths[s.Design.Sections[s.Loose.Section].Path]
		*path = path.Times(s.Bend(omega))
	}
	return one
}
