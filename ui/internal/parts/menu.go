package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Menu opens a menu at a place in the window.
func (k *Kit) Menu(at fyne.Position, items ...*fyne.MenuItem) {
	k.closeMenu()
	k.menu = widget.NewPopUpMenu(fyne.NewMenu("", items...), k.Canvas)
	k.adapt(k.menu.Menu, items, at)
	k.menu.Resize(k.menu.MinSize())
	dismiss := k.menu.OnDismiss
	k.menu.OnDismiss = func() {
		dismiss()
		k.unfocusHidden() // what had it may have been hidden under the menu
	}
	k.menu.ShowAtPosition(at)
}

// adapt gives a menu and its submenus what Fyne's lack. They have no headings, their keys stop on a disabled item and
// carry it out, and Enter on a submenu only closes the menu. The keys pass over any row that is not Fyne's own item.
func (k *Kit) adapt(menu *widget.Menu, items []*fyne.MenuItem, at fyne.Position) {
	for i, item := range items {
		switch row := menu.Items[i]; {
		case isHeading(item):
			menu.Items[i] = Padded(6, 3, k.Label(item.Label, Heading))
		case item.Disabled:
			menu.Items[i] = container.NewStack(row)
		case item.ChildMenu != nil:
			item.Action = func() { k.Menu(at, item.ChildMenu.Items...) } // only the keyboard calls it
			if parent, ok := row.(interface{ Child() *widget.Menu }); ok {
				k.adapt(parent.Child(), item.ChildMenu.Items, at)
			}
		}
	}
}

// closeMenu keeps a menu from outliving what it was opened on.
func (k *Kit) closeMenu() {
	if menu := k.menu; menu != nil {
		k.menu = nil
		menu.Hide()
	}
}

// Item is a menu item, ticked or not.
func Item(label string, ticked bool, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: ticked, Action: action}
}

// DisabledIf disables an item, and says why after its label. With no reason, it leaves the item as it is.
func DisabledIf(reason string, item *fyne.MenuItem) *fyne.MenuItem {
	if reason != "" {
		item.Label, item.Disabled = item.Label+" – "+reason, true
	}
	return item
}

// Submenu is an item that opens a further menu.
func Submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

// Headed indents items under a heading. With no items, there is no heading.
func Headed(heading string, items ...*fyne.MenuItem) []*fyne.MenuItem {
	if len(items) == 0 {
		return nil
	}
	for _, item := range items {
		item.Label = "   " + item.Label
	}
	return append([]*fyne.MenuItem{{Label: heading}}, items...)
}

func isHeading(item *fyne.MenuItem) bool {
	return item.Action == nil && item.ChildMenu == nil && !item.IsSeparator && !item.Disabled
}

// Separated joins groups of menu items, with a line between each and the next. Empty groups are left out.
func Separated(groups ...[]*fyne.MenuItem) (items []*fyne.MenuItem) {
	for _, group := range groups {
		if len(items) > 0 && len(group) > 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, group...)
	}
	return items
}
