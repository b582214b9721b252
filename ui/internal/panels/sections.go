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

var kindTitles = []string{model.Real: "Real", model.Pair: "Pair", model.Complex: "Complex", model.Delay: "Delay"}

// newSections is the table, with the buttons that add to it and the design's summary.
func newSections(env *Env) Panel {
	k, e := env.Kit, env.Editor
	table, summary := newSectionTable(env), k.Label("", parts.Muted)
	add := func(kind model.Kind, hint string) fyne.CanvasObject {
		return k.Button("+ "+kindTitles[kind], hint, func() { env.Kit.ShowError(e.AddInFreeSpot(kind)) })
	}
	addComplex := add(model.Complex, "Add one complex pole alone, which gives complex coefficients")
	buttons := parts.Row(
		env.Button("+ Pair", command.AddPair),
		add(model.Real, "Add a real pole: first order"),
		addComplex,
		add(model.Delay, "Add a delay line. With feedback it is Schroeder's all-pass"),
		layout.NewSpacer(), summary)
	return Panel{
		Object: k.Panel(parts.Column(parts.Stretch(table), buttons)),
		Update: func() {
			table.update()
			heard, tone := e.Design().Heard(), parts.Muted
			if heard.Stability() != model.Stable {
				tone = parts.Warning
			}
			size := fmt.Sprintf("Order %d", heard.Order())
			if heard.Order() == 0 && heard.LineSamples() > 0 {
				size = prompt.Count(heard.LineSamples(), "sample")
			}
			summary.Set(size+" · "+heard.Stability().String()+
				prompt.Either(heard.IsReal(), "", " · complex"), tone)
			hasRoom := !k.Style.Bold && env.Lesson() == nil
			k.Show(addComplex, hasRoom)
			k.Show(buttons, !env.isLecture())
		},
		Reset:    table.stopEditing,
		Commands: map[command.ID]func(){command.TypeValues: func() { table.edit(e.Selected(), firstField) }},
	}
}
