package panels

import (
	"testing"
	"testing/synctest"
	"time"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
)

func TestFiguresMayEstimateOnlyDuringARunOfEdits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		posted := make(chan func(), 8)
		env := &Env{Editor: edit.New(model.New(48000), ""), Jobs: jobs.New(func(f func()) { posted <- f })}
		env.Editor.OnChange(env.noteEdit)
		for i, want := range []plotview.Hold{plotview.Free, plotview.Changing, plotview.Changing} {
			time.Sleep(editPause / 2)
			if err := env.Editor.Change(func(d *model.Design) { d.Mix = 0.1 * float64(i) }); err != nil {
				t.Fatal(err)
			}
			if env.hold() != want {
				t.Errorf("after edit %d the hold is %d, want %d", i, env.hold(), want)
			}
		}
		for env.hold() != plotview.Free { // with nothing posted, synctest reports a deadlock
			(<-posted)()
		}
		if waited := time.Since(env.stage.editedAt); waited != editPause {
			t.Errorf("the figures became exact %v after the last edit", waited)
		}
	})
}
