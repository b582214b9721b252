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
	form.Tick("Lengthen the file until the filter has died away", &opts.Tail)
	form.Tick("If the file has another rate, keep the poles instead of retuning", &opts.KeepPoles)
	if env.Editor.CanHearReferences() {
		form.Tick("Pass the sound through the reference too", &opts.WithReference)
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
	about := "Passes the whole file through the filter, and saves the result as a WAV file with the same sample rate " +
		"and channels."
	form.Open("Render "+filepath.Base(in), about, "Render…", func() (func(), error) {
		opts.Encoding = audio.Encodings()[encoding]
		return func() { env.User.Pick(request, render) }, nil
	})
}
