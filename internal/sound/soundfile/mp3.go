package soundfile

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/hajimehoshi/go-mp3"
)

// decoderDelay is the number of samples by which every MP3 decoder lags.
const decoderDelay = 529

// mp3Survey is what a walk through all of a file's frames finds. We cannot ask the decoders:
// the built-in one stops silently at what it cannot read, and ffmpeg takes a tag for damage.
type mp3Survey struct {
	first  mp3Header
	tag    xingTag
	frames int64   // those that hold sound
	runs   []int64 // how many of them in a row have one rate and number of channels
	// needsFFmpeg names what the built-in decoder would get wrong, or is empty.
	needsFFmpeg string
	end         error // io.EOF, or what is wrong after the last good frame
}

func surveyMP3(file *io.SectionReader) mp3Survey {
	var s mp3Survey
	var last mp3Header
	for frames := newMP3Frames(file); ; {
		h, frame, err := frames.next()
		if err != nil {
			s.end = err
			return s
		}
		tag, isTag := readXing(h, frame)
		if s.first == 0 {
			s.first, s.tag = h, tag
		}
		if isTag {
			continue
		}
		s.frames++
		if last == 0 || h.rateHz() != last.rateHz() || h.channels() != last.channels() {
			s.runs = append(s.runs, 0)
		}
		s.runs[len(s.runs)-1]++
		s.needsFFmpeg, last = cmp.Or(s.needsFFmpeg, whyFFmpegIsNeeded(h, frame, len(s.runs) > 1)), h
	}
}

func whyFFmpegIsNeeded(h mp3Header, frame []byte, mixed bool) string {
	switch {
	case mixed:
		return "an MP3 whose rate or channels change"
	case h.version() != mpeg1:
		return fmt.Sprintf("an MPEG-2 MP3, at %d Hz", h.rateHz())
	case h.intensityStereo():
		return "an MP3 with intensity stereo"
	}
	for _, g := range granules(h, frame) {
		if g.mixedBlocks() {
			return "an MP3 with mixed blocks"
		}
	}
	return ""
}

// span returns how many samples to skip, and how many then make up the original.
func (s mp3Survey) span() (skip, length int64) {
	length = s.frames * s.first.samples()
	if s.tag.delay >= 0 {
		skip = s.tag.delay + decoderDelay
		if s.frames == s.tag.frames { // with more, files were joined, and the tag describes only the first
			length -= max(0, s.tag.padding-decoderDelay)
		}
	}
	return skip, max(0, length-skip)
}

func openMP3(ctx context.Context, file *io.SectionReader) (*Reader, error) {
	s := surveyMP3(file)
	switch {
	case s.first == 0 && errors.Is(s.end, ErrTruncated):
		return nil, errNoSound
	case s.first == 0:
		return nil, errUnsupported{unknownFormat}
	case s.frames == 0:
		return nil, errNoSound
	case s.frames < s.tag.frames-1 && errors.Is(s.end, io.EOF): // some encoders count the tag's own frame
		s.end = errShort(s.frames, s.tag.frames, "MP3 frames")
	}
	frames := newMP3Frames(file)
	var runs []io.Reader
	for _, count := range s.runs {
		runs = append(runs, &mp3Sound{frames: frames, left: count, builtIn: s.needsFFmpeg == ""})
	}
	var r *Reader
	var err error
	if s.needsFFmpeg == "" {
		r, err = decodeMP3(runs[0], s.first)
	} else {
		r, err = ffmpeg{format: s.needsFFmpeg, demuxer: "mp3"}.openChain(ctx, runs, io.EOF)
	}
	if err != nil {
		return nil, err
	}
	skip, length := s.span()
	if len(s.runs) > 1 {
		length = -1
	}
	r.trim(skip, length, s.end)
	return r, nil
}

// trim drops the first frames, and those past a length unless that is −1. end takes the place of io.EOF.
func (r *Reader) trim(skip, length int64, end error) {
	next, channels, at := r.next, int64(r.Channels), -skip
	r.Frames = length
	r.next = func(room []float64) ([]float64, error) {
		samples, err := next(room)
		count := int64(len(samples)) / channels
		from, to := min(max(0, -at), count), count
		if length >= 0 {
			to = max(from, min(length-at, count))
		}
		at += count
		if errors.Is(err, io.EOF) {
			err = end
		}
		return samples[from*channels : to*channels], err
	}
}

// mp3Sound streams a number of frames, and nothing else.
type mp3Sound struct {
	frames    *mp3Frames
	left      int64
	builtIn   bool
	reservoir int // bytes of earlier frames that a frame can draw on
	pending   []byte
}

func (s *mp3Sound) Read(p []byte) (int, error) {
	for len(s.pending) == 0 {
		if s.left == 0 {
			return 0, io.EOF
		}
		h, frame, err := s.frames.next()
		if err != nil {
			return 0, err
		}
		if _, isTag := readXing(h, frame); isTag {
			continue
		}
		if s.builtIn {
			s.adjustFrame(h, frame)
		}
		s.left, s.pending = s.left-1, frame
	}
	n := copy(p, s.pending)
	s.pending = s.pending[n:]
	return n, nil
}

// headroomSteps of 1.5 dB make a factor of 2. Loud music decodes to over full scale, where the library's 16
// bits would clip.
const headroomSteps, headroom = 4, 2

// adjustFrame lowers a frame's level, or silences it if its data began before the file did. The library would
// play that as noise.
func (s *mp3Sound) adjustFrame(h mp3Header, frame []byte) {
	const reachBits, emphasisBits = 9, 3
	from, to := h.sideInfo()
	whole := bitField{frame[from:], 0, reachBits}.get() <= s.reservoir
	s.reservoir += len(frame) - to
	frame[3] &^= emphasisBits // ignored by decoders, but the library skips a frame with the reserved value
	for _, g := range granules(h, frame) {
		if whole {
			g.gain().set(max(0, g.gain().get()-headroomSteps))
		} else {
			g.whole().set(0)
		}
	}
}

func decodeMP3(sound io.Reader, h mp3Header) (*Reader, error) {
	decoder, err := mp3.NewDecoder(sound)
	if err != nil {
		return nil, fmt.Errorf("the file is damaged (%w)", err)
	}
	const frameBytes = 4 // the library gives 16-bit stereo, and doubles a mono file
	r := &Reader{Info: Info{RateHz: h.rateHz(), Channels: h.channels()}}
	raw, samples := make([]byte, frameBytes*4096), make([]float64, 0, 2*4096)
	r.next = func([]float64) ([]float64, error) {
		n, err := io.ReadFull(decoder, raw)
		if ended(err) {
			err = io.EOF
		}
		out := samples
		for at := 0; at < n/frameBytes*frameBytes; at += frameBytes / r.Channels {
			out = append(out, headroom*float64(int16(binary.LittleEndian.Uint16(raw[at:])))/32767)
		}
		return out, err
	}
	return r, nil
}
