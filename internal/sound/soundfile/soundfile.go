// Package soundfile streams sound from WAV, FLAC and MP3 files, and from anything else through
// ffmpeg. It writes WAV. Start with [Open] in open.go, which picks one of the decoders; each has its own files.
// Of ours, the package imports only its neighbours wav and samples.
package soundfile

import (
	"errors"
	"fmt"
	"io"
)

// Limits that a header must keep to before anything is allocated for it.
const (
	maxChannels = 1024
	maxRateHz   = 10_000_000
)

// ErrTruncated marks a file that ends before its header says.
var ErrTruncated = errors.New("the file is truncated")

// errShort says that a file has less of something than its header promises.
func errShort(has, promised int64, of string) error {
	return fmt.Errorf("%w: it has %d of the %d %s that its header promises", ErrTruncated, has, promised, of)
}

// Info describes a sound.
type Info struct {
	RateHz, Channels int
	Frames           int64  // −1 when the file does not say
	ChannelMask      uint32 // WAV's loudspeaker positions, or 0
}

func (i Info) validate() error {
	if i.Channels < 1 || i.Channels > maxChannels {
		return fmt.Errorf("it has %d channels, outside the limits of 1 to %d", i.Channels, maxChannels)
	}
	if i.RateHz < 1 || i.RateHz > maxRateHz {
		return fmt.Errorf("its sample rate of %d Hz is outside the limits of 1 Hz to 10 MHz", i.RateHz)
	}
	return nil
}

// decoder returns some whole frames, which are valid until it is called again.
// room is where the caller wants them. The decoder may put them there, which saves a copy.
type decoder func(room []float64) ([]float64, error)

// Reader streams one file.
type Reader struct {
	Info
	next    decoder
	pending []float64
	read    int64
	err     error
	closers []func()
}

func ended(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// recoverDamage turns a panic into an error: the FLAC and MP3 libraries index past their tables on some damaged files.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the file is damaged (%v)", cause)
	}
}

// Read fills dst, whose length is a multiple of the channel count, with interleaved samples from −1 to 1.
// It returns the number of frames. At the end the error is io.EOF, or wraps [ErrTruncated].
func (r *Reader) Read(dst []float64) (frames int, err error) {
	defer recoverDamage(&err)
	filled := 0
	for filled < len(dst) && (len(r.pending) > 0 || r.err == nil) {
		if len(r.pending) == 0 {
			r.pending, r.err = r.next(dst[filled:])
		}
		n := copy(dst[filled:], r.pending)
		filled, r.pending = filled+n, r.pending[n:]
	}
	frames = filled / r.Channels
	r.read += int64(frames)
	switch {
	case filled == len(dst):
		return frames, nil
	case errors.Is(r.err, io.EOF) && r.read >= r.Frames:
		return frames, io.EOF
	case !ended(r.err):
		return frames, fmt.Errorf("after %.3f s: %w", float64(r.read)/float64(r.RateHz), r.err)
	case r.Frames < 0:
		return frames, fmt.Errorf("%w: it ends within a frame, after %d frames", ErrTruncated, r.read)
	}
	return frames, errShort(r.read, r.Frames, "frames")
}

// Close releases the file.
func (r *Reader) Close() {
	for _, release := range r.closers {
		release()
	}
}
