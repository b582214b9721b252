package export

import (
	"errors"
	"fmt"
	"slices"

	"apzexplorer/model"
)

// warnDeg is the phase error above which an export gets a warning.
const warnDeg = 1

// Options chooses what to export.
type Options struct {
	Path  model.Path
	Force bool // write even what is unstable or past the target's limits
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
}

// Refusal is an error that [Options.Force] overrides.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

// Export checks and writes one path. With a [*Refusal], the result still holds the check's findings.
func (f Format) Export(d model.Design, opts Options) (Result, error) {
	if err := d.Validate(); err != nil {
		return Result{}, err
	}
	j := &job{rateHz: d.SampleRate, cascade: d.Cascade(opts.Path)}
	if !j.cascade.IsReal() && !f.complexOK {
		return Result{}, fmt.Errorf("%s holds only real coefficients, and a lone complex pole makes them complex; "+
			"add its conjugate, or use json, python or matlab", f.Name)
	}
	j.noteOmissions(d, opts.Path)
	found, err := f.check(j.cascade, j.rateHz)
	if err != nil {
		return Result{}, err
	}
	j.PhaseErrorDeg = found.phaseDeg
	j.DelayErrorSamples = found.delaySamples
	j.RoundedPoles = found.poles
	switch {
	case found.fault != "" && !opts.Force:
		return j.Result, &Refusal{found.fault + f.suggestion(j)}
	case found.fault != "":
		j.note("Written by force: %s.", found.fault)
	case found.phaseDeg > warnDeg:
		j.note("Warning: rounding for %s moves the phase by up to %.3g°%s.", f.Name, found.phaseDeg, f.suggestion(j))
	}
	j.force = opts.Force
	if err := f.write(j); err != nil {
		return j.Result, err
	}
	j.Data = j.out.Bytes()
	return j.Result, nil
}

// suggestion names a format that holds the cascade well, as a clause to end a sentence with.
func (f Format) suggestion(j *job) string {
	if j.cascade.Stability() != model.Stable {
		return "; no format mends that, so move the pole inside the circle"
	}
	for _, name := range slices.Concat(f.instead, []string{"sos", "json"}) {
		other, errLookup := Lookup(name)
		found, errCheck := other.check(j.cascade, j.rateHz)
		if errors.Join(errLookup, errCheck) == nil && found.fault == "" && found.phaseDeg <= warnDeg {
			return "; " + name + " would work"
		}
	}
	return "; the poles are too near the circle for any format"
}

func (j *job) noteOmissions(d model.Design, path model.Path) {
	other := model.PathB
	if path == model.PathB {
		other = model.PathA
	}
	if len(d.Cascade(other)) > 0 {
		j.note("This is path %s alone: the sections of path %s are left out.", path, other)
	}
	if d.Output != model.OutputA {
		j.note("The output %q, which combines the two paths, is left out.", d.Output)
	}
	if d.Sweep.On {
		j.note("The sweep and its feedback are left out: these are the sections at rest.")
	}
}
