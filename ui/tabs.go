package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/model/export"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

var tabNames = []string{edit.TabFrequency, edit.TabTime, edit.TabEquation, edit.TabCircuit}

func (w *window) showTab(name string) {
	w.editor.View.Tab = name
	w.editor.Changed()
}

func newTabs(w *window) fyne.CanvasObject {
	k, view := w.kit, &w.editor.View
	equation, copyButtons := newEquationTab(w)
	pages := []fyne.CanvasObject{parts.Column(newReferenceBar(w), parts.Stretch(w.frequency.picture)), w.time.picture, equation, w.circuit.box}
	head, buttons := parts.Row(), []*parts.Button{}
	for i, title := range []string{"Frequency", "Time", "Equation", "Circuit"} {
		hint := []string{"Magnitude, phase and group delay (Ctrl+1)", "Impulse and step responses, and the sound before and after (Ctrl+2)",
			"H(z), the coefficients and the difference equation (Ctrl+3)", "The analog twin and its circuit (Ctrl+4)"}[i]
		buttons = append(buttons, k.Button(title, hint, func() { w.showTab(tabNames[i]) }).Looking(parts.TabOff))
		head.Add(buttons[i])
	}
	axis, units := k.MenuButton("", "The frequency axis", w.axisMenu), k.MenuButton("", "Units, wrapping, phase delay", w.unitsMenu)
	head.Objects = append(head.Objects, layout.NewSpacer(), parts.Group(axis, units, copyButtons))
	w.follow(func() {
		for i, name := range tabNames {
			buttons[i].LookIf(view.Tab == name, parts.TabOn, parts.TabOff)
			k.Show(pages[i], view.Tab == name)
		}
		twoSided := !w.editor.Design.Heard().IsReal() && !view.Axes.PositiveOnly
		axis.SetChosen(either(view.Axes.Linear || twoSided, "Linear", "Log") + either(view.Axes.Normalised, " ω", " Hz"))
		angles := either(view.Tab == edit.TabTime, "Time in ", either(view.Axes.Radians, "Radians, ", "Degrees, "))
		units.SetChosen(angles + either(view.Axes.Samples, "samples", "ms"))
		k.Show(axis, view.Tab == edit.TabFrequency)
		k.Show(units, view.Tab == edit.TabFrequency || view.Tab == edit.TabTime)
		k.Show(copyButtons, view.Tab == edit.TabEquation)
	})
	return parts.Column(head, parts.Stretch(container.NewStack(pages...)))
}

func either(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}

// twoWay is a pair of menu items for the two values of a setting.
func (w *window) twoWay(setting *bool, off, on string) []*fyne.MenuItem {
	choose := func(value bool) func() {
		return func() {
			*setting = value
			w.editor.Changed()
		}
	}
	return []*fyne.MenuItem{parts.Item(off, !*setting, choose(false)), parts.Item(on, *setting, choose(true)), fyne.NewMenuItemSeparator()}
}

func (w *window) axisMenu() []*fyne.MenuItem {
	axes := &w.editor.View.Axes
	items := w.twoWay(&axes.Linear, "Logarithmic", "Linear")
	if !w.editor.Design.Heard().IsReal() {
		if !axes.PositiveOnly {
			items = nil // an axis through zero can only be linear
		}
		items = append(items, w.twoWay(&axes.PositiveOnly, "Negative frequencies too", "Positive frequencies only")...)
	}
	items = append(items, w.twoWay(&axes.Normalised, "Hertz", "Normalised: π radians a sample")...)
	return append(items, fyne.NewMenuItem("Fit the axis", w.frequency.fit))
}

func (w *window) unitsMenu() []*fyne.MenuItem {
	axes := &w.editor.View.Axes
	items := w.twoWay(&axes.Samples, "Milliseconds", "Samples")
	if w.editor.View.Tab == edit.TabTime {
		return items[:2]
	}
	items = append(w.twoWay(&axes.Radians, "Degrees", "Radians"), items...)
	return append(items, w.tick("Wrap the phase", &axes.Wrapped), w.tick("Phase delay", &axes.PhaseDelay), w.tick("Line of a pure delay", &axes.PureDelay))
}

func newEquationTab(w *window) (page, buttons fyne.CanvasObject) {
	const shownDigits = 6
	listing := w.kit.Listing("Scroll with the wheel or the arrow keys · Copy gives every digit")
	w.follow(func() {
		if w.editor.View.Tab == edit.TabEquation {
			listing.SetText(export.Equations(w.editor.Design, shownDigits))
		}
	})
	return listing, w.kit.Button("Copy", "Copy the equations, with every digit (Ctrl+C)", w.copyEquations)
}

func (w *window) copyEquations() {
	w.app.Clipboard().SetContent(export.Equations(w.editor.Design, -1))
	w.status.say("Copied the equations, with every digit.")
}
