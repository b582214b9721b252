package audio

import (
	"math"
	"testing"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/model"
)

func TestNewReferencesKeepThePlaceInTheClip(t *testing.T) {
	for _, clipRateHz := range []float64{48000, 44100} {
		clip := &Clip{rateHz: clipRateHz, channels: 1}
		clip.add(make([]kernel.Frame, pageFrames))
		d := model.New(48000)
		d.Reference = &model.Reference{SampleRate: 44100, HighHz: 1e4, Filter: model.Filter{Gain: 1}}
		var e Engine
		s := Settings{Source: Source{Clip: clip}}
		e.Set(d, s)
		e.Seek(0.33) // so near the end that the references are filled from past the loop's seam
		for _, s.Playing = range []bool{false, false, true, true, true} {
			before := e.Position()
			var err error
			if s.References, err = NewReferences(t.Context(), d); err != nil {
				t.Fatal(err)
			}
			if e.Set(d, s); e.Position() != before {
				t.Errorf("%g Hz, playing %t: moved from %g s to %g s", clipRateHz, s.Playing, before, e.Position())
			}
			listen(&e, 0.05)
		}
		if want := 0.33 + 3*0.05 - clip.Seconds(); math.Abs(e.Position()-want) > 0.02 {
			t.Errorf("%g Hz: it ended at %g s, want %g s", clipRateHz, e.Position(), want)
		}
	}
}
