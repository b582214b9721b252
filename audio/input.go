package audio

import (
	"apzexplorer/audio/internal/kernel"
	"apzexplorer/audio/internal/resample"
)

// input is a source opened at the design's rate, and any references that it goes through.
type input struct {
	source Source
	stream resample.Stream
	player *clipPlayer // nil for a built-in sound

	references *References
	convolvers *convolvers
	// age is in fades. A sudden start would come out of a reference after any fade of its output is over.
	age float64
}

func newInput(s Source, references *References, fromSeconds, rateHz float64) *input {
	in := &input{source: s, references: references, convolvers: references.convolvers(), age: 1}
	if s.Clip == nil {
		in.stream = s.synthesise(rateHz)
	} else {
		in.player, in.stream = s.Clip.play(fromSeconds, rateHz)
	}
	if references != nil {
		in.age = 0
		in.fill(make([]kernel.Frame, references.latency()), make([]kernel.Frame, references.latency()))
	}
	return in
}

// fill gives what each path is fed.
func (in *input) fill(a, b []kernel.Frame) {
	in.stream.Fill(a)
	for i := 0; i < len(a) && in.age < 1; i++ {
		in.age += 1 / (fadeSeconds * in.references.rateHz)
		a[i] = blend(kernel.Frame{}, a[i], ease(in.age))
	}
	in.convolvers.process(a, b)
}

func blend(from, to kernel.Frame, share float64) kernel.Frame {
	return kernel.Frame{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
}
