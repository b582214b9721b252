package ui

import (
	"cmp"
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/audio"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/parts"
)

const blindTrials = 16

// blindDialog runs an ABX test. It plays through settings of its own, which no control shows.
type blindDialog struct {
	w        *window
	test     *audio.BlindTest
	settings audio.Settings
	dialog   *parts.Dialog
	progress *parts.Label
	players  [3]*parts.Button // A, B and X
	answers  [2]*parts.Button
}

func (w *window) blindTest() {
	d, settings := w.editor.Design, w.editor.Sound
	if err := audio.Playable(d); err != nil || w.sound.fault != nil {
		w.tell("A blind test needs sound", cmp.Or(err, w.sound.fault))
		return
	}
	if d.IsFlat() {
		newBlindDialog(w, settings)
		return
	}
	from := w.sound.engine.Position()
	w.long("Matching the levels", func(context.Context, func(float64)) (func(), error) {
		trace, err := audio.Preview(d, settings.Source, from, 1)
		settings.MatchDB = max(-20, min(-trace.GainDB, 20))
		return func() { newBlindDialog(w, settings) }, err
	})
}

func newBlindDialog(w *window, settings audio.Settings) *blindDialog {
	k := w.kit
	b := &blindDialog{w: w, test: audio.NewBlindTest(blindTrials), settings: settings, progress: k.Paragraph("", parts.Heading)}
	for i, title := range []string{"▶  A: dry", "▶  B: filtered", "▶  X"} {
		b.players[i] = k.Button(title, "", func() { b.play(i) })
	}
	for i, title := range []string{"X is A", "X is B"} {
		b.answers[i] = k.Button(title, "", func() { b.answer(i == 0) })
	}
	about := k.Paragraph("In each trial X is A or B, by the toss of a coin. Listen as long as you like, then say which. "+
		"The score comes at the end. Keys: A, B and X play; 1 and 2 answer.", parts.Plain)
	warning := k.Paragraph(fmt.Sprintf("The output is not flat, so what you hear will be its magnitude, not phase. "+
		"The filtered sound is changed by %s dB to match the dry level.", plotview.Fixed(settings.MatchDB, 1)), parts.Warning)
	k.Show(warning, !w.editor.Design.IsFlat())
	row := parts.Row(b.players[0], b.players[1], b.players[2], layout.NewSpacer(), b.answers[0], b.answers[1])
	b.dialog = k.Dialog("Blind test", fyne.NewSize(580, 0), parts.Column(about, warning, parts.Padded(0, 6, b.progress), parts.Padded(0, 6, row)),
		k.Button("Close", "", func() { b.dialog.Close() }))
	b.dialog.OnKey = func(event *fyne.KeyEvent) {
		if button := map[fyne.KeyName]*parts.Button{
			fyne.KeyA: b.players[0], fyne.KeyB: b.players[1], fyne.KeyX: b.players[2], fyne.Key1: b.answers[0], fyne.Key2: b.answers[1],
		}[event.Name]; button != nil {
			button.Tapped(nil)
		}
	}
	b.dialog.OnClose = func() {
		w.sound.blind = nil
		w.editor.Changed()
	}
	w.editor.Sound.Playing, w.sound.blind = false, &b.settings
	b.play(-1)
	b.dialog.Open(b.players[0])
	return b
}

// play switches to A, B or X, or with −1 to silence. Every switch makes the same short gap.
func (b *blindDialog) play(which int) {
	b.settings.Playing, b.settings.Dry = which >= 0, which == 0 || which == 2 && b.test.XIsDry()
	b.settings.Cue++
	for i, player := range b.players {
		player.LookIf(i == which, parts.On, parts.Normal)
	}
	if which != 0 && which != 1 { // an answer waits until X has been heard
		b.answers[0].SetEnabled(which == 2)
		b.answers[1].SetEnabled(which == 2)
	}
	b.progress.Set(fmt.Sprintf("Trial %d of %d", b.test.Answered+1, b.test.Trials()), parts.Heading)
	b.w.editor.Changed()
}

func (b *blindDialog) answer(dry bool) {
	b.test.Answer(dry)
	if !b.test.Done() {
		b.play(-1)
		b.w.Canvas().Focus(b.players[2])
		return
	}
	b.dialog.Close()
	chance := b.test.Probability()
	b.w.kit.Tell("Blind test: the result", fmt.Sprintf("You were right in %d of %d trials. The chance of doing at least that well by guessing is %s.\n%s",
		b.test.Right, b.test.Trials(), plotview.Digits(100*chance, 3)+" %",
		either(chance < 0.05, "That is under 5 %: you very likely hear a difference.", "That is not under 5 %, so it does not show that you hear a difference.")))
}
