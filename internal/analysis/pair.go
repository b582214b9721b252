package analysis

import (
	"fmt"
	"math"
	"slices"

	"apzexplorer/model"
)

// Evidence is what an alignment rests on: the measurements of a design's loudspeakers, over their band.
// It does not depend on the design's sections.
type Evidence struct {
	LowHz, HighHz float64
	// Loudspeakers has an entry for each path.
	Loudspeakers []Loudspeaker
	// NearestDB is the least difference in level between the two, anywhere in the band.
	NearestDB float64
}

// Loudspeaker is the evidence of one path's reference.
type Loudspeaker struct {
	// ArrivalSeconds is when its sound within the band arrives, its own filters' delay included.
	ArrivalSeconds float64
	// PassbandDB is the level of its loudest octave.
	PassbandDB float64
}

// IsPair reports whether a design has a loudspeaker, that is a reference, on each of its two paths.
func IsPair(d model.Design) bool { return len(d.References()) == 2 }

// Weigh looks at the references of a pair. It takes some milliseconds.
func Weigh(d model.Design) Evidence {
	refs := d.References()
	e := Evidence{HighHz: min(refs[0].HighHz, d.SampleRate/2)}
	e.LowHz = min(max(refs[0].LowHz, e.HighHz/1e4), 0.999*e.HighHz)
	for _, ref := range refs {
		e.Loudspeakers = append(e.Loudspeakers, Loudspeaker{ArrivalSeconds(ref, e.LowHz, e.HighHz), passbandDB(ref)})
	}
	_, gapsDB, _ := levelGapsDB(refs[0], refs[1], e.LowHz, e.HighHz)
	e.NearestDB = slices.Min(gapsDB)
	return e
}

// GapSeconds is how much later the first loudspeaker's sound arrives than the second's.
func (e Evidence) GapSeconds() float64 {
	return e.Loudspeakers[0].ArrivalSeconds - e.Loudspeakers[1].ArrivalSeconds
}

// GapAfterSeconds is [Evidence.GapSeconds] once each has gone through its path. It is quick enough to follow a drag.
func (e Evidence) GapAfterSeconds(d model.Design) float64 {
	paths := d.Paths()
	return e.GapSeconds() + pathDelaySeconds(d, paths[0], e.LowHz, e.HighHz) -
		pathDelaySeconds(d, paths[1], e.LowHz, e.HighHz)
}

// CycleSeconds is one cycle at the middle of the band.
func (e Evidence) CycleSeconds() float64 { return 1 / math.Sqrt(e.LowHz*e.HighHz) }

// SearchSeconds is a longest delay, in whole milliseconds, that covers the gap in arrival with a cycle to spare.
// It is never below leastSeconds.
func (e Evidence) SearchSeconds(leastSeconds, rateHz float64) float64 {
	mostSeconds := min(1, model.MaxDelaySamples/rateHz)
	needed := math.Abs(e.GapSeconds()) + min(e.CycleSeconds(), leastSeconds/2)
	return max(leastSeconds, min(math.Ceil(1000*needed)/1000, mostSeconds))
}

// CheckLevels refuses a band in which one loudspeaker is so much the louder that every setting scores alike.
func (e Evidence) CheckLevels() error {
	const mostDB = 20 // the sum then changes by under 1 dB
	if e.NearestDB > mostDB {
		return fmt.Errorf("from %g to %g Hz the two are never nearer in level than %.0f dB, so no setting changes "+
			"their sum much; choose a band in which both play, or check that both were measured at the same gain",
			e.LowHz, e.HighHz, e.NearestDB)
	}
	return nil
}

// MatchLevels brings the quieter of a pair up to the louder, where the files' own levels cannot be compared: when they
// are further apart than two loudspeakers of one system ever are, as dB SPL and dBFS are, or when a file was
// normalised. The gain is kept in the reference's provenance, and is worked out afresh each time.
func MatchLevels(d model.Design) model.Design {
	const unlikeScalesDB, nearEnoughDB = 30, 6
	var levelsDB []float64
	normalised := false
	for _, ref := range d.References() {
		levelsDB = append(levelsDB, passbandDB(ref)-ref.Provenance.MatchingGainDB)
		normalised = normalised || ref.Provenance.Normalised
	}
	loudestDB := slices.Max(levelsDB)
	gapDB := loudestDB - slices.Min(levelsDB)
	for _, path := range d.Paths() {
		gainDB := 0.0
		if gapDB > unlikeScalesDB || normalised && gapDB > nearEnoughDB {
			gainDB = math.Round(10*(loudestDB-levelsDB[path])) / 10
		}
		d = d.WithReference(path, withMatchingGain(d.ReferenceOf(path), gainDB))
	}
	return d
}

// WithBand gives all of a design's references a band.
func WithBand(d model.Design, lowHz, highHz float64) model.Design {
	for _, path := range d.Paths() {
		if ref := d.ReferenceOf(path); ref != nil {
			changed := *ref
			changed.LowHz, changed.HighHz = lowHz, highHz
			d = d.WithReference(path, &changed)
		}
	}
	return d
}

// WithSharedBand gives a pair the band of [SharedBand].
func WithSharedBand(d model.Design) (model.Design, error) {
	refs := d.References()
	lowHz, highHz, _, err := SharedBand(refs[0], refs[1], d.SampleRate)
	if err != nil {
		return d, err
	}
	return WithBand(d, lowHz, highHz), nil
}
