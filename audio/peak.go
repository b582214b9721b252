package audio

import (
	"context"
	"fmt"
	"math"

	"apzexplorer/audio/internal/peak"
	"apzexplorer/internal/sound/soundfile"
	"apzexplorer/model"
)

const (
	maxPeakOrder = 16
	// leastGainDB is the smallest fall in the peak that is worth a filter.
	leastGainDB = 0.1
)

// PeakSearch asks for the all-pass that lowers a sound's sample peak the most, over all its channels and with its tail.
type PeakSearch struct {
	// Order is the highest that the result may have. A higher one never gives a worse result.
	Order int
	// MaxDelaySeconds limits the group delay at any frequency. No more than 100 ms of it is used.
	MaxDelaySeconds float64
	// Progress, if set, is called with the fraction done.
	Progress func(float64)
}

// Peaks are a whole sound's, in dB of full scale. The true peak is found at four times the rate.
type Peaks struct{ SampleDB, TrueDB float64 }

// Lowered is the search's answer. Its true peak is never higher than before.
type Lowered struct {
	// Design is at the sound's own rate. It has no sections if less than 0.1 dB could be gained.
	Design        model.Design
	Before, After Peaks
	// Dry and Filtered are one channel around the sound's worst peak, from about FromSeconds.
	Dry, Filtered []float64
	FromSeconds   float64
}

// String reports the result in a sentence.
func (l Lowered) String() string {
	if len(l.Design.Sections) == 0 {
		return fmt.Sprintf(
			"No all-pass was found that lowers the peak by %g dB without raising the true peak, "+
				"so no sections were added. "+
				"The sample peak is %.2f dBFS, and the true peak %.2f dBTP.", leastGainDB, l.Before.SampleDB,
			l.Before.TrueDB)
	}
	return fmt.Sprintf(
		"The peak is %.2f dB lower. Sample peak: %.2f dBFS before, %.2f after. True peak: %.2f dBTP before, "+
			"%.2f after.",
		l.Before.SampleDB-l.After.SampleDB, l.Before.SampleDB, l.After.SampleDB, l.Before.TrueDB, l.After.TrueDB)
}

// Check reports what Solve would refuse, without reading anything.
func (p PeakSearch) Check() error {
	switch {
	case p.Order < 1 || p.Order > maxPeakOrder:
		return fmt.Errorf("the order must be from 1 to the limit of %d, not %d", maxPeakOrder, p.Order)
	case !(p.MaxDelaySeconds > 0):
		return fmt.Errorf("the longest delay must be above 0, not %g ms", 1000*p.MaxDelaySeconds)
	}
	return nil
}

// Solve searches on a sound file, or with "-" on standard input. The same question always gets the same answer.
func (p PeakSearch) Solve(ctx context.Context, path string) (Lowered, error) {
	const readingShare = 0.2
	if err := p.Check(); err != nil {
		return Lowered{}, err
	}
	report := func(from, share float64) func(float64) {
		return func(done float64) {
			if p.Progress != nil {
				p.Progress(from + share*min(done, 1))
			}
		}
	}
	in, err := soundfile.Open(ctx, path)
	if err != nil {
		return Lowered{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	defer in.Close()
	spool, err := peak.NewSpool(ctx, in, report(0, readingShare))
	if err != nil {
		return Lowered{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	defer spool.Close()
	found, err := spool.Lower(ctx, p.Order, p.MaxDelaySeconds, report(readingShare, 1-readingShare))
	if err != nil {
		return Lowered{}, fmt.Errorf("cannot lower the peak of %s: %w", path, err)
	}
	inDB := func(l peak.Levels) Peaks { return Peaks{20 * math.Log10(l.Sample), 20 * math.Log10(l.True)} }
	l := Lowered{
		Design: model.New(spool.RateHz, found.Cascade...), Before: inDB(found.Before), After: inDB(found.After),
		Dry: found.Dry, Filtered: found.Filtered, FromSeconds: found.FromSeconds,
	}
	if l.Before.SampleDB-l.After.SampleDB < leastGainDB {
		l.Design.Sections, l.After, l.Filtered = nil, l.Before, l.Dry
	}
	return l, l.Design.Validate()
}
