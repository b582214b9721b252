package dialogs

import (
	"context"
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/model"
	"apzexplorer/model/export"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// solver is an entry of the Design menu that writes the sections.
type solver struct {
	title          string
	needsReference bool
	open           func(*Env)
}

var equaliser = solver{"Delay equaliser…", true, (*Env).equalise}

// solvers lists them all, in the menu's order.
var solvers = []solver{
	equaliser,
	{"Minimum phase", true, func(env *Env) { env.reflect(solve.MinimumPhase) }},
	{"Stabilise", true, func(env *Env) { env.reflect(solve.Stabilize) }},
	{"Align two loudspeakers…", false, (*Env).Align},
	{"Lower the peaks of a sound…", false, (*Env).lowerPeak},
	{"Crossover…", false, (*Env).crossover},
	{"Half-band filter…", false, (*Env).halfBand},
	{"Fractional delay (Thiran)…", false, (*Env).thiran},
	{"90° pair (Hilbert)…", false, (*Env).hilbert},
	{"Padé delay…", false, (*Env).pade},
}

// SolverItems returns the solvers as a menu: those that work on a reference, and then the others.
func (env *Env) SolverItems() []*fyne.MenuItem {
	groups := map[bool][]*fyne.MenuItem{}
	for _, s := range solvers {
		groups[s.needsReference] = append(groups[s.needsReference], fyne.NewMenuItem(s.title, func() { env.run(s) }))
	}
	return parts.Separated(groups[true], groups[false])
}

// Equalise opens the delay equaliser.
func (env *Env) Equalise() { env.run(equaliser) }

// run opens a solver, or offers ways to get the reference that it lacks.
func (env *Env) run(s solver) {
	if !s.needsReference || env.Editor.Design().Reference != nil {
		s.open(env)
		return
	}
	env.User.Ask("This needs a reference filter",
		"The reference is the filter or the measurement that the all-pass is to mend.",
		prompt.Cancel, prompt.Answer{Text: "From a file…", Action: func() { env.PickReference(model.PathA) }},
		prompt.Answer{Text: "Built in…", Action: env.BuildReference})
}

// solved returns a function that puts a result in place, and shows it on a tab.
func (env *Env) solved(d model.Design, tab string, notes ...string) func() {
	return func() {
		env.Editor.ShowTab(tab)
		changes, err := env.Editor.Solved(d)
		env.tellSolved(notes, changes, err)
	}
}

// tellSolved shows a solver's notes, and then which of the user's settings it changed.
func (env *Env) tellSolved(notes, changes []string, err error) {
	if err != nil {
		prompt.Tell(env.User, "Nothing was changed", err)
		return
	}
	if len(changes) > 0 {
		notes = append(notes, strings.Join(changes, " ")+" Undo brings everything back.")
	}
	env.User.Note(notes...)
}

func parseOrder(typed string) (float64, error) {
	v, err := parse.Number(typed)
	if err == nil && (v != math.Trunc(v) || v < 1 || v > model.MaxOrder) {
		err = fmt.Errorf("the order must be a whole number from 1 up, not %s", typed)
	}
	return v, err
}

func (env *Env) equalise() {
	form, d := env.Kit.Form(), env.Editor.Design()
	ref := *d.Reference
	var equalizer solve.Equalizer
	var order float64
	form.Number("Order", "8", &order, parseOrder)
	form.Number("Band from", prompt.Hertz(ref.LowHz), &ref.LowHz, parse.Frequency)
	form.Number("Band to", prompt.Hertz(ref.HighHz), &ref.HighHz, parse.Frequency)
	form.Number("Largest radius", fmt.Sprint(solve.DefaultMaxRadius), &equalizer.MaxRadius, parse.Number)
	task := func(ctx context.Context, progress func(float64)) (func(), error) {
		equalizer.Progress = progress
		result, err := equalizer.Solve(ctx, &ref, d.SampleRate)
		if !result.Improved {
			return func() { env.User.Note(result.String()) }, err
		}
		return env.solved(result.Design, edit.TabFrequency, result.String()), err
	}
	about := "Finds the all-pass that makes the total group delay flattest over the band. " +
		"It replaces the present sections; Undo brings them back."
	form.Open("Delay equaliser", about, "Solve", func() (func(), error) {
		equalizer.Order = int(order)
		return func() { env.User.Wait("Equalising", task) }, equalizer.Check(&ref, d.SampleRate)
	})
}

func (env *Env) reflect(solver func(*model.Reference) (solve.Reflection, error)) {
	notes, err := env.Editor.Reflect(solver)
	env.tellSolved(notes, nil, err)
}

// SaveFilter saves what Minimum phase or Stabilise has made of the reference.
func (env *Env) SaveFilter() {
	doc := env.Editor.Doc()
	if doc.Filter == nil || doc.Design.Reference == nil {
		return
	}
	data := export.FilterSOS(*doc.Filter, doc.Design.Reference.SampleRate)
	env.SaveFile("Save the filter as second-order sections", []string{".csv"}, func(string) ([]byte, error) {
		return data, nil
	}, nil)
}

func (env *Env) thiran() {
	form := env.Kit.Form()
	var delay, order float64
	form.Number("Delay (samples)", "2.4", &delay, parse.Number)
	form.Number("Order", "auto", &order, func(typed string) (float64, error) {
		if typed == "auto" || typed == "" {
			return 0, nil
		}
		return parseOrder(typed)
	})
	about := "A Thiran all-pass, whose delay is as flat as can be at low frequencies."
	form.Open("Fractional delay", about, "Design", func() (func(), error) {
		d, err := solve.Thiran(delay, int(order), env.Editor.Design().SampleRate)
		return env.solved(d, edit.TabFrequency), err
	})
}

func (env *Env) hilbert() {
	form := env.Kit.Form()
	var lowHz, limitDeg float64
	form.Number("Lowest frequency", "20 Hz", &lowHz, parse.Frequency)
	form.Number("Largest error (°)", "1", &limitDeg, parse.Number)
	about := "Two paths, A and B, that stay 90° apart from the lowest frequency to as near Nyquist, at the least order."
	form.Open("90° pair", about, "Design", func() (func(), error) {
		d, _, err := solve.Hilbert(lowHz, limitDeg, env.Editor.Design().SampleRate)
		return env.solved(d, edit.TabFrequency), err
	})
}

func (env *Env) pade() {
	form := env.Kit.Form()
	var ms, order float64
	form.Number("Delay (ms)", "1", &ms, parse.Number)
	form.Number("Order", "3", &order, parseOrder)
	about := "The design whose analog twin is the Padé approximation of a pure delay."
	form.Open("Padé delay", about, "Design", func() (func(), error) {
		d, err := solve.Pade(ms/1000, int(order), env.Editor.Design().SampleRate)
		return env.solved(d, env.Editor.View().Tab), err
	})
}
