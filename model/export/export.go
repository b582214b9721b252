package export

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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
	j, err := f.newJob(d, opts)
	if err != nil {
		return Result{}, err
	}
	j.noteOmissions(d)
	found, err := f.checkAll(j.channels, j.rateHz)
	if err != nil {
		return Result{}, err
	}
	j.PhaseErrorDeg = found.phaseDeg
	j.DelayErrorSamples = found.delaySamples
	j.RoundedPoles = found.poles
	if !math.IsInf(found.noiseDB, 1) {
		j.SignalToNoiseDB = found.noiseDB
	}
	switch {
	case found.fault != "" && !opts.Force:
		return j.Result, &Refusal{found.fault + f.suggestion(d, opts)}
	case found.fault != "":
		j.note("Written by force: %s.", found.fault)
	case found.phaseDeg > warnDeg:
		j.note("Warning: rounding for %s moves the phase by up to %.3g°%s.", f.Name, found.phaseDeg,
			f.suggestion(d, opts))
	}
	if found.fault == "" && found.noiseDB < warnNoiseDB {
		j.note("Warning: %s%s.", f.noiseWords(found.noiseDB), f.suggestion(d, opts))
	}
	if err := f.write(j); err != nil {
		return j.Result, err
	}
	j.Data = j.out.Bytes()
	return j.Result, nil
}

func (f Format) newJob(d model.Design, opts Options) (*job, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	switch {
	case opts.Both && !f.Channels:
		return nil, fmt.Errorf("%s has no channels, so export each path by itself; both fit in %s", f.Name,
			strings.Join(namesOf(func(f Format) bool { return f.Channels }), ", "))
	case opts.Reverse && !f.Binary:
		return nil, errors.New("only an impulse response can be reversed, since the reversed filter is not stable")
	}
	j := &job{options: opts, format: f, rateHz: d.SampleRate}
	for _, path := range opts.paths() {
		if !d.Cascade(path).IsReal() && !f.complexOK {
			return nil, fmt.Errorf("%s holds only real coefficients, and a lone complex pole makes them complex; "+
				"add its conjugate, or use json, python or matlab", f.Name)
		}
		ch, err := f.split(d.Cascade(path))
		if err != nil {
			return nil, fmt.Errorf("%w%s", err, f.suggestion(d, opts))
		}
		j.channels = append(j.channels, ch)
	}
	j.channel = j.channels[0]
	return j, nil
}

func (o Options) paths() []model.Path {
	if o.Both {
		return []model.Path{model.PathA, model.PathB}
	}
	return []model.Path{o.Path}
}

// suggestion names a format that holds the design well, as a clause to end a sentence with.
func (f Format) suggestion(d model.Design, opts Options) string {
	for _, path := range opts.paths() {
		if d.Cascade(path).Stability() != model.Stable {
			return "; no format mends that, so move the pole inside the circle"
		}
	}
	for _, name := range slices.Concat(f.instead, []string{"sos", "impulse", "json"}) {
		other, _ := Lookup(name) // the names are the table's own
		if name == "impulse" && model.Cascade(d.Sections).LineSamples() == 0 {
			continue // it is the nearest thing only for a delay
		}
		if (other.Channels || !opts.Both) && other.holds(d, opts) {
			return "; " + name + " would work"
		}
	}
	return "; the poles are too near the circle for any format"
}

func (f Format) holds(d model.Design, opts Options) bool {
	for _, path := range opts.paths() {
		ch, errSplit := f.split(d.Cascade(path))
		found, errCheck := f.check(ch.cascade, d.SampleRate)
		if errSplit != nil || errCheck != nil || found.fault != "" || found.phaseDeg > warnDeg ||
			found.noiseDB < warnNoiseDB {
			return false
		}
	}
	return true
}

func (j *job) noteOmissions(d model.Design) {
	path, other := j.options.Path, model.PathB
	if path == model.PathB {
		other = model.PathA
	}
	summedInTheAir := d.ReferenceB != nil
	switch {
	case j.options.Both:
		j.note("Path a is the first channel, the left, and path b is the second.")
	case len(d.Cascade(other)) > 0:
		j.note("This is path %s alone: the sections of path %s are left out.", path, other)
	}
	if d.Output != model.OutputA && !summedInTheAir && (!j.options.Both || d.Output != model.OutputSplit) {
		j.note("The output %q, which combines the two paths, is left out.", d.Output)
	}
	if d.Sweep.On {
		j.note("The sweep and its feedback are left out: these are the sections at rest.")
	}
}
