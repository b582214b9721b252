package formats

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// NotAllPassError says how far from flat a filter is. Such a filter can still be a [Reference].
type NotAllPassError struct{ LowestDB, HighestDB float64 }

func (e *NotAllPassError) Error() string {
	return fmt.Sprintf(
		"this filter is not all-pass: its magnitude runs from %+.3f to %+.3f dB, so it is %.3g dB from flat",
		e.LowestDB, e.HighestDB, e.HighestDB-e.LowestDB)
}

// A filter counts as all-pass if it is flat within flatTolerance, or if rounding to the digits given could cause the
// difference. That allowance is at most maxRoundingTolerance.
const (
	flatTolerance        = 1e-4 // 0.001 dB
	maxRoundingTolerance = 0.06 // 0.5 dB
)

// ErrMeasurement is what [AllPass] returns for a text that only [Reference] can take.
var ErrMeasurement = errors.New("this is a measurement, not the coefficients of an all-pass")

// SuitsReference reports whether an error of [AllPass] means only that the text must be read by [Reference].
func SuitsReference(err error) bool {
	return errors.Is(err, ErrMeasurement) || errors.As(err, new(*NotAllPassError))
}

// AllPass reads coefficient text into a design. Two channels that differ become paths A and B.
// A filter that is not all-pass is never changed into one: it gives a [*NotAllPassError].
func AllPass(data []byte, opts Options) (d model.Design, notes []note.Note, err error) {
	source, err := text.Borrow(data)
	if err != nil {
		return d, nil, err
	}
	format, err := recognise(source, opts)
	if err != nil {
		return d, nil, err
	}
	if format.measure != nil {
		return d, nil, ErrMeasurement
	}
	l := stageList{Options: opts}
	paths, err := l.read(format, data)
	if err != nil {
		return d, nil, err
	}
	if l.skippedNonAllPass && !slices.ContainsFunc(l.stages, func(s stage) bool { return len(s.b) > 1 }) {
		return d, nil, equaliserError(data, opts)
	}
	d = model.New(l.rateHz())
	if len(paths) == 2 {
		d.Output = model.OutputSplit
	}
	for path, stages := range paths {
		cascade, err := l.cascade(stages)
		if err != nil {
			return model.Design{}, l.allNotes(), err
		}
		for _, s := range cascade {
			s.Path = model.Path(path)
			d.Sections = append(d.Sections, s)
		}
	}
	if s := d.Heard().Stability(); s != model.Stable {
		l.notes.Warn("the filter is %s. If it should not be, check the sign of a1 and a2, "+
			"and the number of digits.", s)
	}
	return d, l.allNotes(), d.Validate()
}

// equaliserError is the error for an equaliser's settings that hold no all-pass.
func equaliserError(data []byte, opts Options) error {
	ref, _, err := Reference(data, "", opts)
	if err != nil {
		return fmt.Errorf("the text holds no all-pass, and as a reference: %w", err)
	}
	return levelRange(ref.Filter, model.Grid(1e-5, math.Pi, 256, true, ref.Filter.Poles))
}

func levelRange(f model.Filter, grid []float64) *NotAllPassError {
	span := NotAllPassError{math.Inf(1), math.Inf(-1)}
	for _, w := range grid {
		level := f.At(w).MagnitudeDB()
		span = NotAllPassError{min(span.LowestDB, level), max(span.HighestDB, level)}
	}
	return &span
}

func (l *stageList) cascade(stages []stage) (model.Cascade, error) {
	var exact model.Cascade
	for _, s := range stages {
		if s.section != nil {
			exact = append(exact, *s.section)
		}
	}
	parts := factor(slices.DeleteFunc(slices.Clone(stages), func(s stage) bool { return s.section != nil }))
	if !hasFiniteRoots(combine(parts, 1)) {
		return nil, errCannotFactor
	}
	cascade, gain, err := allPassOf(parts, l.gain.Value)
	if err != nil {
		return nil, err
	}
	cascade = append(cascade, exact...).Folded()
	if level := 20 * math.Log10(math.Abs(gain)); math.Abs(level) > 0.01 {
		l.notes.Warn("the magnitude is flat at %+.4g dB, not at 0 dB. That gain was left out.", level)
	}
	if gain < 0 && len(cascade) == 0 {
		cascade = model.Cascade{model.NewDelay(0, 0)}
	}
	if gain < 0 {
		cascade = cascade.Negated()
	}
	l.warnOfRounding(parts, model.New(l.rateHz()))
	return cascade, nil
}

// allPassOf takes the stages that are all-pass by themselves as they are, and judges the others
// together, since a tool may pair zeros with poles as it likes. It returns the gain that is left over.
func allPassOf(stages []factored, gain float64) (model.Cascade, float64, error) {
	var cascade model.Cascade
	var others []factored
	for _, s := range stages {
		if s.sign == 0 {
			others = append(others, s)
			continue
		}
		part := model.FromPoles(append(s.Poles, make([]complex128, len(s.b)-len(s.a))...))
		if len(part) == 0 {
			gain *= s.sign
		} else if s.sign < 0 {
			part = part.Negated()
		}
		cascade = append(cascade, part...)
	}
	f := combine(others, gain)
	part := model.FromPoles(append(f.Poles, make([]complex128, max(0, f.Delay+len(f.Zeros)-len(f.Poles)))...))
	grid := model.Grid(1e-5, math.Pi, 256, true, slices.Concat(f.Poles, f.Zeros))
	ratios, allowed := make([]complex128, len(grid)), make([]float64, len(grid))
	mostExact := 0
	for i, w := range grid {
		ratios[i] = f.At(w).Value() / part.At(w).Value()
		numerator, denominator := roundingErrorAt(others, w)
		allowed[i] = flatTolerance + min(2*(numerator+denominator), maxRoundingTolerance)
		if allowed[i] < allowed[mostExact] {
			mostExact = i
		}
	}
	gain = real(ratios[mostExact])
	for i, ratio := range ratios {
		if !(cmplx.Abs(ratio/complex(gain, 0)-1) <= allowed[i]+allowed[mostExact]) {
			return nil, 0, levelRange(f, grid)
		}
	}
	return append(cascade, part...), gain, nil
}

// warnOfRounding warns when too few digits were given to locate the poles.
func (l *stageList) warnOfRounding(stages []factored, d model.Design) {
	var poles []complex128
	for _, s := range stages {
		poles = append(poles, s.Poles...)
	}
	worst, where := 0.0, 0.0
	for _, w := range model.Grid(1e-5, math.Pi, 64, true, poles) {
		if _, denominator := roundingErrorAt(stages, w); denominator > worst {
			worst, where = denominator, w
		}
	}
	if deg := 2 * worst * 180 / math.Pi; deg > 1 {
		size := "any amount"
		if deg < 180 {
			size = fmt.Sprintf("up to %.0f°", deg)
		}
		l.notes.Warn("there are too few digits to locate the poles: near %.4g Hz the phase may be off by %s. "+
			"Give sections with more digits (MATLAB: format long; NumPy: np.set_printoptions(precision=17)).",
			d.Hz(where), size)
	}
}
