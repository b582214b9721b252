package ui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"sync/atomic"

	"apzexplorer/internal/text/note"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
	"apzexplorer/ui/internal/panels"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
	"apzexplorer/ui/internal/saved"
)

// user is [prompt.User] in widgets.
type user struct {
	kit         *parts.Kit
	jobs        *jobs.Runner
	preferences *saved.Preferences
	status      *panels.Status
	notice      *panels.Notice
}

func newUser(k *parts.Kit, runner *jobs.Runner, editor *edit.Editor, preferences *saved.Preferences) *user {
	u := &user{
		kit: k, jobs: runner, preferences: preferences, status: panels.NewStatus(k, runner),
		notice: panels.NewNotice(k, editor),
	}
	k.Hint, k.ClearError = u.status.Hint, u.status.ClearError
	k.ShowError = func(err error) {
		if err != nil {
			u.status.Show(prompt.Sentence(err), parts.Warning)
		}
	}
	return u
}

func (u *user) Ask(title, message string, answers ...prompt.Answer) {
	u.kit.Ask(title, message, answers...)
}
func (u *user) Say(message string)   { u.status.Show(message, parts.Plain) }
func (u *user) Note(lines ...string) { u.notice.Show(lines...) }

func (u *user) Report(notes ...note.Note) { u.notice.Report(notes...) }

// Pick opens the file picker where the user last was.
func (u *user) Pick(request prompt.File, chosen func(path string)) {
	working, _ := os.Getwd() // the picker falls back by itself
	u.kit.Pick(request, cmp.Or(u.preferences.Folder, working), func(path string) {
		u.preferences.Folder = filepath.Dir(path)
		chosen(path)
	})
}

func (u *user) Wait(title string, task prompt.Task) {
	ctx, cancel := context.WithCancel(u.jobs.Context())
	dialog, setBar := u.kit.Progress(title, cancel)
	var percent atomic.Int64
	show := u.jobs.Coalesced(func() { setBar(float64(percent.Load()) / 100) })
	u.jobs.Go(func() {
		then, err := task(ctx, func(share float64) {
			if now := int64(100 * max(0, share)); percent.Swap(now) != now {
				show()
			}
		})
		u.jobs.Post(func() {
			cancelled := ctx.Err() != nil
			dialog.Close()
			switch {
			case cancelled:
				u.Say("Cancelled.")
			case err != nil:
				prompt.Tell(u, "That did not work", err)
			default:
				then()
			}
		})
	})
}
