package model

import (
	"cmp"
	"fmt"
)

// Provenance is what a measurement's file says or shows about how it was made. It is saved with the design, since
// it decides whether two measurements can be compared. The zero value means that nothing is known.
type Provenance struct {
	Timing Timing
	// OffsetSeconds is a timing offset that the file stated. It has already been added to the phase, as a delay.
	OffsetSeconds float64
	// Normalised is set when the file was scaled to a full-scale peak, so that its true level is lost.
	Normalised bool
	// MatchingGainDB is a gain that was added to match another reference, whose level was not on the same scale.
	MatchingGainDB float64
	Content        Content
}

// Timing says what a measurement's time zero is. The empty value means that the file does not say.
type Timing string

// The kinds of time zero. Only the first two keep the time of arrival.
const (
	TimingLoopback      Timing = "loopback"       // when the signal left the sound card
	TimingAcoustic      Timing = "acoustic"       // when the sound of a reference loudspeaker arrived
	TimingNone          Timing = "none"           // it was measured with no timing reference
	TimingPeak          Timing = "peak"           // the export moved the peak to a fixed time
	TimingMinimumPhase  Timing = "minimum-phase"  // the phase was computed from the level
	TimingUnknownOffset Timing = "unknown-offset" // the file mentions a timing offset that could not be read
)

// Content says what a file seems to hold, when that is not a response. The empty value means a response.
type Content string

// What is mistaken for a response.
const (
	ContentImpedance Content = "impedance" // ohms
	ContentRecording Content = "recording" // a sound that does not die away as an impulse response does
)

var (
	timingNames = []string{
		"", string(TimingLoopback), string(TimingAcoustic), string(TimingNone), string(TimingPeak),
		string(TimingMinimumPhase), string(TimingUnknownOffset),
	}
	contentNames = []string{"", string(ContentImpedance), string(ContentRecording)}
)

func (p Provenance) validate() error {
	_, timingErr := choose("timing", string(p.Timing), timingNames)
	_, contentErr := choose("content", string(p.Content), contentNames)
	err := cmp.Or(timingErr, contentErr, within("the timing offset in seconds", p.OffsetSeconds, -1e3, 1e3),
		within("the matching gain in dB", p.MatchingGainDB, -1e3, 1e3))
	if err != nil {
		return fmt.Errorf("provenance: %w", err)
	}
	return nil
}
