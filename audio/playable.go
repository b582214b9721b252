// Package audio makes a design heard: live through an [Engine], into a file with [Render],
// and as waveforms with [Preview]. It knows no sound device; package speaker does.
package audio

import (
	"errors"
	"fmt"

	"apzexplorer/model"
)

// The design rates at which sound plays.
const (
	minRateHz = 8000
	maxRateHz = 384000
)

// Why a design cannot be heard.
var (
	errUnstable = errors.New("a pole is outside the unit circle, so the filter is unstable")
	errMarginal = errors.New("a pole is on the unit circle, so the filter is not stable")
	errComplex  = errors.New("a lone complex pole would make the sound complex")
)

// Playable says why a design cannot be played live, or returns nil.
func Playable(d model.Design) error {
	if err := runnable(d); err != nil {
		return err
	}
	if d.SampleRate < minRateHz || d.SampleRate > maxRateHz {
		return fmt.Errorf("sound plays at sample rates from 8 to 384 kHz, not at %.10g Hz", d.SampleRate)
	}
	return nil
}

func runnable(d model.Design) error {
	switch heard := d.Heard(); {
	case heard.Stability() == model.Unstable:
		return errUnstable
	case heard.Stability() == model.Marginal:
		return errMarginal
	case !heard.IsReal():
		return errComplex
	}
	d.Reference, d.ReferenceB = nil, nil // they have no say in it, and are slow to check
	return d.Validate()
}

// paths returns the cascades that are heard. B is empty unless the output uses it, so it may hold anything.
func paths(d model.Design) (a, b model.Cascade) {
	if d.Output != model.OutputA {
		b = d.Cascade(model.PathB)
	}
	return d.Cascade(model.PathA), b
}
