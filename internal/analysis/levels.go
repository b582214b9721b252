package analysis

import (
	"errors"
	"math"
	"slices"

	"apzexplorer/model"
)

const levelPoints = 600

// responseAt leaves out the smoothing, which is slow and changes only the delay.
func responseAt(ref *model.Reference, hz float64) model.Point {
	unsmoothed := *ref
	unsmoothed.SmoothingOctaves = 0
	return unsmoothed.At(2*math.Pi*hz/ref.SampleRate, ref.SampleRate)
}

// smoothedPowers returns a grid that is even in pitch, and the mean power within some octaves around each point.
func smoothedPowers(ref *model.Reference, lowHz, highHz, octaves float64) (gridHz, powers []float64) {
	gridHz = model.Grid(lowHz, highHz, levelPoints, true, nil)
	reach := int(min(levelPoints*octaves/2/math.Log2(highHz/lowHz), levelPoints/8))
	powers = make([]float64, levelPoints)
	for i, hz := range gridHz {
		gain := responseAt(ref, hz).Gain
		for j := max(0, i-reach); j <= min(i+reach, levelPoints-1); j++ {
			neighbours := min(j+reach, levelPoints-1) - max(0, j-reach) + 1
			powers[j] += gain * gain / float64(neighbours)
		}
	}
	return gridHz, powers
}

func powerDB(power float64) float64 { return model.Point{Gain: math.Sqrt(power)}.MagnitudeDB() }

// passbandDB is the level of a reference's loudest audible octave.
func passbandDB(ref *model.Reference) float64 {
	low, high := ref.Range()
	if max(low, 20) < min(high, 20e3) {
		low, high = max(low, 20), min(high, 20e3)
	}
	_, powers := smoothedPowers(ref, max(low, high/1e6), high, 1)
	return powerDB(slices.Max(powers))
}

// levelGapsDB is the difference in level between two references, smoothed over half an octave.
func levelGapsDB(a, b *model.Reference, lowHz, highHz float64) (gridHz, gapsDB, sharedPowers []float64) {
	gridHz, powersA := smoothedPowers(a, lowHz, highHz, 0.5)
	_, powersB := smoothedPowers(b, lowHz, highHz, 0.5)
	for i := range gridHz {
		gapsDB = append(gapsDB, math.Abs(powerDB(powersA[i])-powerDB(powersB[i])))
		sharedPowers = append(sharedPowers, math.Sqrt(powersA[i]*powersB[i]))
	}
	return gridHz, gapsDB, sharedPowers
}

// LikeLevelDB is how near in level two loudspeakers must be for their phases to matter much.
const LikeLevelDB = 15

// SharedBand finds where two references are of like level. Of several such stretches it takes the loudest, so that
// two noise floors do not count. If there is none, it gives the stretch where they come nearest, and like is false.
func SharedBand(a, b *model.Reference, rateHz float64) (lowHz, highHz float64, like bool, err error) {
	lowA, highA := a.Range()
	lowB, highB := b.Range()
	low, high := max(lowA, lowB, 15), min(highA, highB, 0.45*rateHz)
	if !(low < high) {
		return 0, 0, false, errors.New("the two references have no frequencies in common")
	}
	gridHz, gapsDB, powers := levelGapsDB(a, b, low, high)
	for attempt, withinDB := range []float64{LikeLevelDB, slices.Min(gapsDB) + LikeLevelDB} {
		best, sum, from := 0.0, 0.0, 0
		for i, gapDB := range gapsDB {
			if !(gapDB <= withinDB) {
				sum, from = 0, i+1
				continue
			}
			if sum += powers[i]; sum > best && i > from {
				best, lowHz, highHz = sum, gridHz[from], gridHz[i]
			}
		}
		if best > 0 {
			return max(low, threeDigits(lowHz)), min(high, threeDigits(highHz)), attempt == 0, nil
		}
	}
	return low, high, false, nil
}

func threeDigits(v float64) float64 {
	scale := math.Pow(10, 2-math.Floor(math.Log10(v)))
	if scale < 1 {
		return math.Round(v*scale) * math.Round(1/scale)
	}
	return math.Round(v*scale) / scale
}

// withMatchingGain returns a copy of a reference whose level differs from its file's by gainDB.
func withMatchingGain(ref *model.Reference, gainDB float64) *model.Reference {
	changeDB := gainDB - ref.Provenance.MatchingGainDB
	if changeDB == 0 {
		return ref
	}
	changed := *ref
	changed.Provenance.MatchingGainDB = gainDB
	changed.Filter.Gain *= math.Pow(10, changeDB/20)
	changed.Measured = slices.Clone(ref.Measured)
	for i, row := range changed.Measured {
		changed.Measured[i].MagnitudeDB = math.Round(1e6*(row.MagnitudeDB+changeDB)) / 1e6
	}
	return &changed
}
