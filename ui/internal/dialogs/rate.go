package dialogs

import (
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/prompt"
)

// CommonRates are the sample rates that menus offer.
var CommonRates = []float64{8000, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 192000}

// AskRate asks for any sample rate.
func (env *Env) AskRate() {
	form, hz := env.Kit.Form(), 0.0
	form.Number("Sample rate", prompt.Rate(env.Editor.Design().SampleRate), &hz, parse.Frequency)
	about := "A design can have any rate from 1 Hz to 10 MHz, but can be played only at rates from 8 to 384 kHz."
	form.Open("Sample rate", about, "Change", func() (func(), error) {
		return func() { env.ChangeRate(hz) }, model.New(hz).Validate()
	})
}

// ChangeRate asks whether to retune the sections or to keep their poles.
func (env *Env) ChangeRate(hz float64) {
	d := env.Editor.Design()
	keep := func() { env.Kit.ShowError(env.Editor.SetRate(hz, false)) }
	if hz == d.SampleRate || len(d.Sections) == 0 {
		keep()
		return
	}
	message := "“Retune” keeps the sound: each section stays at its frequency in hertz and its Q, " +
		"and the coefficients change.\n“Keep poles” keeps the coefficients, so every frequency " +
		"rises or falls with the rate."
	answers := []prompt.Answer{prompt.Cancel, {Text: "Keep poles", Action: keep}}
	if _, err := d.Retuned(hz); err != nil {
		message += "\nThis design cannot be retuned. " + prompt.Sentence(err)
	} else {
		answers = append(answers, prompt.Answer{Text: "Retune", Action: func() {
			env.Kit.ShowError(env.Editor.SetRate(hz, true))
		}})
	}
	env.User.Ask("Change the sample rate to "+prompt.Rate(hz), message, answers...)
}
