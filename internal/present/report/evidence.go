package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"apzexplorer/internal/analysis"
	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

func milliseconds(seconds float64) string { return numerals.Fixed(1000*seconds, 2) + " ms" }

// Evidence says, in a line for each loudspeaker, when it arrives, how loud it is, and where those figures come from.
func Evidence(d model.Design, e analysis.Evidence) (lines []string) {
	anyStates := slices.ContainsFunc(d.References(), func(ref *model.Reference) bool {
		return source(ref) != timeZeros[""]
	})
	for _, path := range d.Paths() {
		ref, one := d.ReferenceOf(path), e.Loudspeakers[path]
		level := numerals.Fixed(one.PassbandDB-ref.Provenance.MatchingGainDB, 1) + " dB"
		if ref.Provenance.Normalised {
			level += " (normalised)"
		}
		line := fmt.Sprintf("%s arrives at %s and plays at %s.", Name(d, path), milliseconds(one.ArrivalSeconds), level)
		if anyStates {
			line += " " + source(ref)
		}
		lines = append(lines, line)
	}
	if !anyStates {
		lines = append(lines, "The files do not state their timing reference, so it is taken to be the same for both.")
	}
	return lines
}

var timeZeros = map[model.Timing]string{
	"":                        "It does not state its timing reference.",
	model.TimingLoopback:      "It was timed against a loopback.",
	model.TimingAcoustic:      "It was timed against an acoustic reference.",
	model.TimingNone:          "It has no timing reference.",
	model.TimingPeak:          "Its peak was moved to a fixed time.",
	model.TimingMinimumPhase:  "Its phase is minimum phase.",
	model.TimingUnknownOffset: "Its timing offset is not known.",
}

func source(ref *model.Reference) string {
	if isCalculated(ref) {
		return "It is a calculated filter."
	}
	text := timeZeros[ref.Provenance.Timing]
	if offset := ref.Provenance.OffsetSeconds; offset != 0 {
		text += " Its stated timing offset of " + milliseconds(offset) + " is included."
	}
	return text
}

// isCalculated tells a recursive filter from a measurement. A short impulse response is held as a filter with no poles.
func isCalculated(ref *model.Reference) bool { return len(ref.Filter.Poles) > 0 }

// These follow a loudspeaker's name.
var (
	timingDoubts = map[model.Timing]string{
		model.TimingNone: "was measured with no timing reference, so it has no time of arrival and the delay means " +
			"nothing. Measure both again with a loopback or an acoustic timing reference.",
		model.TimingPeak: "seems to have had its peak moved to a fixed time, as REW does by default when it exports " +
			"a WAV. That loses the time of arrival, so the delay cannot be trusted. Export both again with REW's " +
			"option \"Place t=0 at sample\".",
		model.TimingMinimumPhase: "holds a minimum phase, which has no time of arrival, so the delay cannot be " +
			"trusted. Export it again with the measured phase.",
		model.TimingUnknownOffset: "mentions a timing offset that could not be read, so the delay may be wrong by " +
			"that much. Measure it again with no timing offset.",
	}
	contentDoubts = map[model.Content]string{
		model.ContentImpedance: "seems to be an impedance in ohms, and not a level in dB. " +
			"For a loudspeaker's sound, use the measurement that was made with a microphone.",
		model.ContentRecording: "seems to be a recording, and not an impulse response. " +
			"Export the impulse response from the program that made the measurement.",
	}
)

// ReferenceDoubts warns of references that are not what they should be, or whose phase is uncertain within the band.
func ReferenceDoubts(d model.Design) (doubts []note.Note) {
	for _, path := range d.Paths() {
		ref := d.ReferenceOf(path)
		if ref == nil {
			continue
		}
		if doubt, found := contentDoubts[ref.Provenance.Content]; found {
			doubts = append(doubts, note.Warningf("%s %s", Name(d, path), doubt))
		}
		if hz := measured.SparseFromHz(rowsInBand(ref)); hz > 0 {
			doubts = append(doubts, note.Warningf("the band reaches past %s, above which the phase of %s changes too "+
				"quickly to be followed with certainty. Lower the top of the band, or use a shorter window on the "+
				"impulse response. If it was exported as text, finer steps of frequency also help.",
				numerals.Hertz(hz), Name(d, path)))
		}
	}
	return doubts
}

// rowsInBand leaves out the noise beyond a loudspeaker's range, whose phase is always uncertain.
func rowsInBand(ref *model.Reference) []model.Reading {
	from := func(hz float64) int {
		return sort.Search(len(ref.Measured), func(i int) bool { return ref.Measured[i].FreqHz > hz })
	}
	return ref.Measured[max(0, from(ref.LowHz)-1):min(from(ref.HighHz)+1, len(ref.Measured))]
}

// PairDoubts lists the reasons why two references may not give a true alignment. A clean pair has none.
func PairDoubts(d model.Design, e analysis.Evidence) []note.Note {
	return slices.Concat(ReferenceDoubts(d), pairTimingDoubts(d, e), pairLevelDoubts(d, e))
}

