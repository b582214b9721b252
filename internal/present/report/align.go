package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// SameClock is the condition on which every alignment depends.
const SameClock = "Both measurements must have the same timing reference, such as a loopback, " +
	"or the delay that is found means nothing."

// Instructions says what to set in a loudspeaker processor to get the design's output, in a sentence for each path.
func Instructions(d model.Design) []string {
	var sentences []string
	weightsA, weightsB := d.Weights()
	weights := []float64{weightsA[0], weightsB[1]}
	loudest := max(math.Abs(weights[0]), math.Abs(weights[1]))
	for _, path := range d.Paths() {
		var steps []string
		c, gain := d.Cascade(path), weights[path]/loudest
		if c.Inverted() != (gain < 0) {
			steps = append(steps, "invert")
		}
		if gain == 0 {
			steps, c = []string{"mute"}, nil
		} else if db := 20 * math.Log10(math.Abs(gain)); db < -0.005 {
			steps = append(steps, "gain "+numerals.Fixed(db, 2)+" dB")
		}
		for _, s := range c {
			if step := instruction(d, s); step != "" && s.Repeat > 1 {
				steps = append(steps, fmt.Sprintf("%s, %d times", step, s.Repeat))
			} else if step != "" {
				steps = append(steps, step)
			}
		}
		sentences = append(sentences, Name(d, path)+": "+cmp.Or(strings.Join(steps, "; "), "leave as it is")+".")
	}
	return sentences
}

func instruction(d model.Design, s model.Section) string {
	centre, ms := numerals.Hertz(d.Hz(s.Centre())), 1000*float64(s.Samples)/d.SampleRate
	switch {
	case s.Kind == model.Pair:
		return fmt.Sprintf("2nd-order all-pass at %s, Q %.2f", centre, s.Q())
	case s.Kind != model.Delay:
		return "1st-order all-pass at " + centre
	case s.Pole != 0:
		return fmt.Sprintf("delay %.2f ms with feedback %.3g", ms, real(s.Pole))
	case s.Samples > 0:
		return fmt.Sprintf("delay %.2f ms", ms)
	}
	return ""
}

// Loss words a sum loss.
func Loss(l solve.Loss) string {
	return fmt.Sprintf("%s dB on average, %s dB at worst", numerals.Fixed(l.MeanDB, 2), numerals.Fixed(l.WorstDB, 1))
}

// Step names the alignment of an order.
func Step(order int) string {
	if order == 0 {
		return "Polarity and delay"
	}
	return fmt.Sprintf("With order %d", order)
}

// Mistimed says how much the result depends on the delay being exact.
func Mistimed(a solve.Alignment) string {
	ref := a.Design.Reference
	errorMs := 1000 / math.Sqrt(max(ref.LowHz, ref.HighHz/1e4)*ref.HighHz) / 20 // a twentieth of a cycle
	return fmt.Sprintf("If the delay were off by %s ms, the average loss would be %s dB.", numerals.Digits(errorMs, 2),
		numerals.Fixed(a.MistimedDB, 2))
}

// Crossover says what the paths of [solve.Prototype.Crossover] make.
func Crossover(p solve.Prototype) string {
	switch {
	case p.Family != "lr":
		return "The sum of paths A and B is the low-pass, and their difference is the high-pass."
	case p.Order%4 == 2:
		return "Path A is what the low-pass and the inverted high-pass add up to."
	}
	return "Path A is what the low-pass and the high-pass add up to."
}

// HalfBand describes a half-band filter.
func HalfBand(d model.Design, transitionHz, reachedDB float64) string {
	return fmt.Sprintf(
		"Order %d: the sum of paths A and B is %.1f dB down from %g Hz up. "+
			"Their difference is the matching high-pass.",
		d.Heard().Order(), reachedDB, d.SampleRate/4+transitionHz/2)
}
