package parts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/ui/internal/prompt"
)

// Dialog is a modal box. Escape closes it, and Enter presses its primary button.
type Dialog struct {
	// OnClose is called once, however the dialog closes.
	OnClose func()
	// OnKey takes the keys that nothing else in the dialog uses.
	OnKey func(*fyne.KeyEvent)
	// OnUpdate, if set, refreshes something live, whenever the window's widgets are brought up to date.
	OnUpdate func()

	kit      *Kit
	question string // what it says, if it came from Ask
	popUp    *widget.PopUp
	body     *fyne.Container
	buttons  []*Button
	size     fyne.Size // a height of 0 fits the content
}

// Dialog makes a dialog, to be opened with Open. Its buttons stand at the right, in the order given.
func (k *Kit) Dialog(title string, size fyne.Size, content fyne.CanvasObject, buttons ...*Button) *Dialog {
	row := Row(layout.NewSpacer())
	for _, b := range buttons {
		row.Add(b)
	}
	if size.Height > 0 {
		content = Stretch(content)
	}
	d := &Dialog{kit: k, buttons: buttons, size: size, OnClose: func() {}, OnKey: func(*fyne.KeyEvent) {}}
	d.body = Padded(14, 12, Column(k.Paragraph(title, Heading), content, row))
	d.popUp = widget.NewModalPopUp(d.body, k.Canvas)
	return d
}

// Open shows the dialog, with the keyboard on a part of it, or by default on its primary or last button.
func (d *Dialog) Open(focus fyne.Focusable) *Dialog {
	d.kit.closeMenu()
	d.kit.dialogs = append(d.kit.dialogs, d)
	d.fit()
	d.popUp.Show()
	if focus == nil {
		focus = d.buttons[len(d.buttons)-1]
		if i := slices.IndexFunc(d.buttons, isDefault); i >= 0 {
			focus = d.buttons[i]
		}
	}
	d.kit.Canvas.Focus(focus)
	return d
}

func isDefault(b *Button) bool { return b.look == Primary && b.Visible() && !b.disabled }

func (d *Dialog) fit() {
	room, zoom := d.kit.Canvas.Size().SubtractWidthHeight(24, 24), d.kit.Zoom()
	width, height := min(d.size.Width*zoom, room.Width), d.size.Height*zoom
	if height == 0 {
		margin := theme.InnerPadding() // the pop-up's own
		height = HeightFor(d.body, width-margin) + margin
	}
	d.popUp.Resize(fyne.NewSize(width, min(height, room.Height)))
	layOut(d.body)
}

// Close also closes what stands on top of the dialog. It is harmless on one that is closed already.
func (d *Dialog) Close() {
	k := d.kit
	if !slices.Contains(k.dialogs, d) {
		return
	}
	k.closeMenu()
	for k.top() != d {
		k.top().Close()
	}
	k.dialogs = k.dialogs[:len(k.dialogs)-1]
	d.popUp.Hide()
	k.Hint("")
	d.OnClose()
	k.unfocusHidden()
	if len(k.dialogs) == 0 && k.Canvas.Focused() == nil {
		k.FocusMainFigure()
	}
}

func (k *Kit) top() *Dialog { return k.dialogs[len(k.dialogs)-1] }

// UpdateDialogs calls each open dialog's OnUpdate.
func (k *Kit) UpdateDialogs() {
	for _, d := range k.dialogs {
		if d.OnUpdate != nil {
			d.OnUpdate()
		}
	}
}

// CloseDialogsAndMenus closes every dialog and menu.
func (k *Kit) CloseDialogsAndMenus() {
	k.closeMenu()
	if len(k.dialogs) > 0 {
		k.dialogs[0].Close()
	}
}

// CloseButton makes a button that closes the dialog that it is in.
func (k *Kit) CloseButton(text string) *Button { return k.AnswerButton(prompt.Answer{Text: text}) }

// AnswerButton makes a button that closes the dialog that it is in, and then runs the answer's action, if it has one.
func (k *Kit) AnswerButton(answer prompt.Answer) *Button {
	return k.Button(answer.Text, "", func() {
		k.top().Close()
		if answer.Action != nil {
			answer.Action()
		}
	})
}

func (d *Dialog) key(event *fyne.KeyEvent) {
	switch i := slices.IndexFunc(d.buttons, isDefault); {
	case event.Name == fyne.KeyEscape:
		d.Close()
	case IsEnter(event) && i >= 0:
		d.buttons[i].Tapped(nil)
	default:
		d.OnKey(event)
	}
}

// Ask shows a message with some answers, of which the last is the default.
func (k *Kit) Ask(title, message string, answers ...prompt.Answer) {
	// The window's close button works under any dialog, and can be clicked again and again.
	if slices.ContainsFunc(k.dialogs, func(d *Dialog) bool { return d.question == title+message }) {
		return
	}
	var buttons []*Button
	const margins, gap = 48, 8
	oneRow := float32(margins) // the width at which the buttons need not wrap
	for i, answer := range answers {
		buttons = append(buttons, k.AnswerButton(answer))
		oneRow += buttons[i].MinSize().Width/k.Zoom() + gap
	}
	buttons[len(buttons)-1].WithLook(Primary)
	size := fyne.NewSize(max(520, oneRow), 0)
	content := fyne.CanvasObject(Padded(0, 4, k.Paragraph(message, Plain)))
	if HeightFor(content, 480*k.Zoom()) > 360 {
		size, content = fyne.NewSize(720, 460), k.Scrolled(content)
	}
	k.Dialog(title, size, content, buttons...).Open(nil).question = title + message
}

// Tell shows a message.
func (k *Kit) Tell(title, message string) { k.Ask(title, message, prompt.Answer{Text: "OK"}) }

// Scrolled puts content that wraps into a vertical scroll.
func (k *Kit) Scrolled(content fyne.CanvasObject) fyne.CanvasObject {
	scrolled, _ := k.ScrolledTo(content)
	return scrolled
}

// ScrolledTo is Scrolled that also returns a function, which brings the content's end or start into view.
func (k *Kit) ScrolledTo(content fyne.CanvasObject) (scrolled fyne.CanvasObject, showEnd func(bool)) {
	const bar = 12
	var jump func()
	tall := &arrangedLayout{}
	tall.arrange = func(size fyne.Size) { Put(content, 0, 0, size.Width-bar, tall.least.Height) }
	inner := container.New(tall, content)
	scroll := container.NewVScroll(inner)
	return Arranged(fyne.NewSize(100, 60), func(size fyne.Size) {
			tall.least = fyne.NewSize(0, HeightFor(content, size.Width-bar))
			scroll.Resize(size)
			inner.Resize(size.Max(tall.least))
			layOut(inner)
			scroll.Refresh()
			if jump != nil {
				jump()
				jump = nil
			}
		}, scroll), func(end bool) {
			jump, k.needsLayout = scroll.ScrollToTop, true
			if end {
				jump = scroll.ScrollToBottom
			}
		}
}

// Progress shows a bar while work runs. Closing it, or Cancel, calls cancel.
func (k *Kit) Progress(title string, cancel func()) (d *Dialog, set func(share float64)) {
	bar := widget.NewProgressBar()
	d = k.Dialog(title, fyne.NewSize(420, 0), bar, k.CloseButton("Cancel"))
	d.OnClose = cancel
	return d.Open(nil), bar.SetValue
}
