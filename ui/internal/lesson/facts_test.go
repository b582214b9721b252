package lesson

import (
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
)

// fact is a value that the model gives, in the unit that a text writes after it.
type fact struct {
	value float64
	unit  string
}

// factsOf lists what the editor's present state, and the step's own bounds, allow a text to say.
func factsOf(e *edit.Editor, step Step) (facts []fact) {
	d, a := e.Design(), e.Design().Cascade(model.PathA)
	add := func(unit string, values ...float64) {
		for _, v := range values {
			facts = append(facts, fact{math.Abs(v), unit})
		}
	}
	ms, cursor := 1000/d.SampleRate, d.Omega(e.View().CursorHz)
	add("Hz", 0, e.View().CursorHz, d.SampleRate/2, d.SampleRate/4)
	add("dB", 0)
	add("", 0, 1, d.SampleRate, float64(a.Order()), float64(step.Listen))
	add("°", 90, 180, 360, a.At(math.Pi).PhaseRad*180/math.Pi)
	add("ms", ms*a.At(cursor).DelaySamples, ms*a.At(cursor).PhaseDelaySamples(cursor))
	sections := slices.Clone(d.Sections)
	if step.goal != nil {
		sections = append(sections, step.goal.Sections...)
	}
	for _, s := range sections {
		dot := cmplx.Rect(1, cursor)
		add("", s.Radius(), 1/s.Radius(), s.Q(), float64(s.Repeat), cmplx.Abs(s.Pole), cmplx.Abs(dot-s.Pole),
			cmplx.Abs(dot-model.Mirror(s.Pole)))
		add("Hz", d.Hz(s.Angle()), d.Hz(s.Centre()))
		add("samples", s.At(s.Angle()).DelaySamples)
		add("ms", ms*float64(s.Samples))
		add("metres", 343*float64(s.Samples)/d.SampleRate)
		add("dB", 20*math.Log10(cmplx.Abs(s.Pole)))
	}
	for _, c := range step.Done {
		unit := map[string]string{"ripple_ms": "ms", "phase_margin_deg": "°", "sum_loss_db": "dB"}[c.Measure]
		for _, bound := range []*float64{c.Min, c.Max} {
			if bound != nil {
				add(unit, *bound)
			}
		}
	}
	return facts
}

// furtherFacts works out what a step says of designs other than the one on the screen.
func furtherFacts(lesson, number int, e *edit.Editor) []fact {
	d := e.Design()
	switch fmt.Sprint(lesson, ".", number) {
	case "3.5", "3.6":
		widthHz := func(r float64) float64 {
			s, away := model.NewSection(model.Complex, complex(0, r)), 0.0
			for s.At(math.Pi/2+away).DelaySamples > s.At(math.Pi/2).DelaySamples/2 {
				away += 1e-5
			}
			return d.Hz(2 * away)
		}
		return []fact{{widthHz(0.8), "Hz"}, {widthHz(0.99) / 0.01, "Hz"}, {0.8, ""}}
	case "4.1":
		return []fact{{2 * 540, "°"}} // a wrong answer
	case "7.2":
		notch := d.Notches(8)[1]
		return []fact{{-d.Cascade(model.PathA).At(notch).PhaseRad * 180 / math.Pi, "°"}}
	case "7.3":
		d.Sections = slices.Concat(d.Sections, d.Sections)
		return []fact{{float64(len(d.Notches(64))), "notches"}, {float64(d.Heard().Order()), ""}}
	case "7.5":
		return []fact{{100 * d.Feedback(), "%"}}
	case "11.1":
		return []fact{{2 * d.Hz(d.Sections[0].Centre()), ""}}
	case "11.3":
		return []fact{{1 / (2 * math.Pi * d.Hz(d.Sections[0].Centre()) * e.View().Farads), "Ω"}, {24, ""}, {10, ""}}
	case "11.4":
		return []fact{{1000 * d.TargetDelaySeconds, "ms"}}
	case "11.5":
		facts := []fact{{1e9 * e.View().Farads, "nF"}}
		for _, ohms := range []float64{4700, 10000, 22000, 33000} {
			facts = append(facts, fact{ohms, "Ω"}, fact{1 / (2 * math.Pi * ohms * e.View().Farads), "Hz"})
		}
		return facts
	case "12.4":
		return []fact{{20 * math.Log10(2), "dB"}}
	case "13.2":
		seconds := float64(d.Reference.Filter.Delay) / d.SampleRate
		return []fact{{1000 * seconds, "ms"}, {343 * seconds, "metres"}, {0.5 / seconds, ""}}
	}
	return nil
}

// A number stands apart from letters, so R3 and 2π are none.
var written = regexp.MustCompile(
	`(?:^|[\s(−±])(\d+(?: 000|\.\d+)?)(?: ?(kHz|Hz|kΩ|ms|dB|°|%|nF|samples|metres)|[\s.,:?)!]|$)`)

// checkNumbers wants each number in a step's text to be a fact, to the digits that it is written with.
func checkNumbers(t *testing.T, s Step, facts []fact) {
	t.Helper()
	texts := []string{s.Text, s.Task, s.After, s.Hint}
	for _, choice := range s.Choose {
		texts = append(texts, choice.Text, choice.Reply)
	}
	for _, mistake := range s.Wrong {
		texts = append(texts, mistake.Reply)
	}
	if n := s.Number; n != nil {
		unit := strings.TrimSuffix(n.Unit, "times")
		if !slices.ContainsFunc(facts, func(f fact) bool {
			return f.unit == unit && math.Abs(f.value/n.Answer-1) < 1e-3
		}) {
			t.Errorf("the model does not give the answer %g %s", n.Answer, n.Unit)
		}
		for _, wrong := range n.Wrong {
			texts = append(texts, wrong.Reply)
		}
	}
	for _, match := range written.FindAllStringSubmatch(strings.Join(texts, "\n\n"), -1) {
		digits, unit := strings.ReplaceAll(match[1], " ", ""), match[2]
		value, _ := strconv.ParseFloat(digits, 64)
		_, decimals, _ := strings.Cut(digits, ".")
		slack := 0.5 * math.Pow(10, -float64(len(decimals)))
		if unit == "" && decimals == "" {
			slack = 1e-3 // a bare whole number is exact
		}
		if base, kilo := strings.CutPrefix(unit, "k"); kilo {
			value, slack, unit = 1000*value, 1000*slack, base
		}
		if !slices.ContainsFunc(facts, func(f fact) bool {
			return f.unit == unit && math.Abs(f.value-value) <= slack
		}) {
			t.Errorf("the model does not give %q", strings.TrimSpace(match[0]))
		}
	}
}
