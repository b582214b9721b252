package panels

import (
	"fyne.io/fyne/v2"

	"apzexplorer/model/export"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/edit"
)

func newEquationTab(env *Env) (Panel, []fyne.CanvasObject) {
	const shownDigits, everyDigit = 6, -1
	e := env.Editor
	listing := env.Kit.Listing("Scroll with the wheel or the arrow keys · Copy gives every digit")
	follow := func() {
		if e.View().Tab == edit.TabEquation {
			listing.SetText(export.Equations(e.Design(), shownDigits))
		}
	}
	copyAll := func() {
		if e.View().Tab == edit.TabEquation {
			fyne.CurrentApp().Clipboard().SetContent(export.Equations(e.Design(), everyDigit))
			env.User.Say("Copied the equations, with every digit.")
		}
	}
	page := Panel{Object: listing, Follow: follow, Commands: map[command.ID]func(){command.Copy: copyAll}}
	return page, []fyne.CanvasObject{env.Button("Copy", command.Copy)}
}
