package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/assets"
	"apzexplorer/ui/internal/parts"
)

// planeHelp is what the z-plane does by itself. The other keys come from the table of commands.
const planeHelp = `MOUSE, ON THE Z-PLANE
  Drag a pole or a zero     move it (it stops at the unit circle; drag on to cross)
    with Shift              move it in small steps
    with Ctrl or R          keep its radius
    with Alt or A           keep its angle
  Double-click              add a pair of poles, or on the real axis a single pole
  Right-click a pole        open its section's menu
  Scroll                    zoom
  Drag the background       move the view

KEYS, ON THE Z-PLANE (Escape brings the keyboard back there)
  Left, Right               change the pole's angle (with Shift, in small steps)
  Up, Down                  change its radius
  Tab; Enter                select the next section; type its values
`

func (t commandTable) help() string {
	var text strings.Builder
	text.WriteString(planeHelp + "\nKEYS, ANYWHERE\n")
	for _, row := range t {
		var keys, words []string
		prefix := ""
		for _, e := range row {
			if e.help != "" { // a modifier is written once for a run of keys
				keys = append(keys, strings.TrimPrefix(e.keys[0].String(), prefix))
				words = append(words, e.help)
				prefix = e.keys[0].prefix()
			}
		}
		separator := "; "
		if len(keys[0]) == 1 && !strings.ContainsAny(keys[0], "ABCDEFGHIJKLMNOPQRSTUVWXYZ") {
			separator = "  " // a key such as "," could not be told from a semicolon between keys
		}
		fmt.Fprintf(&text, "  %-25s %s\n", strings.Join(keys, separator), strings.Join(words, "; "))
	}
	return text.String() + "\nDrop any file on the window to open it. On macOS, Ctrl is Command."
}

func (w *window) help() {
	listing := w.kit.Listing("")
	listing.SetText(w.commands.help())
	closer := w.kit.CloseButton("Close").WithLook(parts.Primary)
	glossary := w.kit.Button("Glossary", "", w.glossary)
	w.kit.Dialog(assets.Name+" "+assets.Version, fyne.NewSize(880, 720), listing, glossary, closer).Open(listing)
}

func (w *window) glossary() {
	k, terms := w.kit, parts.Column()
	for line := range strings.Lines(assets.Glossary()) {
		term, meaning, _ := strings.Cut(strings.TrimSpace(line), ": ")
		terms.Add(k.Paragraph(term, parts.Heading))
		terms.Add(k.Paragraph(meaning, parts.Plain))
	}
	k.Dialog("Glossary", fyne.NewSize(680, 640), k.Scrolled(terms),
		k.CloseButton("Close").WithLook(parts.Primary)).Open(nil)
}
