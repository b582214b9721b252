package panels

import (
	"slices"

	"fyne.io/fyne/v2"

	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
)

// makeEnlargeable gives each plot of a page a button that fills the window with it, and Escape the way back.
func (env *Env) makeEnlargeable(page Panel) {
	picture := page.Picture
	figure, press, hover, key := picture.Figure, picture.OnPress, picture.OnHover, picture.OnKey
	drag, onButton := picture.OnDrag, false
	picture.Figure = func() plotview.Figure {
		page.Plots.Only, page.Plots.Buttons = env.Editor.View().Plots(), true
		return figure()
	}
	picture.OnPress = func(at complex128, double bool) {
		var plot plotview.Plot
		plot, onButton = page.Plots.PlotAt(at)
		if onButton {
			env.toggleEnlarged(plot)
		} else if press != nil {
			press(at, double)
		}
	}
	picture.OnDrag = func(at, by complex128) {
		if drag != nil && !onButton {
			drag(at, by)
		}
	}
	picture.OnHover = func(at complex128) bool {
		_, onButton := page.Plots.PlotAt(at)
		if onButton {
			env.Kit.Hint(enlargeHint)
		}
		return onButton || hover != nil && hover(at)
	}
	picture.OnKey = func(event *fyne.KeyEvent) bool { return key != nil && key(event) || env.escapeEnlarged(event) }
}

const enlargeHint = "Enlarge this plot, or show all again (E enlarges each in turn, and Escape shows all)"

func (env *Env) toggleEnlarged(what plotview.Plot) {
	if env.Editor.View().Enlarged == what {
		what = ""
	}
	env.Editor.Enlarge(what)
}

func (env *Env) escapeEnlarged(event *fyne.KeyEvent) bool {
	if event.Name != fyne.KeyEscape || env.Editor.View().Enlarged == "" || env.Editor.InGesture() {
		return false
	}
	env.Editor.Enlarge("")
	return true
}

// enlargeNext goes from the plane through the plots of the tab, and back to all of them.
func (env *Env) enlargeNext() {
	view, page := env.Editor.View(), env.tabs[env.tabIndex()]
	plots := slices.DeleteFunc(slices.Clone(view.Only), func(plot plotview.Plot) bool {
		return !slices.Contains(edit.PlotsOfTab[view.Tab], plot)
	})
	if len(plots) == 0 {
		plots = page.Usual
	}
	round := slices.Concat([]plotview.Plot{"", edit.WholePlane}, plots)
	if !env.Editor.InGesture() {
		env.Editor.Enlarge(round[(slices.Index(round, view.Enlarged)+1)%len(round)])
	}
}

// showOnly chooses a tab's plots, or with none its usual ones.
func (env *Env) showOnly(plots ...plotview.Plot) {
	env.Editor.ChangeView(func(v *edit.View) {
		v.Only = plots
		if v.Enlarged != "" {
			v.Enlarged = edit.WholeTab
		}
	})
}

func (env *Env) shows(plot plotview.Plot) bool {
	return slices.Contains(env.Editor.View().Plots(), plot)
}
