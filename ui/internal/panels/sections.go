package panels

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/model"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

var kindTitles = []string{model.Real: "Real", model.Pair: "Pair", model.Complex: "Complex"}

// newSections is the table, with the buttons that add to it and the design's summary.
func newSections(env *Env) Panel {
	k, e := env.Kit, env.Editor
	table, summary := newSectionTable(env), k.Label("", parts.Muted)
	add := func(kind model.Kind, hint string) fyne.CanvasObject {
		return k.Button("+ "+kindTitles[kind], hint, func() { env.try(e.AddClear(kind)) })
	}
	buttons := parts.Row(
		env.Button("+ Pair", command.AddPair),
		add(model.Real, "Add a real pole: first order"),
		add(model.Complex, "Add one complex pole alone, which gives complex coefficients"),
		layout.NewSpacer(), summary)
	return Panel{
		Object: k.Panel(parts.Column(parts.Stretch(table), buttons)),
		Follow: func() {
			table.follow()
			heard, tone := e.Design().Heard(), parts.Muted
			if heard.Stability() != model.Stable {
				tone = parts.Warning
			}
			coefficients := prompt.Either(heard.IsReal(), "real", "complex")
			summary.Set(fmt.Sprintf("Order %d · %s · %s", heard.Order(), heard.Stability(), coefficients), tone)
			k.Show(summary, !k.Style.Bold || env.Lesson() == nil) // there is no room for all three
		},
		Reset:    table.stopEditing,
		Commands: map[command.ID]func(){command.TypeValues: func() { table.edit(e.Selected(), firstField) }},
	}
}
