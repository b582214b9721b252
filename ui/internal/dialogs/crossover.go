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
	about := "Two all-passes whose sum is a low-pass, and whose difference is its high-pass. The order must be odd. " +
		"For Linkwitz-Riley, of even order, it gives the one all-pass that the two bands add up to."
	form.Open("Crossover", about, "Design", func() (func(), error) {
		d, err := prototype().Crossover(rateHz)
		return env.solved(d, edit.TabFrequency, report.Crossover(prototype())), err
	})
}

func (env *Env) halfBand() {
	form, rateHz := env.Kit.Form(), env.Editor.Design().SampleRate
	var attenuationDB, transitionHz float64
	form.Number("Attenuation (dB)", "96", &attenuationDB, parse.Number)
	form.Number("Transition", "480 Hz", &transitionHz, parse.Frequency)
	about := "The crossover at a quarter of the sample rate that has the least order for an attenuation."
	form.Open("Half-band filter", about, "Design", func() (func(), error) {
		d, _, err := solve.HalfBand(attenuationDB, transitionHz, rateHz)
		return env.solved(d, edit.TabFrequency), err
	})
}
