package dialogs

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/internal/present/report"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// Align asks for whichever measurement is lacking, and then for the aligner's limits.
func (env *Env) Align() {
	d := env.Editor.Design()
	pick := func(path model.Path) prompt.Answer {
		return prompt.Answer{Text: "Choose the file…", Action: func() { env.PickReference(path, env.Align) }}
	}
	switch {
	case d.Reference == nil:
		env.User.Ask("Align two loudspeakers: the first",
			"Measure each loudspeaker alone, from the same place. Export each with its phase, "+
				"or as an impulse response.\n"+
				report.SameClock, prompt.Cancel, pick(model.PathA))
	case d.ReferenceB == nil:
		env.User.Ask("Align two loudspeakers: the second",
			report.Name(d, model.PathA)+" is on path A. The other loudspeaker goes on path B.", prompt.Cancel,
			pick(model.PathB))
	default:
		env.alignForm(d)
	}
}

func (env *Env) alignForm(d model.Design) {
	const highestOrder = 16
	form := env.Kit.Form()
	var aligner solve.Aligner
	var lowHz, highHz, ms float64
	var orders []string
	for order := range highestOrder + 1 {
		orders = append(orders, strconv.Itoa(order))
	}
	orders[0], aligner.Order = "0: polarity and delay alone", 4
	form.Number("Band from", prompt.Hertz(d.Reference.LowHz), &lowHz, parse.Frequency)
	form.Number("Band to", prompt.Hertz(d.Reference.HighHz), &highHz, parse.Frequency)
	form.Number("Longest delay (ms)", fmt.Sprint(1000*solve.DefaultMaxDelaySeconds), &ms, parse.Number)
	form.Choice("Highest order", orders, &aligner.Order)
	task := func(ctx context.Context, progress func(float64)) (func(), error) {
		aligner.Progress = progress
		result, err := aligner.Solve(ctx, d)
		return func() { env.chooseAlignment(d, result) }, err
	}
	about := fmt.Sprintf("Finds the polarity, delay and all-passes with which %s and %s add up best. %s",
		report.Name(d, model.PathA), report.Name(d, model.PathB), report.SameClock)
	form.Open("Align two loudspeakers", about, "Align", func() (func(), error) {
		d, aligner.MaxDelaySeconds = edit.WithBand(d, lowHz, highHz), ms/1000
		return func() { env.User.Wait("Aligning", task) }, aligner.Check(d)
	})
}

// chooseAlignment lists the orders that gain something, and starts on the least that leaves nothing to hear.
func (env *Env) chooseAlignment(d model.Design, result solve.Aligned) {
	const inaudibleDB = 0.05
	k := env.Kit
	instructions, mistimed := k.Paragraph("", parts.Heading), k.Paragraph("", parts.Plain)
	rows := parts.Column(k.Paragraph("Lost in the sum as measured: "+report.Loss(result.Measured)+".", parts.Plain))
	var chosen solve.Alignment
	var buttons []*parts.Button
	best := result.ByOrder[len(result.ByOrder)-1].Loss.MeanDB
	var enough *parts.Button
	for order, step := range result.ByOrder {
		if order > 0 && step.Loss == result.ByOrder[order-1].Loss {
			continue
		}
		index := len(buttons)
		buttons = append(buttons, k.Button(report.Step(order)+":  "+report.Loss(step.Loss), "", func() {
			chosen = step
			for i, button := range buttons {
				button.LookIf(i == index, parts.On, parts.Normal)
			}
			instructions.Set(strings.Join(report.Instructions(step.Design), "\n"), parts.Heading)
			mistimed.Set(report.Mistimed(step), parts.Plain)
			k.Settle()
		}))
		rows.Add(buttons[index])
		if enough == nil && step.Loss.MeanDB >= best-inaudibleDB {
			enough = buttons[index]
		}
	}
	enough.Tapped(nil)
	warnings := slices.Concat(report.Sparse(d.Reference, d.Reference.HighHz),
		report.Sparse(d.ReferenceB, d.Reference.HighHz))
	rows.Objects = append(rows.Objects, parts.Padded(0, 6, instructions), mistimed)
	for _, warning := range warnings {
		rows.Add(k.Paragraph(warning, parts.Warning))
	}
	var dialog *parts.Dialog
	use := k.Button("Use it", "", func() {
		dialog.Close()
		env.solved(chosen.Design, edit.TabFrequency, strings.Join(report.Instructions(chosen.Design), " "))()
	}).Looking(parts.Primary)
	dialog = k.Dialog("Choose how far to go", fyne.NewSize(620, 0), rows, k.CloseButton("Cancel"), use).Open(nil)
}
