package lesson

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"apzexplorer/audio"
	"apzexplorer/internal/text/expression"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/edit"
)

// recordAnswer notes the verdict on an answer. A right one ends the question, and reveals what the step hid.
func (r *Run) recordAnswer(right bool, reply string) {
	if r.done {
		return
	}
	r.done, r.reply = right, reply
	r.editor.ChangeView(func(v *edit.View) {
		if right {
			v.Aids.Hidden, v.Sketching = false, false
			if revealed := *v; changeView(&revealed, r.Step().Reveal) == nil { // the learner may have left its tab
				*v = revealed
			}
		}
	})
}

// Choose answers with one of the step's choices.
func (r *Run) Choose(index int) {
	choice := r.Step().Choose[index]
	if choice.Right {
		r.recordAnswer(true, "")
	} else {
		r.recordAnswer(false, cmp.Or(choice.Reply, "That is not it."))
	}
}

// Type answers with a number, which may have its unit, or be a sum such as 1/0.8.
func (r *Run) Type(typed string) {
	n := r.Step().Number
	typed = strings.TrimSuffix(strings.TrimSpace(typed), n.Unit)
	value, err := parse.Number(typed)
	if worked, ok := expression.Value(typed, nil); ok && !math.IsNaN(worked) {
		value, err = worked, nil
	}
	if err != nil {
		r.recordAnswer(false, "Type a number, such as 2.5.")
		return
	}
	if math.Abs(value-n.Answer) <= n.Within {
		r.recordAnswer(true, "")
		return
	}
	reply, nearest := "That is too large.", n.Within
	if value < n.Answer {
		reply = "That is too small."
	}
	for _, wrong := range n.Wrong {
		if gap := math.Abs(value - wrong.Answer); gap <= nearest {
			reply, nearest = wrong.Reply, gap
		}
	}
	r.recordAnswer(false, reply)
}

// CheckSketch answers with what has been drawn.
func (r *Run) CheckSketch() {
	d := r.editor.Design()
	fault := sketchMistake(r.editor.View().Sketch, delayCurve(d, 0, d.SampleRate/2))
	r.recordAnswer(fault == "", fault)
}

// PlayMystery plays the sound that is to be told by ear.
func (r *Run) PlayMystery() {
	r.mysteryHeard = true
	r.editor.PlayMystery(r.mysteryIsDry)
}

// AnswerMystery answers whether that sound was the dry one.
func (r *Run) AnswerMystery(dry bool) {
	if !r.mysteryHeard {
		r.recordAnswer(false, "First play the mystery sound.")
		return
	}
	right, wanted := dry == r.mysteryIsDry, r.Step().Listen
	r.streak++
	reply := fmt.Sprintf("Right: that is %d of %d. Now play the next one.", r.streak, wanted)
	if !right {
		r.streak = 0
		reply = "No, it was the other one. Press Play and compare Dry with Filtered, then start again."
	}
	if r.streak == wanted {
		reply = ""
	}
	r.mysteryHeard, r.mysteryIsDry = false, r.random.IntN(2) == 0
	r.editor.ChangeSound(func(s *audio.Settings) { s.Playing = false })
	r.recordAnswer(r.streak == wanted, reply)
}
