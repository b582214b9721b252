package dialogs

import (
	"apzexplorer/internal/present/report"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
	"apzexplorer/ui/internal/edit"
)

func (env *Env) crossover() {
	form, rateHz := env.Kit.Form(), env.Editor.Design().SampleRate
	prototype := prototypeRows(form, rateHz, true)
	about := "Makes two all-passes, paths A and B. Their sum is a low-pass filter, and their difference is the " +
		"matching high-pass. The order must be odd.\nLinkwitz-Riley is different: its order is even, and the result " +
		"is the single all-pass that its low-pass and high-pass add up to.\n" + replacesSections
	form.Open("Crossover", about, "Design", func() (func(), error) {
		d, err := prototype().Crossover(rateHz)
		return env.solved(d, edit.TabFrequency, report.Crossover(prototype())), err
	})
}

func (env *Env) halfBand() {
	form, rateHz := env.Kit.Form(), env.Editor.Design().SampleRate
	var attenuationDB, transitionHz float64
	form.Number("Attenuation (dB)", "96", &attenuationDB, parse.Number)
	form.Number("Width of the transition", "480 Hz", &transitionHz, parse.Frequency)
	about := "Makes two all-passes whose sum keeps the lower half of the spectrum and stops the upper half, as is " +
		"needed to halve or double a sample rate. The transition between the halves is centred on a quarter of the " +
		"sample rate. The order is the lowest that reaches the attenuation.\n" + replacesSections
	form.Open("Half-band filter", about, "Design", func() (func(), error) {
		d, _, err := solve.HalfBand(attenuationDB, transitionHz, rateHz)
		return env.solved(d, edit.TabFrequency), err
	})
}
