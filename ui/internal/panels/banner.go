package panels

import (
	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
)

// newBanner says why a design is silent, and offers the mend.
func newBanner(env *Env) Panel {
	k, e := env.Kit, env.Editor
	text := k.Paragraph("", parts.Plain)
	mend := func() {}
	button := k.Button("", "", func() {
		mend()
		k.Release()
	})
	offer := func(label string, action func() error) {
		button.SetText(label)
		mend = func() { env.try(action()) }
	}
	box := k.Banner(parts.Beside(text, button))
	return Panel{Object: box, Follow: func() {
		err := audio.Playable(e.Design())
		// A lesson may show a lone complex pole on purpose, and that is no fault until it is to be heard.
		if env.Lesson() != nil && !e.Sound().Playing && e.Design().Heard().Stability() == model.Stable {
			err = nil
		}
		k.Show(box, err != nil)
		if err == nil {
			return
		}
		text.Set("Silent: "+err.Error()+".", parts.Plain)
		switch heard := e.Design().Heard(); {
		case heard.Stability() == model.Unstable:
			offer("Reflect inside", e.ReflectInside)
		case heard.Stability() == model.Marginal:
			offer("Move inside", e.ReflectInside)
		case !heard.IsReal():
			offer("Add the conjugate", e.AddConjugates)
		default:
			button.SetText("Use 48 000 Hz…")
			mend = func() { env.Do(command.UsualRate) }
		}
	}}
}
