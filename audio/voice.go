package audio

import (
	"slices"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/audio/internal/resample"
)

const (
	blockFrames = 64
	fadeSeconds = 0.02
	// mostRingSeconds bounds how long a replaced filter holds up the next change.
	mostRingSeconds = 0.5
)

// ease rises from 0 to 1 with no corner at either end.
func ease(x float64) float64 {
	x = max(0, min(x, 1))
	return x * x * x * (10 + x*(6*x-15))
}

// filter is paths A and B.
type filter [2]*kernel.Lattice

// voice runs a source through a filter at the design's rate, and follows edits without a click.
// Only the audio goroutine touches it.
type voice struct {
	rateHz float64
	output resample.Stream // the voice itself, at the device's rate
	wanted *program

	input, oldInput   *input
	filter, oldFilter *filter
	// How long ago each was replaced, in fades. A newer change waits until the old one is gone.
	inputAge, filterAge float64
	oscillator          kernel.Oscillator
	gains               [2]struct{ a, b, dryA, dryB kernel.Smoother } // by channel
	dry, wet, scratch   [2][blockFrames]kernel.Frame                  // by path
}

func newVoice(rateHz float64) *voice {
	v := &voice{rateHz: rateHz}
	v.output = resample.New(v, rateHz, DeviceRateHz)
	return v
}

// restart takes up a program at once, while nothing is heard. The source fades in, since its
// sudden start would come out of a long filter after the master fade is over.
func (v *voice) restart(p *program) {
	v.wanted, v.input, v.filter = p, p.input, p.filter
	v.oldInput, v.oldFilter, v.inputAge = nil, nil, 0
	if r, resampled := v.output.(*resample.Resampler); resampled {
		r.Clear()
	}
	v.oscillator.Set(p.sweep)
	for path, lattice := range v.filter {
		lattice.Clear()
		lattice.Snap(p.plans[path], shift(path, v.oscillator.Octaves()))
	}
	for ch := range v.gains {
		v.gains[ch].a.Snap(p.mix.a[ch])
		v.gains[ch].b.Snap(p.mix.b[ch])
		v.gains[ch].dryA.Snap(p.mix.dryA[ch])
		v.gains[ch].dryB.Snap(p.mix.dryB[ch])
	}
}

// shift gives the sweep to path A alone.
func shift(path int, octaves kernel.Frame) kernel.Frame {
	if path > 0 {
		return kernel.Frame{}
	}
	return octaves
}

func (v *voice) follow() {
	p := v.wanted
	v.oscillator.Set(p.sweep)
	if p.input != v.input && v.inputAge >= 1 {
		v.oldInput, v.input, v.inputAge = v.input, p.input, 0
	}
	if p.filter != v.filter && v.oldFilter == nil {
		v.oldFilter, v.filter, v.filterAge = v.filter, p.filter, 0
		for path, lattice := range v.filter {
			lattice.Snap(p.plans[path], shift(path, v.oscillator.Octaves()))
		}
	}
	if p.filter == v.filter {
		v.filter[0].Glide(p.plans[0])
		v.filter[1].Glide(p.plans[1])
	}
}

// Fill implements resample.Stream.
func (v *voice) Fill(dst []kernel.Frame) {
	rate := kernel.GlideRate(1 / v.rateHz)
	for block := range slices.Chunk(dst, blockFrames) {
		v.follow()
		v.readInput(len(block))
		v.runFilter(len(block))
		for i := range block {
			for ch := range 2 {
				gains, wanted := &v.gains[ch], &v.wanted.mix
				block[i][ch] = gains.a.Step(wanted.a[ch], rate)*v.wet[0][i][ch] +
					gains.b.Step(wanted.b[ch], rate)*v.wet[1][i][ch] +
					gains.dryA.Step(wanted.dryA[ch], rate)*v.dry[0][i][ch] +
					gains.dryB.Step(wanted.dryB[ch], rate)*v.dry[1][i][ch]
			}
		}
	}
}

func (v *voice) readInput(n int) {
	v.input.fill(v.dry[0][:n], v.dry[1][:n])
	if v.inputAge >= 1 {
		return
	}
	clear(v.scratch[:])
	if v.oldInput != nil {
		v.oldInput.fill(v.scratch[0][:n], v.scratch[1][:n])
	}
	for i := range n {
		v.inputAge += 1 / (fadeSeconds * v.rateHz)
		for path := range v.dry {
			v.dry[path][i] = blend(v.scratch[path][i], v.dry[path][i], ease(v.inputAge))
		}
	}
	if v.inputAge >= 1 {
		v.oldInput = nil
	}
}

// runFilter hands over between filters at their inputs, so that the new one never meets a sudden
// start. The old one then rings on until its delay lines have emptied, and is faded out.
func (v *voice) runFilter(n int) {
	octaves := v.oscillator.Advance(float64(n) / v.rateHz)
	step := 1 / (fadeSeconds * v.rateHz)
	ringing := 1.0 // in fades
	if v.oldFilter != nil {
		ringing += step * min(float64(max(v.oldFilter[0].LineFrames(), v.oldFilter[1].LineFrames())),
			mostRingSeconds*v.rateHz)
	}
	for path := range v.filter {
		wet, old := v.wet[path][:n], v.scratch[path][:n]
		copy(wet, v.dry[path][:n])
		if v.oldFilter == nil {
			v.filter[path].Process(wet, shift(path, octaves))
			continue
		}
		for i, x := range wet {
			share := ease(v.filterAge + step*float64(i))
			wet[i] = kernel.Frame{share * x[0], share * x[1]}
			old[i] = kernel.Frame{(1 - share) * x[0], (1 - share) * x[1]}
		}
		v.filter[path].Process(wet, shift(path, octaves))
		v.oldFilter[path].Process(old, shift(path, octaves))
		for i, y := range old {
			share := 1 - ease(v.filterAge+step*float64(i)-ringing)
			wet[i] = kernel.Frame{wet[i][0] + share*y[0], wet[i][1] + share*y[1]}
		}
	}
	v.filterAge += step * float64(n)
	if v.filterAge >= ringing+1 {
		v.oldFilter = nil
	}
}
