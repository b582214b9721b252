package measured

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/model"
)

// provenance adds what the samples show to what the file states.
func (h *Impulse) provenance(peak int) model.Provenance {
	p := h.Stated
	if p.Timing == "" && h.peakWasPlaced(peak) {
		p.Timing = model.TimingPeak
	}
	// REW's impulse text leaves an offset unstated, but a sound cannot arrive before its signal has left.
	const earliestSeconds = -1e-4
	if p.Timing == model.TimingLoopback && p.OffsetSeconds == 0 && h.secondsAt(peak) < earliestSeconds {
		p.Timing = model.TimingUnknownOffset
	}
	if !h.levelKnown && isFullScale(h.Samples[peak]) {
		p.Normalised = true
	}
	if h.isRecording(peak) {
		p = model.Provenance{Content: model.ContentRecording}
	}
	return p
}

// isFullScale allows for the highest value of 16 bits with dither, and that of 8 bits.
func isFullScale(sample float64) bool {
	return math.Abs(math.Abs(sample)-1) <= 2.0/32768 || math.Abs(sample) == 127.0/128
}

// peakWasPlaced reports whether the peak lies where an export would put it, and a sound is unlikely to arrive:
// at time zero, at a round time, or in the middle of the file.
func (h *Impulse) peakWasPlaced(peak int) bool {
	count := len(h.Samples)
	// Rounding can make a subwoofer's peak several samples wide.
	peaksNear := func(index float64) bool {
		for i := max(0, math.Ceil(index-1.01)); i <= min(index+1.01, float64(count-1)); i++ {
			if math.Abs(h.Samples[int(i)]) == math.Abs(h.Samples[peak]) {
				return true
			}
		}
		return false
	}
	if h.StartSeconds != 0 {
		return h.Stated.OffsetSeconds == 0 && peaksNear(-h.StartSeconds*h.RateHz)
	}
	if peak == 0 || peak == count-1 { // a filter's own response, forwards or reversed
		return false
	}
	for _, stepSeconds := range []float64{0.05, 0.125} {
		step := stepSeconds * h.RateHz
		if steps := math.Round(float64(peak) / step); steps > 0 && step > 100 && peaksNear(steps*step) {
			return true
		}
	}
	const fewestSamples = 64 // in fewer, a peak can lie in the middle by chance
	return count >= fewestSamples && peaksNear(float64(count)/2) && !h.isLinearPhase(peak)
}

// isLinearPhase reports whether the response mirrors itself about a peak in its middle.
// The delay of such a filter is real.
func (h *Impulse) isLinearPhase(peak int) bool {
	return slices.ContainsFunc([]int{2 * peak, 2*peak + 1, 2*peak + 2, 2*peak - 1}, func(twiceCentre int) bool {
		if twiceCentre < len(h.Samples)-3 || twiceCentre > len(h.Samples)+1 {
			return false
		}
		for i := max(0, twiceCentre-len(h.Samples)+1); i <= twiceCentre/2; i++ {
			if math.Abs(math.Abs(h.Samples[i])-math.Abs(h.Samples[twiceCentre-i])) > 1e-4*math.Abs(h.Samples[peak]) {
				return false
			}
		}
		return true
	})
}

// envelope returns the highest magnitude in each block of samples.
func envelope(samples []float64, blockSamples int) []float64 {
	var peaks []float64
	for block := range slices.Chunk(samples, blockSamples) {
		peaks = append(peaks, floats.Norm(block, math.Inf(1)))
	}
	return peaks
}

// isRecording reports whether the sound stays within about 10 dB of its peak for long, and without dying away.
// It goes by peaks, since the noise of a real measurement can hold more energy than the response does.
func (h *Impulse) isRecording(peak int) bool {
	const (
		blockSeconds = 0.01
		loudShare    = 0.3
		fewestBlocks = 10 // a few echoes are no recording
	)
	peaks := envelope(h.Samples, max(4, int(blockSeconds*h.RateHz)))
	var loud []int
	for i, v := range peaks {
		if v > loudShare*math.Abs(h.Samples[peak]) {
			loud = append(loud, i)
		}
	}
	if len(loud) < fewestBlocks {
		return false
	}
	span := peaks[loud[0] : loud[len(loud)-1]+1]
	if float64(len(span)) < min(0.5/blockSeconds, 0.8*float64(len(peaks))) {
		return false
	}
	var quarters [4]float64
	for i := range quarters {
		part := span[i*len(span)/4 : (i+1)*len(span)/4]
		quarters[i] = floats.Sum(part) / float64(len(part))
	}
	diesAway := quarters[0] > quarters[1] && quarters[1] > quarters[2] && quarters[2] > quarters[3] &&
		quarters[3] < 0.6*quarters[0] && 3*len(loud) > 2*len(span) // and with no pauses
	return !diesAway
}
