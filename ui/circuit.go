package ui

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/model/parse"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

// circuitTab shows the analog twin of the selected section's path.
type circuitTab struct {
	w       *window
	box     fyne.CanvasObject
	picture *parts.Picture
}

func newCircuitTab(w *window) *circuitTab {
	c, k, view := &circuitTab{w: w}, w.kit, &w.editor.View
	c.picture = k.Picture("Select a section to see its stage", func() plotview.Figure { return c.figure() })

	var titles []string
	topologies := analog.Topologies()
	for _, t := range topologies {
		titles = append(titles, t.Title)
	}
	chosen := func() int {
		return slices.IndexFunc(topologies, func(t analog.Topology) bool { return t.Name == view.Topology })
	}
	topology := k.Choice("The kind of circuit", titles, chosen, func(i int) {
		view.Topology = topologies[i].Name
		w.editor.Changed()
	})
	seriesTitles := []string{"Exact values", "E24 values", "E96 values"}
	series := k.Choice("Round the parts to stock values, and see the error", seriesTitles, func() int { return slices.Index(analog.Series, view.Series) }, func(i int) {
		view.Series = analog.Series[i]
		w.editor.Changed()
	})
	capacitor, showCapacitor := c.scale("C", "The capacitor, such as 10n, or auto to choose one for each stage", &view.Farads, "auto", "F")
	resistance, showResistance := c.scale("R0", "The resistance that the network is made for, in ohms", &view.Ohms, strconv.Itoa(analog.DefaultOhms)+" Ω", "Ω", "ohm")
	save := k.MenuButton("Save", "Save the SPICE deck, the schematic or the parts list", func() []*fyne.MenuItem {
		return []*fyne.MenuItem{
			fyne.NewMenuItem("SPICE deck…", func() { c.save("Save the SPICE deck", ".cir") }),
			fyne.NewMenuItem("Schematic…", func() { c.save("Save the schematic as SVG, PNG or PDF", ".svg", ".png", ".pdf") }),
			fyne.NewMenuItem("Parts list…", func() { c.save("Save the parts list", ".csv") }),
		}
	})
	c.box = parts.Column(parts.Row(topology, series, capacitor, resistance, save), parts.Stretch(c.picture))
	w.follow(func() {
		if view.Tab == edit.TabCircuit {
			topology.SetChosen(titles[chosen()])
			series.SetChosen(seriesTitles[slices.Index(analog.Series, view.Series)])
			showCapacitor(!topologies[chosen()].Passive)
			showResistance(topologies[chosen()].Passive)
		}
	})
	return c
}

// scale is the entry for C or R0. A value of 0 stands for the usual one.
func (c *circuitTab) scale(label, hint string, value *float64, usual string, units ...string) (group fyne.CanvasObject, show func(bool)) {
	entry := c.w.kit.Entry(hint, 7, func(typed string) error {
		v, err := parse.Quantity(typed, units...)
		typed = strings.TrimSpace(typed)
		if typed == "" || strings.EqualFold(typed, usual) {
			v = 0
		} else if err != nil {
			return err
		} else if v <= 0 {
			return errors.New("the value must be above 0")
		}
		*value = v
		c.w.editor.Changed()
		return nil
	})
	group = parts.Group(c.w.kit.Label(label, parts.Muted), entry)
	return group, func(visible bool) {
		c.w.kit.Show(group, visible)
		if *value == 0 {
			entry.Put(usual)
		} else {
			entry.Put(analog.Engineering(*value, units[0]))
		}
	}
}

func (c *circuitTab) figure() *plotview.Analog {
	e := c.w.editor
	f := &plotview.Analog{Scene: e.Scene(), Path: model.PathA}
	if e.Selected >= 0 {
		f.Path = e.Design.Sections[e.Selected].Path
	}
	twin, err := analog.NewTwin(e.Design, f.Path)
	if err == nil {
		topology, _ := analog.Lookup(e.View.Topology) // only known names get into the view
		f.Twin = twin
		f.Circuit, err = topology.Build(twin, analog.Options{Series: e.View.Series, Farads: e.View.Farads, Ohms: e.View.Ohms})
	}
	if err != nil {
		f.Message = parts.Sentence(err)
	}
	return f
}

func (c *circuitTab) save(title string, endings ...string) {
	f := c.figure()
	if f.Circuit == nil {
		c.w.kit.Tell("There is no circuit to save", f.Message)
		return
	}
	c.w.saveFile(title, endings, func(path string) ([]byte, error) { return plotview.CircuitFile(path, f.Circuit) }, nil)
}
