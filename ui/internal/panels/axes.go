package panels

import (
	"fyne.io/fyne/v2"

	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// axisSetting picks one of the axes' settings.
type axisSetting func(*plotview.Axes) *bool

func (env *Env) isSet(setting axisSetting) bool {
	axes := env.Editor.View().Axes
	return *setting(&axes)
}

func (env *Env) setter(setting axisSetting, value bool) func() {
	return func() { env.Editor.ChangeView(func(v *edit.View) { *setting(&v.Axes) = value }) }
}

// twoWay is a pair of menu items for the two values of a setting.
func (env *Env) twoWay(off, on string, setting axisSetting) []*fyne.MenuItem {
	return []*fyne.MenuItem{
		parts.Item(off, !env.isSet(setting), env.setter(setting, false)),
		parts.Item(on, env.isSet(setting), env.setter(setting, true)),
	}
}

// tick is a menu item that flips a setting.
func (env *Env) tick(label string, setting axisSetting) *fyne.MenuItem {
	return parts.Item(label, env.isSet(setting), env.setter(setting, !env.isSet(setting)))
}

func (env *Env) delayUnitItems() []*fyne.MenuItem {
	return env.twoWay("Milliseconds", "Samples", func(a *plotview.Axes) *bool { return &a.Samples })
}

func (env *Env) delayUnit() string {
	if env.Editor.View().Axes.Samples {
		return "samples"
	}
	return "ms"
}
