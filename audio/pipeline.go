package audio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"unsafe"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/internal/samples"
)

// batch is a stretch of a render. A few circulate, so memory does not grow with the file.
type batch struct {
	samples  []float64        // interleaved: the input, and later the output
	a, b     [][]kernel.Frame // by pair of channels; those of b are nil if it is not used
	frames   int
	isStereo bool // samples and a are then the same memory
}

// stream runs reading, the two halves of the filter and emit side by side, and keeps the batches in order.
func (j *renderJob) stream(ctx context.Context, emit func(sound []float64) error) error {
	const inFlight = 8
	pairs := (j.out.Channels + 1) / 2
	size := max(256, 16384/pairs)
	queue := func() chan *batch { return make(chan *batch, inFlight) }
	free, read, half, done := queue(), queue(), queue(), queue()
	chains := make([]*chain, pairs)
	for i := range chains {
		chains[i] = newChain(j.design, fromDB(j.opts.GainDB))
		chains[i].references = j.references.convolvers()
	}
	usesB := chains[0].hearsB() || j.references != nil
	for range inFlight {
		b := &batch{isStereo: j.in.Channels == 2, a: make([][]kernel.Frame, pairs), b: make([][]kernel.Frame, pairs)}
		for i := range pairs {
			b.a[i] = make([]kernel.Frame, size)
			if usesB {
				b.b[i] = make([]kernel.Frame, size)
			}
		}
		b.samples = unsafe.Slice(&b.a[0][0][0], 2*size) // stereo frames are interleaved as they are
		if !b.isStereo {
			b.samples = make([]float64, size*j.out.Channels)
		}
		free <- b
	}

	ctx, stop := context.WithCancelCause(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stop(nil)
	go func() { // not waited for: it may be stuck on a pipe
		defer close(read)
		if err := j.feed(ctx, free, read); err != nil {
			stop(err)
		}
	}()
	workers.Go(func() {
		relay(ctx, read, half, func(b *batch) {
			for i, c := range chains {
				if usesB {
					c.references.process(b.a[i][:b.frames], b.b[i][:b.frames])
				}
				c.early.Process(b.a[i][:b.frames])
			}
		})
	})
	workers.Go(func() {
		relay(ctx, half, done, func(b *batch) {
			for i, c := range chains {
				c.finish(b.a[i][:b.frames], b.b[i])
			}
		})
	})
	for b := range done {
		if err := emit(b.gather(j.out.Channels)); err != nil {
			return err
		}
		free <- b
	}
	return context.Cause(ctx)
}

func relay(ctx context.Context, from <-chan *batch, to chan<- *batch, work func(*batch)) {
	defer close(to)
	for {
		select {
		case <-ctx.Done():
			return
		case b, more := <-from:
			if !more {
				return
			}
			work(b)
			to <- b // there is room for every batch
		}
	}
}

// feed reads the file and then the tail's silence.
func (j *renderJob) feed(ctx context.Context, free <-chan *batch, read chan<- *batch) error {
	channels, tail, position, ended := j.in.Channels, j.tailFrames+j.lateFrames, int64(0), false
	for !ended || tail > 0 {
		var b *batch
		select {
		case <-ctx.Done():
			return nil
		case b = <-free:
		}
		size := len(b.a[0])
		sound := b.samples[:size*channels]
		var err error
		b.frames = 0
		if !ended {
			b.frames, err = j.in.Read(sound)
		}
		ended = ended || errors.Is(err, io.EOF)
		if ended {
			extra := min(int64(size-b.frames), tail)
			clear(sound[b.frames*channels:])
			b.frames, tail = b.frames+int(extra), tail-extra
		} else if err != nil {
			return fmt.Errorf("cannot read %s: %w", j.name, err)
		}
		if low, high := samples.Span(sound[:b.frames*channels]); isWild(low) || isWild(high) {
			i := slices.IndexFunc(sound, isWild)
			return fmt.Errorf("cannot read %s: frame %d holds %g, which would spoil all that follows", j.name,
				position+int64(i/channels), sound[i])
		}
		b.scatter(channels)
		position += int64(b.frames)
		read <- b
	}
	return nil
}

func isWild(sample float64) bool { return !(math.Abs(sample) <= math.MaxFloat32) }

// scatter deals the channels out in pairs. A last odd one fills both sides.
func (b *batch) scatter(channels int) {
	if b.isStereo {
		return
	}
	for pair, frames := range b.a {
		left, right := 2*pair, min(2*pair+1, channels-1)
		for i := range frames[:b.frames] {
			frames[i] = kernel.Frame{b.samples[i*channels+left], b.samples[i*channels+right]}
		}
	}
}

func (b *batch) gather(channels int) []float64 {
	for ch := 0; !b.isStereo && ch < channels; ch++ {
		for i, frame := range b.a[ch/2][:b.frames] {
			b.samples[i*channels+ch] = frame[ch%2]
		}
	}
	return b.samples[:b.frames*channels]
}
