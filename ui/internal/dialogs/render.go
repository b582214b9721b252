package dialogs

import (
	"context"
	"path/filepath"
	"strings"

	"apzexplorer/audio"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/prompt"
)

// Render asks how to filter a sound file, and where to put the result.
func (env *Env) Render(in string) {
	form, d := env.Kit.Form(), env.Editor.Design()
	opts := audio.RenderOptions{Tail: true, WithReference: env.Editor.HearsReferences()}
	var encoding int
	form.Choice("Encoding", []string{"32-bit float, which cannot clip", "24-bit PCM", "16-bit PCM"}, &encoding)
	form.Number("Gain (dB)", "0", &opts.GainDB, parse.Number)
	form.Tick("Add the decay after the end", &opts.Tail)
	form.Tick("Keep the poles if the rates differ", &opts.KeepPoles)
	if env.Editor.CanHearReferences() {
		form.Tick("Through the reference too", &opts.WithReference)
	}
	render := func(out string) {
		env.User.Wait("Rendering", func(ctx context.Context, progress func(float64)) (func(), error) {
			opts.Progress = progress
			notes, err := audio.Render(ctx, d, in, out, opts)
			return func() { env.User.Note(append([]string{"Rendered " + filepath.Base(out) + "."}, notes...)...) }, err
		})
	}
	name := strings.TrimSuffix(filepath.Base(in), filepath.Ext(in)) + "-" + env.Stem() + ".wav"
	request := prompt.File{Title: "Save the filtered sound", Name: name, Endings: []string{".wav"}}
	about := "Filters the whole file into a WAV of the same rate and channels."
	form.Open("Render "+filepath.Base(in), about, "Render…", func() (func(), error) {
		opts.Encoding = audio.Encodings()[encoding]
		return func() { env.User.Pick(request, render) }, nil
	})
}
