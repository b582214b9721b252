package peak

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/internal/sound/soundfile"
)

const sampleBytes = 4

// Spool is a decoded sound in a temporary file. The search reads it many times, and memory must not grow with it.
type Spool struct {
	RateHz           float64
	channels, frames int
	file             *os.File
}

// NewSpool decodes a whole file. It is to be closed.
func NewSpool(ctx context.Context, in *soundfile.Reader, progress func(float64)) (*Spool, error) {
	file, err := os.CreateTemp("", "apz-peak-")
	if err != nil {
		return nil, err
	}
	s := &Spool{RateHz: float64(in.RateHz), channels: in.Channels, file: file}
	if err := s.fill(ctx, in, progress); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Spool) fill(ctx context.Context, in *soundfile.Reader, progress func(float64)) error {
	samples := make([]float64, max(1, 1<<15/s.channels)*s.channels)
	var raw []byte
	for ctx.Err() == nil {
		frames, err := in.Read(samples)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		raw = raw[:0]
		for i, v := range samples[:frames*s.channels] {
			if !(math.Abs(v) <= math.MaxFloat32) {
				return fmt.Errorf("frame %d holds %g", s.frames+i/s.channels, v)
			}
			raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(v)))
		}
		if _, err := s.file.Write(raw); err != nil {
			return err
		}
		s.frames += frames
		if errors.Is(err, io.EOF) {
			return nil
		}
		progress(max(0, float64(s.frames)/float64(in.Frames)))
	}
	return ctx.Err()
}

// Close removes the file.
func (s *Spool) Close() {
	_ = s.file.Close() // it is about to go
	_ = os.Remove(s.file.Name())
}

// reader keeps a buffer, and so belongs to one goroutine.
type reader struct {
	*Spool
	raw []byte
	err error // the first
}

// read fills frames with a channel and the next, or the last channel twice. Before and after the sound is silence.
func (r *reader) read(frames []kernel.Frame, from, channel int) {
	clear(frames)
	first, end := max(from, 0), min(from+len(frames), r.frames)
	if first >= end {
		return
	}
	stride := sampleBytes * r.channels
	if size := (end - first) * stride; len(r.raw) < size {
		r.raw = make([]byte, size)
	}
	if _, err := r.file.ReadAt(r.raw[:(end-first)*stride], int64(first)*int64(stride)); r.err == nil {
		r.err = err
	}
	left, right := sampleBytes*channel, sampleBytes*min(channel+1, r.channels-1)
	sample := func(at int) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(r.raw[at:]))) }
	for i := range end - first {
		frames[first-from+i] = kernel.Frame{sample(i*stride + left), sample(i*stride + right)}
	}
}
