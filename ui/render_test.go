package ui

import (
	"os"
	"testing"

	"apzexplorer/model"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/prompt"
)

func TestRenderOffersTheLoadedFileAndNamesDifferingRates(t *testing.T) {
	b := newBench(t)
	b.openSilence("speech.wav", 8000)
	clip, path := b.player.Clip()
	render := func(designRateHz float64) {
		b.change(func(d *model.Design) { d.SampleRate = designRateHz })
		b.do(command.Render)
		b.runPosted()
	}
	render(clip.RateHz())
	b.shows("Render speech.wav")
	b.hides("poles")
	b.tap("Cancel")
	render(96000)
	b.shows("The file is at "+prompt.Rate(clip.RateHz())+" and the design at 96 000 Hz", "Keep the poles")
	b.tap("Cancel")
	for range 2 { // the second time, the file has gone
		render(96000)
		b.tap("Choose another file")
		b.shows("Choose the sound file to filter")
		b.tap("Cancel")
		_ = os.Remove(path)
	}
}
