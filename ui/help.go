package ui

import (
	"fyne.io/fyne/v2"

	"apzexplorer/assets"
	"apzexplorer/ui/internal/parts"
)

const helpText = `MOUSE, ON THE Z-PLANE
  Drag a pole or a zero     move it; a deliberate push crosses the unit circle
    with Shift              finely
    with Ctrl or R          keeping the radius
    with Alt or A           keeping the angle
  Double-click              add a pair, or a real pole on the axis
  Right-click               duplicate, bypass, invert, kind, reflect inside
  Scroll; drag the ground   zoom; pan

KEYS, ON THE Z-PLANE (Escape goes there)
  Left, Right; Up, Down     angle; radius (Shift: finely)
  Tab, Page Up, Page Down   step through the sections (Home, End: first, last)
  Enter                     type the section's values
  P; Delete; Ctrl+D; M      add a pair; remove; duplicate; the section's menu
  +  -  0                   zoom in, out, fit
  G; B                      geometry overlay; break the mirror (Ctrl+arrows pull)

KEYS, ANYWHERE
  Space; D                  play or stop; dry or filtered
  , .                       move the cursor
  Ctrl+Z; Ctrl+Y            undo; redo
  Ctrl+N, O, S, Shift+S     new, open, save, save as
  Ctrl+E; Ctrl+R; Ctrl+V    export; render; paste coefficients
  Ctrl+1, 2, 3, 4           Frequency, Time, Equation (Ctrl+C copies), Circuit
  Alt+Left, Alt+Right       a lesson's step before, and next
  F10; Tab                  the toolbar; the next control (Space presses it)
  F1; F5; F11; Ctrl+Q       help; presentation mode; full screen; quit

Drop any file on the window to open it. On macOS, Ctrl is Command.`

func (w *window) help() {
	listing := w.kit.Listing("")
	listing.SetText(helpText)
	var d *parts.Dialog
	d = w.kit.Dialog(assets.Name+" "+assets.Version, fyne.NewSize(720, 650), listing,
		w.kit.Button("Close", "", func() { d.Close() }).Looking(parts.Primary)).Open(listing)
}
