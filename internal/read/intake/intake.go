// Package intake turns any file that can be a reference into one, for the window and the command line alike.
package intake

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/sound/soundfile"
	"apzexplorer/internal/text"
	"apzexplorer/model"
	"apzexplorer/model/parse"
)

// MaxBytes is the most that need be read of a file. A text has the lower limit of [parse.MaxMeasurementBytes].
// A sound is limited by its samples, and this holds that many in 32 channels of 32 bits, with their header.
const MaxBytes = 32*4*measured.MaxImpulseSamples + 1<<20

// File is a file's content, and the choices with which it is read.
type File struct {
	Name    string
	Data    []byte
	Options parse.Options
}

// Doubt is a file that could not be read as it is, and may be with other choices.
type Doubt struct {
	File
	Cause       error
	AsReference bool
	// Retry goes on with the import, given the file with those choices.
	Retry func(File)
}

// IsSound reports whether the file is anything but text.
func (f File) IsSound() bool {
	_, err := text.Decode(f.Data[:min(len(f.Data), 4096)])
	return err != nil
}

// IsImpulse reports whether the file is an impulse response, and so has a window.
func (f File) IsImpulse() bool {
	if f.IsSound() {
		return true
	}
	source, err := text.Borrow(f.Data)
	return err == nil && measured.IsImpulse(source)
}

// Reference reads an impulse response in a sound file, a design's reference, or any text that package parse does.
func (f File) Reference(ctx context.Context) (*model.Reference, []string, error) {
	if f.IsSound() {
		return f.impulse(ctx)
	}
	if d, err := model.Decode(f.Data); err == nil && d.Reference != nil {
		return d.Reference, []string{"Read as a design, whose reference is taken."}, nil
	}
	return parse.Reference(f.Data, f.Name, f.Options)
}

func (f File) impulse(ctx context.Context) (*model.Reference, []string, error) {
	file, err := soundfile.OpenStream(ctx, bytes.NewReader(f.Data))
	if err != nil {
		return nil, nil, fmt.Errorf("it is not text, and as a sound file: %w", err)
	}
	defer file.Close()
	samples, err := f.channel(ctx, file)
	if err != nil {
		return nil, nil, err
	}
	h := measured.Impulse{Samples: samples, RateHz: float64(file.RateHz)}
	result, err := h.Read(measured.Options{WindowSeconds: f.Options.WindowSeconds})
	if err != nil {
		return nil, nil, err
	}
	ref, err := result.Reference(cmp.Or(f.Options.RateHz, h.RateHz))
	if err != nil {
		return nil, nil, err
	}
	ref.Name = f.Name
	summary := fmt.Sprintf("Read as %s. A sound file has no time zero, so its first sample is taken for that.",
		result.What)
	return ref, append([]string{summary}, result.Notes...), nil
}

// channel reads the one that was asked for. With none asked for, they must all be the same.
func (f File) channel(ctx context.Context, file *soundfile.Reader) ([]float64, error) {
	index, err := measured.ChannelIndex(f.Options.Channel, file.Channels)
	if err != nil {
		return nil, err
	}
	var samples []float64
	block := make([]float64, 1024*file.Channels)
	for len(samples) <= measured.MaxImpulseSamples && ctx.Err() == nil {
		frames, err := file.Read(block)
		for i, v := range block[:frames*file.Channels] {
			if i%file.Channels == index {
				samples = append(samples, v)
			} else if f.Options.Channel == "" && v != samples[len(samples)-1] {
				return nil, fmt.Errorf("its %d channels differ; choose one with --channel", file.Channels)
			}
		}
		if errors.Is(err, io.EOF) {
			return samples, nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, cmp.Or(ctx.Err(), measured.ErrLongImpulse)
}
