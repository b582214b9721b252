package export

import (
	"fmt"
	"math"
	"slices"

	"apzexplorer/model"
)

// Rounding gets a warning when it moves the phase by more than warnPhaseDeg, unless it stays within these limits,
// which are well below what anyone hears.
const (
	harmlessLevelDB = 0.1 // in the sum of two loudspeakers
	// For one all-pass by itself, at an audio rate:
	harmlessPhaseDeg     = 5
	harmlessDelaySeconds = 0.0005
	highestAudioRateHz   = 384000
)

// describeRounding says what the rounding does to the design's output, and whether that calls for a warning.
func (j *job) describeRounding(d model.Design) (effect string, matters bool) {
	large := j.PhaseErrorDeg > warnPhaseDeg
	isSum := d.Output == model.OutputSum || d.Output == model.OutputDifference
	switch references := len(d.References()); {
	case isSum && references > 1:
		levelDB, _ := j.changeOfOutput(d)
		return "Rounding changes the sum of the loudspeakers by " + atMost(levelDB, "dB") + ".",
			large && levelDB > harmlessLevelDB
	case isSum:
		levelDB, residue := j.changeOfOutput(d)
		return fmt.Sprintf("Rounding changes the level of the %s by %s. Where the two paths should cancel, "+
			"what it can leave is at least %.0f dB down.", d.Output, atMost(levelDB, "dB"),
			math.Floor(-20*math.Log10(max(residue, 1e-15)))), large
	default:
		seconds := j.DelayErrorSamples / j.rateHz
		harmless := d.Output == model.OutputA && references == 0 && j.rateHz <= highestAudioRateHz &&
			j.PhaseErrorDeg <= harmlessPhaseDeg && seconds <= harmlessDelaySeconds
		return "Rounding changes no frequency's level, and changes the delay by " + atMost(1000*seconds, "ms") + ".",
			large && !harmless
	}
}

func atMost(value float64, unit string) string {
	if value < 0.001 {
		return "under 0.001 " + unit
	}
	return fmt.Sprintf("up to %.*f %s", max(0, 1-int(math.Floor(math.Log10(value)))), value, unit)
}

// changeOfOutput compares the output's level before and after rounding. levelDB leaves out the depths of notches, where
// any change is large in decibels. residue is the largest change of gain anywhere, as a share of the highest gain.
func (j *job) changeOfOutput(d model.Design) (levelDB, residue float64) {
	const notchDepth = 0.1 // of the highest gain
	d.Sweep.On = false
	rounded := j.withRoundedPaths(d)
	low, high := 1e-7, math.Pi
	for _, ref := range d.References() {
		if rows := ref.Measured; len(rows) > 0 {
			low, high = max(low, d.Omega(rows[0].FreqHz)), min(high, d.Omega(rows[len(rows)-1].FreqHz))
		}
	}
	var before, after []float64
	for _, omega := range model.Grid(min(low, high/2), high, 400, true, j.RoundedPoles) {
		before, after = append(before, d.TogetherAt(omega).Gain), append(after, rounded.TogetherAt(omega).Gain)
	}
	highest := max(slices.Max(before), 1e-15)
	for i := range before {
		ratio := max(after[i], notchDepth*highest) / max(before[i], notchDepth*highest)
		levelDB = max(levelDB, math.Abs(20*math.Log10(ratio)))
		residue = max(residue, math.Abs(after[i]-before[i])/highest)
	}
	return levelDB, residue
}

// withRoundedPaths replaces the exported paths by what the target will run.
func (j *job) withRoundedPaths(d model.Design) model.Design {
	paths := j.options.paths()
	d.Sections = slices.DeleteFunc(slices.Clone(d.Sections), func(s model.Section) bool {
		return slices.Contains(paths, s.Path)
	})
	for i, ch := range j.channels {
		sections, _ := j.format.rounded(ch.cascade) // the check has already done this without an error
		if ch.cascade.Inverted() {
			sections = append(sections, inversion)
		}
		for _, line := range ch.lines {
			if j.format.round != nil {
				line = model.NewDelay(line.Samples, j.format.round(real(line.Pole)))
			}
			sections = append(sections, line)
		}
		for _, s := range sections {
			s.Path = paths[i]
			d.Sections = append(d.Sections, s)
		}
	}
	return d
}
