package parts

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"apzexplorer/internal/present/lines"
	"apzexplorer/internal/present/tint"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/prompt"
)

// Tone is a colour by its meaning.
type Tone int

// The tones of text.
const (
	Plain Tone = iota
	Muted
	Warning
	Good
	Heading
	Faded // what no longer holds, and is about to go
)

func (k *Kit) colour(tone Tone) color.NRGBA {
	p := k.Style.Palette()
	return [...]color.NRGBA{
		Plain: p.Text, Muted: p.Muted, Warning: p.Warning, Good: p.Good, Heading: p.Text,
		Faded: tint.Faded(p.Muted, 0.3),
	}[tone]
}

// Label is text on one line, or wrapped to its width.
type Label struct {
	widget.BaseWidget
	kit   *Kit
	text  string
	tone  Tone
	wraps bool
	// widestText, if set, is the text whose width the label keeps, so that its neighbours stay still.
	widestText string
	// leastLines is how many lines of room a paragraph keeps, whatever its text.
	leastLines int

	lines    []string
	linesFor [2]float32 // width and text size
}

// Label makes a line of text.
func (k *Kit) Label(text string, tone Tone) *Label {
	l := &Label{kit: k, text: text, tone: tone}
	l.ExtendBaseWidget(l)
	return l
}

// Readout makes a line of changing text that always takes the width of a sample.
func (k *Kit) Readout(sample string) *Label {
	l := k.Label("", Muted)
	l.widestText = sample
	return l
}

// Paragraph makes text that wraps.
func (k *Kit) Paragraph(text string, tone Tone) *Label {
	l := k.Label(text, tone)
	l.wraps = true
	return l
}

// Text returns what the label says.
func (l *Label) Text() string { return l.text }

// Set changes the text and its tone. It costs nothing when neither changes.
func (l *Label) Set(text string, tone Tone) {
	if text == l.text && tone == l.tone {
		return
	}
	before := [2]float32{l.MinSize().Width, l.heightFor(nil, l.Size().Width)}
	l.text, l.tone, l.lines = text, tone, nil
	l.kit.needsLayout = l.kit.needsLayout || before != [2]float32{l.MinSize().Width, l.heightFor(nil, l.Size().Width)}
	l.Refresh()
}

// SetOrHide is Set for a label that takes no room while it has no text.
func (l *Label) SetOrHide(text string, tone Tone) {
	l.Set(text, tone)
	l.kit.Show(l, text != "")
}

// SetError shows an error as a warning, or with nil hides the label.
func (l *Label) SetError(err error) {
	if l.kit.Show(l, err != nil); err != nil {
		l.Set(prompt.Sentence(err), Warning)
	}
}

func (l *Label) measure(text string) float32 {
	return fyne.MeasureText(text, l.kit.TextSize(), fyne.TextStyle{Bold: l.tone == Heading}).Width
}

func (l *Label) lineHeight() float32 { return float32(int(1.45 * l.kit.TextSize())) }

func (l *Label) wrap(width float32) []string {
	if !l.wraps || width <= 0 {
		return []string{l.text}
	}
	if key := [2]float32{width, l.kit.TextSize()}; l.lines == nil || key != l.linesFor {
		l.linesFor = key
		l.lines = lines.Wrap(l.text, float64(width), func(text string) float64 { return float64(l.measure(text)) })
	}
	return l.lines
}

func (l *Label) heightFor(_ []fyne.CanvasObject, width float32) float32 {
	return float32(max(l.leastLines, len(l.wrap(width)))) * l.lineHeight()
}

// CreateRenderer implements fyne.Widget.
func (l *Label) CreateRenderer() fyne.WidgetRenderer {
	r := &Renderer{}
	var texts []*canvas.Text
	r.Least = func() fyne.Size {
		switch {
		case l.wraps:
			return fyne.NewSize(60, l.lineHeight())
		case l.widestText != "":
			return fyne.NewSize(l.measure(l.widestText), l.lineHeight())
		}
		return fyne.NewSize(l.measure(l.text), l.lineHeight())
	}
	r.Arrange = func() {
		wrapped := l.wrap(l.Size().Width)
		top := max(0, (l.Size().Height-float32(len(wrapped))*l.lineHeight())/2)
		r.Parts = r.Parts[:0]
		for i, line := range wrapped {
			if i == len(texts) {
				texts = append(texts, &canvas.Text{})
			}
			t := texts[i]
			t.Text = line
			t.Color = l.kit.colour(l.tone)
			if l.kit.isHighlighted(l.text) {
				t.Color = l.kit.colour(Good)
			}
			t.TextSize = l.kit.TextSize()
			t.TextStyle.Bold = l.tone == Heading
			Put(t, 0, top+float32(i)*l.lineHeight(), l.Size().Width, l.lineHeight())
			r.Parts = append(r.Parts, t)
		}
	}
	return r
}

// Caption is a line at the right of whatever room a row has to spare. It asks for none, so it never moves a neighbour.
type Caption struct {
	widget.BaseWidget
	label    *Label
	wordings []string
	tone     Tone
}

// Caption makes an empty caption, to be wrapped in Stretch.
func (k *Kit) Caption() *Caption {
	c := &Caption{label: k.Label("", Muted)}
	c.ExtendBaseWidget(c)
	return c
}

// Set gives the caption some wordings, of which it shows the first that fits.
func (c *Caption) Set(wordings []string, tone Tone) {
	c.wordings, c.tone = wordings, tone
	c.arrange()
}

func (c *Caption) arrange() {
	text, size := "", c.Size()
	if i := slices.IndexFunc(c.wordings, func(w string) bool { return c.label.measure(w) <= size.Width }); i >= 0 {
		text = c.wordings[i]
	}
	c.label.Set(text, c.tone)
	width := c.label.measure(text)
	Put(c.label, float32(int(size.Width-width)), 0, width, size.Height)
}

// CreateRenderer implements fyne.Widget.
func (c *Caption) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{
		Parts: []fyne.CanvasObject{c.label}, Least: func() fyne.Size { return fyne.Size{} }, Arrange: c.arrange,
	}
}

// background is a plain rectangle in a colour of the present style.
type background struct {
	widget.BaseWidget
	kit  *Kit
	pick func(plotview.Palette) color.NRGBA
}

func (b *background) CreateRenderer() fyne.WidgetRenderer {
	// One wide line: a software renderer fills it in half the time of a rectangle.
	fill := &canvas.Line{}
	return &Renderer{Parts: []fyne.CanvasObject{fill}, Least: func() fyne.Size { return fyne.Size{} }, Arrange: func() {
		size := b.Size()
		fill.StrokeColor, fill.StrokeWidth = b.pick(b.kit.Style.Palette()), size.Height
		fill.Position1 = fyne.NewPos(0, size.Height/2)
		fill.Position2 = fyne.NewPos(size.Width, size.Height/2)
	}}
}

func (k *Kit) withBackground(content fyne.CanvasObject, pick func(plotview.Palette) color.NRGBA) *fyne.Container {
	b := &background{kit: k, pick: pick}
	b.ExtendBaseWidget(b)
	return Padded(9, Gap, content, b)
}

// Panel puts content on the panels' background.
func (k *Kit) Panel(content fyne.CanvasObject) *fyne.Container {
	return k.withBackground(content, func(p plotview.Palette) color.NRGBA { return p.Panel })
}

// Banner puts content on a background in the warning colour.
func (k *Kit) Banner(content fyne.CanvasObject) *fyne.Container {
	return k.withBackground(content, func(p plotview.Palette) color.NRGBA { return tint.Faded(p.Warning, 0.16) })
}
