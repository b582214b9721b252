package export

import (
	"fmt"
	"math"
	"math/cmplx"

	"apzexplorer/model"
)

// shortDelay is the most samples, in all, that are factored into sections for a target that has no delay line.
const shortDelay = 64

// delays says which delay sections a target holds in its own terms, by their greatest length.
type delays struct {
	pure, withFeedback int
	// factored is how many samples of the others become sections. 0 means shortDelay.
	factored int
	// preferFactored keeps a short delay within the sections, for scripts that read only those.
	preferFactored bool
}

const anyLength = model.MaxDelaySamples

// channel is one path, sorted into what a target takes.
type channel struct {
	whole model.Cascade
	// cascade has the sections, and no delay but one of no length, for polarity.
	cascade model.Cascade
	// lines are single copies of delay sections, none inverted.
	lines []model.Section
}

// split sorts a path. Its error is for a delay that the target cannot hold.
func (f Format) split(whole model.Cascade) (channel, error) {
	ch, limit := channel{whole: whole}, max(f.delays.factored, shortDelay)
	inverted, factored := false, 0
	for _, s := range whole {
		if s.Kind != model.Delay {
			ch.cascade = append(ch.cascade, s)
			continue
		}
		inverted = inverted != (model.Cascade{s}).Inverted()
		line, longest := model.NewDelay(s.Samples, real(s.Pole)), f.delays.pure
		if s.Pole != 0 {
			longest = f.delays.withFeedback
		}
		held := s.Samples <= longest && (!f.delays.preferFactored || whole.LineSamples() > shortDelay)
		for i := 0; i < s.Repeat && s.Samples > 0; i++ {
			if held {
				ch.lines = append(ch.lines, line)
				continue
			}
			factored += s.Samples
			if factored > limit || factored+whole.Order() > model.MaxOrder {
				return ch, fmt.Errorf("%s cannot hold %s, and the path's delays are too long to be written as sections",
					f.Name, describe(line))
			}
			ch.cascade = append(ch.cascade, ringSections(line)...)
		}
	}
	if inverted {
		ch.cascade = append(ch.cascade, model.Cascade{model.NewDelay(0, 0)}.Negated()...)
	}
	return ch, nil
}

func describe(line model.Section) string {
	if line.Pole == 0 {
		return fmt.Sprintf("a delay of %d samples", line.Samples)
	}
	return fmt.Sprintf("a delay of %d samples with feedback", line.Samples)
}

// ringSections factors a delay section. Each factor is all-pass, so their order does not matter.
func ringSections(line model.Section) model.Cascade {
	var c model.Cascade
	halfStep := math.Pi / float64(line.Samples)
	first := int(math.Round(line.Angle() / halfStep))
	for k := first; k <= line.Samples; k += 2 {
		kind := model.Pair
		if k == 0 || k == line.Samples {
			kind = model.Real
		}
		c = append(c, model.NewSection(kind, cmplx.Rect(line.Radius(), float64(k)*halfStep)))
	}
	return c
}

// stages leaves out the identity where a delay line already gives the channel something to do.
func (ch channel) stages() []stage {
	if len(ch.cascade) == 0 && len(ch.lines) > 0 {
		return nil
	}
	return stages(ch.cascade)
}

// lineRow is a delay's samples and feedback.
func lineRow(line model.Section) string {
	return plain(float64(line.Samples)) + ", " + shortest(real(line.Pole))
}

const lineEquation = "Each delay is M samples and a feedback g: y[n] = x[n-M] - g x[n] + g y[n-M]"
