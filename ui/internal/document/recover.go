package document

import (
	"apzexplorer/ui/internal/prompt"
	"apzexplorer/ui/internal/saved"
)

// protect hands the work that is at risk to recovery.
func (d *Document) protect() {
	if d.swapping {
		return
	}
	var work []saved.Work
	for _, doc := range d.Own().AtRisk() {
		work = append(work, saved.Work{Design: doc.Design, From: doc.Path()})
	}
	d.recovery.Keep(work)
}

// OfferRecovery asks about work that an earlier run left behind.
func (d *Document) OfferRecovery() {
	found := d.recovery.Abandoned()
	if len(found) == 0 {
		return
	}
	each := func(action func(saved.Work)) func() {
		return func() {
			for _, work := range found {
				action(work)
			}
		}
	}
	restore := func() {
		for i := range found { // the most recent last, so that it is on top
			work := found[len(found)-1-i]
			if !d.check(d.editor.StartUnsaved(work.Design, work.From)) {
				return
			}
		}
		if d.recovery.Flush() { // our own copy first, so that there is always one
			each(saved.Work.Discard)()
		}
	}
	message := "apzexplorer did not close properly, and kept " + describe(found[0].From) + "."
	if len(found) > 1 {
		message += " Undo then leads to " + prompt.Count(len(found)-1, "more design") + "."
	}
	d.user.Ask("Recover your work?", message,
		prompt.Answer{Text: "Discard", Action: each(saved.Work.Discard)},
		prompt.Answer{Text: "Ask next time", Action: each(saved.Work.Release)},
		prompt.Answer{Text: "Recover", Action: restore})
}
