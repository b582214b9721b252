// Package soundfile streams sound from WAV, FLAC and MP3 files, and from anything else through
// ffmpeg. It writes WAV.
package soundfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// Limits that a header must keep to before anything is allocated for it.
const (
	maxChannels = 1024
	maxRateHz   = 10_000_000
)

// ErrTruncated marks a file that ends before its header says.
var ErrTruncated = errors.New("the file is truncated")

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

// Reader streams one file.
type Reader struct {
	Info
	// next decodes some whole frames. The samples are valid until it is called again.
	next    func() ([]float64, error)
	pending []float64
	read    int64
	err     error
	closers []func()
}

// errUnsupported sends a file on to ffmpeg.
type errUnsupported struct{ format string }

func (e errUnsupported) Error() string { return e.format }

// Open opens a file, or standard input for "-". Errors do not repeat the path.
func Open(ctx context.Context, path string) (*Reader, error) {
	file, size := os.Stdin, int64(-1)
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	if stat, err := file.Stat(); err == nil && stat.Mode().IsRegular() {
		size = stat.Size()
	}
	// What our own readers consume before they give up is kept, since a pipe cannot be read twice.
	seen := &recorder{on: size < 0 || path == "-"}
	r, err := Decode(io.TeeReader(file, seen), size)
	if unsupported := (errUnsupported{}); errors.As(err, &unsupported) {
		var input io.Reader
		if seen.on {
			input = io.MultiReader(&seen.Buffer, file)
		}
		r, err = openFFmpeg(ctx, path, input, unsupported.format)
	}
	if seen.on = false; err != nil {
		_ = file.Close()
		return nil, err
	}
	r.closers = append(r.closers, func() { _ = file.Close() })
	return r, nil
}

type recorder struct {
	bytes.Buffer
	on bool
}

func (r *recorder) Write(p []byte) (int, error) {
	if !r.on {
		return len(p), nil
	}
	return r.Buffer.Write(p)
}

// Decode reads WAV, FLAC or MP3, by content. size is the stream's length in bytes, or −1.
func Decode(stream io.Reader, size int64) (r *Reader, err error) {
	defer recoverDamage(&err)
	in := bufio.NewReaderSize(stream, 1<<16)
	head, err := in.Peek(12)
	for len(head) == 12 && string(head[:3]) == "ID3" { // a tag, whose size is in seven-bit bytes
		_, _ = in.Discard(10 + int(head[6])<<21 + int(head[7])<<14 + int(head[8])<<7 + int(head[9]) + 10*int(head[5]>>4&1))
		head, err = in.Peek(12)
	}
	switch {
	case len(head) < 12 && errors.Is(err, io.EOF):
		return nil, errors.New("it is empty, or too short to be a sound file")
	case err != nil:
		return nil, err
	case string(head[8:]) == "WAVE":
		r, err = openWAV(in, size)
	case string(head[:4]) == "fLaC":
		r, err = openFLAC(in)
	case head[0] == 0xff && head[1]&0xf6 == 0xf2:
		r, err = openMP3(in)
	default:
		err = errUnsupported{formatName(head)}
	}
	if err != nil {
		return nil, err
	}
	return r, r.validate()
}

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
			r.pending, r.err = r.next()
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
	case !errors.Is(r.err, io.EOF) && !errors.Is(r.err, io.ErrUnexpectedEOF):
		return frames, fmt.Errorf("after %.3f s: %w", float64(r.read)/float64(r.RateHz), r.err)
	case r.Frames < 0:
		return frames, fmt.Errorf("%w: it ends within a frame, after %d frames", ErrTruncated, r.read)
	}
	return frames, fmt.Errorf("%w: it has %d of the %d frames that its header promises", ErrTruncated, r.read, r.Frames)
}

// Close releases the file.
func (r *Reader) Close() {
	for _, release := range r.closers {
		release()
	}
}
