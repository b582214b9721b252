package soundfile

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/mewkiz/flac"
)

func openFLAC(in io.Reader) (*Reader, error) {
	stream, err := flac.New(in)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("%w: it ends before the sound begins", ErrTruncated)
	} else if err != nil {
		return nil, fmt.Errorf("its FLAC header is damaged: %w", err)
	}
	header := stream.Info
	if header.BitsPerSample > 24 {
		return nil, errUnsupported{"a 32-bit FLAC"}
	}
	r := &Reader{Info: Info{RateHz: int(header.SampleRate), Channels: int(header.NChannels), Frames: int64(header.NSamples)}}
	if r.Frames == 0 {
		r.Frames = -1
	}
	scale, decoded := math.Ldexp(1, 1-int(header.BitsPerSample)), int64(0)
	var samples []float64
	r.next = func() ([]float64, error) {
		if decoded == r.Frames {
			return nil, io.EOF // a tag may follow the last frame
		}
		frame, err := stream.ParseNext()
		if err != nil {
			return nil, err
		}
		if len(frame.Subframes) != r.Channels {
			return nil, errors.New("the number of channels changes")
		}
		samples, decoded = samples[:0], decoded+int64(frame.BlockSize)
		for i := range int(frame.BlockSize) {
			for _, channel := range frame.Subframes {
				samples = append(samples, float64(channel.Samples[i])*scale)
			}
		}
		return samples, nil
	}
	return r, nil
}
