package panels

import (
	"fmt"

	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
)

// newClipBar is the seek bar, shown while a file is the source.
func newClipBar(env *Env) Panel {
	k := env.Kit
	place := k.Readout("00:00.0 of 00:00.0")
	seek := k.Slider("The place in the file, which loops", 0, 1, 0.01, 200, env.Sound.Seek)
	bar := parts.Row(place, parts.Stretch(seek), env.Button("Render…", command.RenderClip))
	update := func() {
		clip := env.Editor.Sound().Source.Clip
		k.Show(bar, clip != nil)
		if clip != nil {
			seek.Max = clip.Seconds()
			seek.Set(env.Sound.Position())
			place.Set(minutesAndSeconds(env.Sound.Position())+" of "+minutesAndSeconds(clip.Seconds()), parts.Muted)
		}
	}
	return Panel{Object: bar, Update: update, Tick: update}
}

func minutesAndSeconds(seconds float64) string {
	tenths := int(10 * seconds)
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}