func pairTimingDoubts(d model.Design, e analysis.Evidence) (doubts []note.Note) {
	const unlikelyGapSeconds, metresPerSecond = 0.1, 343
	refs, paths := d.References(), d.Paths()
	for _, path := range paths {
		doubt, found := timingDoubts[refs[path].Provenance.Timing]
		if found && refs[0].Provenance.Timing == refs[1].Provenance.Timing {
			return []note.Note{note.Warningf("each of %s %s", ReferenceNames(d), doubt)}
		} else if found {
			doubts = append(doubts, note.Warningf("%s %s", Name(d, path), doubt))
		}
	}
	if len(doubts) > 0 {
		return doubts
	}
	for _, path := range paths {
		ref, other := refs[path], refs[1-path]
		switch {
		case ref.Provenance.Timing == model.TimingAcoustic && other.Provenance.Timing != model.TimingAcoustic:
			doubts = append(doubts, note.Warningf("%s has an acoustic timing reference and %s does not, so their "+
				"times cannot be compared and the delay cannot be trusted. Measure both with the same timing "+
				"reference.", Name(d, path), Name(d, 1-path)))
		case isCalculated(ref) && len(other.Measured) > 0:
			doubts = append(doubts, note.Warningf("%s is a calculated filter, and %s is a measurement. Only the "+
				"measurement includes the time that sound takes to reach the microphone, so the delay may be "+
				"wrong by that much.", Name(d, path), Name(d, 1-path)))
		}
	}
	if gap := math.Abs(e.GapSeconds()); gap > unlikelyGapSeconds {
		doubts = append(doubts, note.Warningf("the two arrive %s apart, in which sound goes %.0f m. If they do not "+
			"stand that far apart, they were not measured with the same timing reference.", milliseconds(gap),
			gap*metresPerSecond))
	}
	if len(refs[0].Measured) > 0 && slices.Equal(refs[0].Measured, refs[1].Measured) {
		doubts = append(doubts, note.Warningf("both are the same measurement, so there is nothing to align. "+
			"Give another file, channel or set of columns for the second loudspeaker."))
	}
	return doubts
}

func pairLevelDoubts(d model.Design, e analysis.Evidence) []note.Note {
	const unlikelyGapDB, littleAtStakeDB = 20, 10
	refs := d.References()
	const normalised = "a file that is normalised to full scale has lost its level, so the true levels are not " +
		"known. %s Export both again without normalising."
	for _, path := range d.Paths() {
		gainDB := refs[path].Provenance.MatchingGainDB
		raised := fmt.Sprintf("%s was raised by %.1f dB to match, so the result holds only if the two play about "+
			"equally loud.", Name(d, path), gainDB)
		switch {
		case gainDB != 0 && (refs[0].Provenance.Normalised || refs[1].Provenance.Normalised):
			return []note.Note{note.Warningf(normalised, raised)}
		case gainDB != 0:
			return []note.Note{note.Warningf("the levels were %.0f dB apart, so they are not on one scale, as when "+
				"one is in dB SPL and the other in dBFS. %s", gainDB, raised)}
		}
	}
	switch gapDB := math.Abs(e.Loudspeakers[0].PassbandDB - e.Loudspeakers[1].PassbandDB); {
	case refs[0].Provenance.Normalised && refs[1].Provenance.Normalised:
		return []note.Note{note.Warningf(normalised, "The result holds only if the two play about equally loud.")}
	case gapDB > unlikelyGapDB:
		return []note.Note{note.Warningf("the levels are %.0f dB apart. Check that both were measured at the same "+
			"gain, since the levels decide at which frequencies the two are aligned.", gapDB)}
	case e.NearestDB > littleAtStakeDB:
		return []note.Note{note.Warningf("in this band the levels are always at least %.0f dB apart, so the sum "+
			"loss is small whatever the settings. Check the band, and that both were measured at the same gain.",
			e.NearestDB)}
	}
	return nil
}

// ShortSearch warns when the longest delay that may be used does not cover the gap in arrival.
// setting names what would raise it.
func ShortSearch(e analysis.Evidence, longestSeconds float64, setting string) []note.Note {
	gap := math.Abs(e.GapSeconds())
	if gap <= longestSeconds+e.CycleSeconds()/20 {
		return nil
	}
	return []note.Note{note.Warningf("the two arrive %s apart, and %s allows only %s, so they may be matched on "+
		"the wrong cycle.", milliseconds(gap), setting, milliseconds(longestSeconds))}
}

// wrongCycle warns of settings that add up well for a steady tone, while one loudspeaker is still late.
func wrongCycle(d model.Design, e analysis.Evidence) []note.Note {
	gap, paths := e.GapAfterSeconds(d), d.Paths()
	if math.Abs(gap) < 0.9*e.CycleSeconds() {
		return nil
	}
	if gap < 0 {
		slices.Reverse(paths)
	}
	return []note.Note{note.Warningf("with these settings %s still arrives %s after %s, which is %.1f cycles. "+
		"Steady tones may add up, but short sounds will not.", Name(d, paths[0]), milliseconds(math.Abs(gap)),
		Name(d, paths[1]), math.Abs(gap)/e.CycleSeconds())}
}
