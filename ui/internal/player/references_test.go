package player

import (
	"testing"

	"apzexplorer/internal/sound/soundcard"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
)

// withReference starts a player on a design with a reference. finish delivers one result of the background work.
func withReference(t *testing.T) (p *Player, editor *edit.Editor, finish func()) {
	t.Helper()
	posted := make(chan func(), 10)
	runner := jobs.New(func(f func()) { posted <- f })
	t.Cleanup(runner.Stop)
	ref := &model.Reference{SampleRate: 48000, HighHz: 1000, Filter: model.Filter{Gain: 1}}
	editor = edit.New(model.New(48000).WithReference(model.PathA, ref), "")
	return New(editor, runner, soundcard.Buffers{}), editor, func() { (<-posted)() }
}

func TestReferencesWorkedOutForAnEarlierDesignAreNeverPlayed(t *testing.T) {
	p, editor, finish := withReference(t)
	if err := editor.ChangeReference(func(r *model.Reference) { r.Filter.Gain = 2 }); err != nil {
		t.Fatal(err)
	}
	if finish(); p.Settings().References != nil {
		t.Error("the first reference is played")
	}
	if finish(); p.Settings().References == nil {
		t.Error("the second reference is not played")
	}
}

func TestAReferenceThatWasSwitchedOffStaysOffWhenItsWorkEnds(t *testing.T) {
	p, editor, finish := withReference(t)
	editor.ChangeView(func(v *edit.View) { v.HearReference = false })
	if finish(); p.Settings().References != nil || editor.View().HearReference {
		t.Error("it came back on")
	}
}
