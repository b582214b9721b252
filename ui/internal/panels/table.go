package panels

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// The table's columns. Those from firstField to lastField are an edit.Field each.
const (
	kindColumn = iota
	firstField
	lastField = firstField + int(edit.Repeat)
	onColumn  = lastField + 1
	columns   = onColumn + 1
)

const numberStarts = "0123456789.,-"

const tableHint = "Click a value and type: 1k, 1 kHz and 0,9 all work · Enter: take · Tab: next · Escape: " +
	"drop · right-click: more"

// sectionTable lists the sections. Its cells are plain text, with one entry that goes where it is needed:
// an entry in every cell would be too slow to follow a drag.
type sectionTable struct {
	widget.BaseWidget
	env   *Env
	entry *parts.Entry

	first        int // the topmost row in view
	column       int // where the keyboard is
	editing      int // the row under the entry, or −1
	seenSelected int
	focused      bool
	scrolled     float32
	renderer     *tableRenderer
}

func newSectionTable(env *Env) *sectionTable {
	t := &sectionTable{env: env, editing: -1, column: firstField}
	t.ExtendBaseWidget(t)
	t.entry = env.Kit.Entry(tableHint, 6, t.commit)
	t.entry.Hide()
	t.entry.OnKey = t.entryKey
	t.entry.OnDone = func() {
		t.stopEditing()
		env.Kit.Canvas.Focus(t)
	}
	t.entry.OnLeave = func() {
		if !t.entry.Wrong() {
			t.stopEditing()
		}
	}
	t.renderer = newTableRenderer(t)
	return t
}

func (t *sectionTable) CreateRenderer() fyne.WidgetRenderer { return t.renderer }

func (t *sectionTable) update() {
	e := t.env.Editor
	if e.Selected() != t.seenSelected {
		t.seenSelected = e.Selected()
		t.first = max(min(t.first, e.Selected()), e.Selected()-t.renderer.rowsInView()+1)
	}
	hidden := e.View().Enlarged != "" || e.View().HideTable
	if t.editing >= 0 && (t.editing != e.Selected() || e.InGesture() || hidden) {
		t.stopEditing()
	}
	t.renderer.arrange()
}

func (t *sectionTable) field() edit.Field { return edit.Field(t.column - firstField) }

func (t *sectionTable) commit(typed string) error {
	if t.editing < 0 || t.editing >= len(t.env.Editor.Design().Sections) {
		return nil
	}
	err := t.env.Editor.Type(t.editing, t.field(), typed)
	if err == nil {
		t.env.User.Say("")
	}
	return err
}

// edit does what a cell is for: opens the entry or the menu, or switches the section.
func (t *sectionTable) edit(row, column int) {
	t.stopEditing()
	e := t.env.Editor
	s, ok := e.Section(row)
	if !ok {
		return
	}
	e.Select(row)
	t.column = column
	t.update()
	switch {
	case column == kindColumn:
		at, size := t.renderer.cell(row, column)
		t.env.sectionMenu(row, fyne.CurrentApp().Driver().AbsolutePositionForObject(t).Add(at).AddXY(0, size.Height))
	case column == onColumn:
		s.Bypass = !s.Bypass
		t.env.Kit.ShowError(e.Set(row, s))
	case t.field().Has(s):
		t.editing = row
		t.entry.Reset(t.field().Exact(e.Design(), s))
		t.entry.Show()
		t.renderer.arrange()
		t.env.Kit.Canvas.Focus(t.entry)
		t.entry.SelectAll()
	}
}

func (t *sectionTable) stopEditing() {
	if t.editing >= 0 {
		t.editing = -1
		t.entry.Hide()
		t.renderer.arrange()
		if t.env.Kit.Canvas.Focused() == t.entry { // hidden, it must not keep the keyboard
			t.env.Kit.Canvas.Focus(t)
		}
	}
}

// entryKey has Tab take the value and go on to the next.
func (t *sectionTable) entryKey(event *fyne.KeyEvent) bool {
	if event.Name != fyne.KeyTab {
		return false
	}
	if row, step := t.editing, 1; row >= 0 && t.entry.Commit() {
		if parts.Shifted() {
			step = -1
		}
		next := t.column + step
		if next >= firstField && next <= lastField &&
			!edit.Field(next-firstField).Has(t.env.Editor.Design().Sections[row]) {
			next += step
		}
		if next < firstField || next > lastField {
			t.entry.OnDone()
		} else {
			t.edit(row, next)
		}
	}
	return true
}

func (t *sectionTable) Tapped(event *fyne.PointEvent) {
	if t.editing >= 0 && !t.entry.Wrong() && !t.entry.Commit() {
		return
	}
	row, column, ok := t.renderer.cellAt(event.Position)
	t.stopEditing()
	t.env.Kit.Canvas.Focus(t)
	if ok && column == kindColumn && row != t.env.Editor.Selected() {
		t.env.Editor.Select(row)
	} else if ok {
		t.edit(row, column)
	}
}

func (t *sectionTable) TappedSecondary(event *fyne.PointEvent) {
	if row, _, ok := t.renderer.cellAt(event.Position); ok {
		t.env.sectionMenu(row, event.AbsolutePosition)
	}
}

func (t *sectionTable) scroll(rows float32) {
	t.scrolled += rows
	if t.editing < 0 {
		t.first += int(t.scrolled)
		t.renderer.arrange()
	}
	t.scrolled -= float32(int(t.scrolled))
}

func (t *sectionTable) Scrolled(event *fyne.ScrollEvent) { t.scroll(-event.Scrolled.DY / 25) }

// Dragged moves the scroll bar.
func (t *sectionTable) Dragged(event *fyne.DragEvent) {
	t.scroll(event.Dragged.DY / t.Size().Height * float32(len(t.env.Editor.Design().Sections)))
}

func (t *sectionTable) DragEnd()                       {}
func (t *sectionTable) MouseIn(*desktop.MouseEvent)    { t.env.Kit.Hint(tableHint) }
func (t *sectionTable) MouseMoved(*desktop.MouseEvent) {}
func (t *sectionTable) MouseOut()                      { t.env.Kit.Hint("") }

func (t *sectionTable) FocusGained() {
	t.focused = true
	t.renderer.arrange()
}

func (t *sectionTable) FocusLost() {
	t.focused = false
	t.renderer.arrange()
}

// TypedRune starts an edit with the first character of a number.
func (t *sectionTable) TypedRune(char rune) {
	if row := t.env.Editor.Selected(); row >= 0 && t.column >= firstField && t.column <= lastField &&
		strings.ContainsRune(numberStarts, char) {
		t.edit(row, t.column)
		if t.editing >= 0 {
			t.entry.TypedRune(char)
		}
	}
}

func (t *sectionTable) TypedKey(event *fyne.KeyEvent) {
	e := t.env.Editor
	switch step, isArrow := parts.Arrows[event.Name]; {
	case isArrow:
		t.stopEditing() // a wrong value may have been left standing
		t.column = max(0, min(t.column+int(real(step)), columns-1))
		e.Select(max(0, e.Selected()-int(imag(step))))
	case parts.IsEnter(event) && e.Selected() >= 0:
		t.edit(e.Selected(), t.column)
	case len(event.Name) == 1 && strings.ContainsAny(string(event.Name), numberStarts): // on its way to TypedRune
	default:
		t.env.Kit.PassKey(event)
	}
}
