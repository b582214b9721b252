package export

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"apzexplorer/model"
)

// warnDeg is the phase error above which an export gets a warning.
const warnDeg = 1

// Options chooses what to export.
type Options struct {
	Path  model.Path
	Force bool // write even what is unstable or past the target's limits
	// Both writes path A for the first channel and B for the second, in a format that has [Format.Channels].
	Both bool
	// Reverse turns an impulse response round in time, which undoes the design's phase.
	Reverse bool
}

// Result is an export and what the check found.
type Result struct {
	Data  []byte
	Notes []string // warnings, and what the export leaves out
	// The worst differences between the design and the filter that the target will run.
	PhaseErrorDeg, DelayErrorSamples float64
	// MagnitudeErrorDB is 0 for coefficients, whose rounding keeps the mirror. An impulse response has some.
	MagnitudeErrorDB float64
	// RoundedPoles are that filter's poles, each distinct one once.
	RoundedPoles []complex128
	// SignalToNoiseDB is what the target's own arithmetic leaves of white noise between ±0.1.
	// It is 0 where that is float64, or is not published.
	SignalToNoiseDB float64
}

// Refusal is an error that [Options.Force] overrides.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

// Export checks and writes one path, or both. With a [*Refusal], the result still holds the check's findings.
func (f Format) Export(d model.Design, opts Options) (Result, error) {
	if err := d.Validate(); err != nil {
		return Result{}, err
	}
	return f.export(d, opts, sync.OnceValue(func() string { return f.remedy(d, opts) }))
}

// export ends each refusal and warning with what remedy returns.
func (f Format) export(d model.Design, opts Options, remedy func() string) (Result, error) {
	j := &job{options: opts, format: f, rateHz: d.SampleRate, remedy: remedy}
	if err := j.takePaths(d); err != nil {
		return Result{}, err
	}
	j.noteOmissions(d)
	found, err := f.checkAll(j.channels, j.rateHz)
	if err != nil {
		return Result{}, fmt.Errorf("%w%s", err, remedy())
	}
	j.PhaseErrorDeg = found.phaseDeg
	j.DelayErrorSamples = found.delaySamples
	j.RoundedPoles = found.poles
	if !math.IsInf(found.noiseDB, 1) {
		j.SignalToNoiseDB = found.noiseDB
	}
	switch {
	case found.fault != "" && !opts.Force:
		return j.Result, &Refusal{found.fault + remedy()}
	case found.fault != "":
		j.note("Written by force: %s.", found.fault)
	case found.phaseDeg > warnDeg:
		j.note("Warning: rounding for %s moves the phase by up to %.3g°%s.", f.Name, found.phaseDeg, remedy())
	}
	if found.fault == "" && found.noiseDB < warnNoiseDB {
		j.note("Warning: %s%s.", f.noiseWords(found.noiseDB), remedy())
	}
	if err := f.write(j); err != nil {
		return j.Result, err
	}
	j.Data = j.out.Bytes()
	return j.Result, nil
}

// takePaths sorts the chosen paths into channels. Its errors are those that force cannot override.
func (j *job) takePaths(d model.Design) error {
	f, opts := j.format, j.options
	switch {
	case opts.Both && !f.Channels:
		return fmt.Errorf("%s has no channels, so it holds only one path%s", f.Name, j.remedy())
	case opts.Reverse && !f.Binary:
		return errors.New("only an impulse response can be reversed, since the reversed filter is not stable")
	case f.Binary && j.rateHz != math.Round(j.rateHz):
		return fmt.Errorf("a WAV file holds only whole sample rates, not %s Hz%s", plain(j.rateHz), j.remedy())
	}
	for _, path := range opts.paths() {
		if !d.Cascade(path).IsReal() && !f.complexOK {
			return fmt.Errorf("%s holds only real coefficients, and a complex pole without its conjugate makes them "+
				"complex%s", f.Name, j.remedy())
		}
		ch, err := f.split(d.Cascade(path))
		if err != nil {
			return fmt.Errorf("%w%s", err, j.remedy())
		}
		j.channels = append(j.channels, ch)
	}
	j.channel = j.channels[0]
	return nil
}

func (o Options) paths() []model.Path {
	if o.Both {
		return []model.Path{model.PathA, model.PathB}
	}
	return []model.Path{o.Path}
}
