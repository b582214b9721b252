package report

import (
	"cmp"
	"fmt"
	"strings"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/internal/read/measured"
	"apzexplorer/model"
	"apzexplorer/model/solve"
)

// SameClock is what every alignment rests on.
const SameClock = "Both measurements must have the same timing reference, such as a loopback, " +
	"or the delay that is found means nothing."

// Instructions says what to set in a loudspeaker processor, in a sentence for each path.
func Instructions(d model.Design) []string {
	var sentences []string
	for path := range model.Path(2) {
		var steps []string
		c := d.Cascade(path)
		if c.Inverted() {
			steps = append(steps, "invert")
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

// Mistimed says how much hangs on the delay being exact.
func Mistimed(a solve.Alignment) string {
	return fmt.Sprintf("With the delay off by a twentieth of a cycle, the average is %s dB.",
		numerals.Fixed(a.MistimedDB, 2))
}

// Sparse warns when a reference's band reaches where its phase could not be unwrapped with certainty.
func Sparse(ref *model.Reference, highHz float64) []string {
	hz := measured.SparseFromHz(ref.Measured)
	if hz == 0 || hz >= highHz {
		return nil
	}
	return []string{fmt.Sprintf("Warning: the band reaches past %s, from where the rows of %s are too far apart for "+
		"its phase to be certain. Lower the band, or export it with more rows or a shorter window.",
		numerals.Hertz(hz), ref.Name)}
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
		"Order %d: the sum of paths A and B is %.1f dB down from %g Hz up, and their difference mirrors it.",
		d.Heard().Order(), reachedDB, d.SampleRate/4+transitionHz/2)
}
