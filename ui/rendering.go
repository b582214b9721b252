package ui

import (
	"context"
	"path/filepath"
	"strings"

	"apzexplorer/audio"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/parts"
)

func (w *window) pickAndRender() { w.pick("Choose the sound file to filter", w.render) }

func (w *window) render(in string) {
	form, d := w.kit.Form(), w.editor.Design
	var opts audio.RenderOptions
	var encoding int
	form.Choice("Encoding", []string{"32-bit float, which cannot clip", "24-bit PCM", "16-bit PCM"}, &encoding)
	form.Number("Gain (dB)", "0", &opts.GainDB, parse.Number)
	form.Tick("Add the decay after the end", &opts.Tail)
	form.Tick("Keep the poles if the rates differ", &opts.KeepPoles)
	name := strings.TrimSuffix(filepath.Base(in), filepath.Ext(in)) + "-" + w.stem() + ".wav"
	form.Open("Render "+filepath.Base(in), "Filters the whole file into a WAV of the same rate, channels and length.", "Render…", func() (func(), error) {
		opts.Encoding = audio.Encodings()[encoding]
		return func() {
			w.ask(parts.Picker{Title: "Save the filtered sound", Name: name, Endings: []string{".wav"}}, func(out string) {
				w.long("Rendering", func(ctx context.Context, progress func(float64)) (func(), error) {
					opts.Progress = progress
					notes, err := audio.Render(ctx, d, in, out, opts)
					return func() { w.notice.show(append([]string{"Rendered " + filepath.Base(out) + "."}, notes...)...) }, err
				})
			})
		}, nil
	})
}
