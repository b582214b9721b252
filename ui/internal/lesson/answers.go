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

// settle ends a question that was answered rightly, and shows what was held back.
func (r *Run) settle(right bool, reply string) {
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
		r.settle(true, "")
	} else {
		r.settle(false, cmp.Or(choice.Reply, "That is not it."))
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
		r.settle(false, "Type a number, such as 2.5.")
		return
	}
	if math.Abs(value-n.Answer) <= n.Within {
		r.settle(true, "")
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
	r.settle(false, reply)
}

// CheckSketch answers with what has been drawn.
func (r *Run) CheckSketch() {
	d := r.editor.Design()
	fault := faultOfSketch(r.editor.View().Sketch, delayCurve(d, 0, d.SampleRate/2))
	r.settle(fault == "", fault)
}

// PlaySecret plays the sound that is to be told by ear.
func (r *Run) PlaySecret() {
	r.secretHeard = true
	r.editor.PlayMystery(r.secretIsDry)
}

// Tell answers whether that sound was the dry one.
func (r *Run) Tell(dry bool) {
	if !r.secretHeard {
		r.settle(false, "First play the mystery sound.")
		return
	}
	right, wanted := dry == r.secretIsDry, r.Step().Listen
	r.streak++
	reply := fmt.Sprintf("Right: that is %d of %d. Now play the next one.", r.streak, wanted)
	if !right {
		r.streak = 0
		reply = "No, it was the other one. Press Play and compare Dry with Filtered, then start again."
	}
	if r.streak == wanted {
		reply = ""
	}
	r.secretHeard, r.secretIsDry = false, r.random.IntN(2) == 0
	r.editor.ChangeSound(func(s *audio.Settings) { s.Playing = false })
	r.settle(r.streak == wanted, reply)
}
