package panels

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/internal/text/note"
	"apzexplorer/model"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// Notice tells of an event, such as an import or a solver's run, below the plots.
type Notice struct {
	Object fyne.CanvasObject

	kit  *parts.Kit
	text *parts.Label
	// hasWarning is set while one of the notes shown is a warning.
	hasWarning bool
	// offer is the button that a notice may have, and accept what it does.
	offer  *parts.Button
	accept func()
	editor *edit.Editor
	// about is the design as it was when the notice was shown. It is nil for an offer, which stays.
	about *model.Design
}

// NewNotice makes a notice that is closed.
func NewNotice(k *parts.Kit, editor *edit.Editor) *Notice {
	n := &Notice{kit: k, editor: editor, text: k.Paragraph("", parts.Plain)}
	closer := k.Button("✕", "Close this note", func() { n.Show() }).WithLook(parts.Flat)
	n.offer = k.Button("", "", func() {
		n.Show()
		n.accept()
	})
	n.Object = k.Panel(parts.Beside(n.text, parts.Group(n.offer, closer)))
	n.Object.Hide()
	return n
}

// CloseIfEdited closes the notice once the design has changed, since what it says may then no longer be true.
func (n *Notice) CloseIfEdited() {
	switch {
	case n.about == nil:
	case n.about.Equal(n.editor.Design()):
		n.setText(n.text.Text())
	case n.editor.InGesture(): // closing it now would move the plots under the pointer
		n.text.Set(n.text.Text(), parts.Faded)
	default:
		n.Show()
	}
}

// Offer shows a line with a button, which also closes it.
func (n *Notice) Offer(line string, answer prompt.Answer) {
	n.Show(line)
	n.about, n.accept = nil, answer.Action
	n.offer.SetText(answer.Text)
	n.kit.Show(n.offer, true)
	n.kit.UpdateLayout()
}

// Show with no lines closes the notice. Many lines get a dialog instead.
func (n *Notice) Show(lines ...string) {
	const mostLines, mostBytes = 4, 520
	text := strings.Join(lines, "\n")
	if len(lines) > mostLines || len(text) > mostBytes {
		n.kit.Tell("Notes", text)
		text = ""
	}
	n.about = nil
	if text != "" {
		n.about = new(n.editor.Design())
	}
	n.hasWarning = false
	n.setText(text)
	n.kit.Show(n.offer, false)
	n.kit.Show(n.Object, text != "")
	n.kit.UpdateLayout()
}

// Report is [Notice.Show] for notes with a kind. If one is a warning, the notice has the colour of warnings.
func (n *Notice) Report(notes ...note.Note) {
	n.Show(note.Lines(notes)...)
	n.hasWarning = slices.ContainsFunc(notes, func(one note.Note) bool { return one.Kind == note.Warning })
	n.setText(n.text.Text())
}

func (n *Notice) setText(text string) {
	look := parts.Plain
	if n.hasWarning {
		look = parts.Warning
	}
	n.text.Set(text, look)
}
