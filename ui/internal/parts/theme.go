package parts

import (
	"image/color"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	"codeberg.org/go-fonts/dejavu/dejavusansmono"
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"apzexplorer/plotview"
)

// The figures' font serves the widgets too: it has every symbol that we use.
var (
	regularFont = fyne.NewStaticResource("DejaVuSans.ttf", dejavusans.TTF)
	boldFont    = fyne.NewStaticResource("DejaVuSans-Bold.ttf", dejavusansbold.TTF)
	monoFont    = fyne.NewStaticResource("DejaVuSansMono.ttf", dejavusansmono.TTF)
)

// Theme gives Fyne's own widgets the kit's present style.
type Theme struct{ Kit *Kit }

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	p := t.Kit.Style.Palette()
	switch name {
	case theme.ColorNameBackground, theme.ColorNameInputBackground:
		return p.Window
	case theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground:
		return p.Panel
	case theme.ColorNameForeground:
		return p.Text
	case theme.ColorNamePlaceHolder:
		return p.Muted
	case theme.ColorNameDisabled:
		return plotview.Faded(p.Muted, 0.7)
	case theme.ColorNamePrimary:
		return p.Accent
	case theme.ColorNameSelection, theme.ColorNameFocus, theme.ColorNameHover:
		return plotview.Faded(p.Accent, 0.3)
	case theme.ColorNameInputBorder, theme.ColorNameSeparator:
		return p.Grid
	case theme.ColorNameError, theme.ColorNameWarning:
		return p.Warning
	case theme.ColorNameSuccess:
		return p.Good
	}
	if t.Kit.Style.Dark {
		return theme.DefaultTheme().Color(name, theme.VariantDark)
	}
	return theme.DefaultTheme().Color(name, theme.VariantLight)
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace:
		return monoFont
	case style.Bold:
		return boldFont
	}
	return regularFont
}

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// Size implements fyne.Theme.
func (t Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return t.Kit.TextSize()
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNamePadding:
		return 3
	}
	return theme.DefaultTheme().Size(name)
}
