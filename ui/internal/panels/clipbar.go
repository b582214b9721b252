package panels

import (
	"fmt"
	"strconv"
	"strings"

	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/command"
	"apzexplorer/ui/internal/parts"
)

// newClipBar is the seek bar, shown while a file is the source.
func newClipBar(env *Env) Panel {
	k := env.Kit
	seek := k.Slider("The place in the sound file. It starts again at its end", 0, 1, 0.01, 200, env.Sound.Seek)
	seek.Units = parts.Units{Text: minutesAndSeconds, Read: readMinutesAndSeconds}
	place := seek.Readout("00:00.0 of 00:00.0")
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

// readMinutesAndSeconds reads a time such as 1:23.4, or one in seconds alone.
func readMinutesAndSeconds(typed string) (float64, error) {
	before, after, hasMinutes := strings.Cut(strings.TrimSpace(typed), ":")
	if !hasMinutes {
		before, after = "0", before
	}
	minutes, minutesErr := strconv.ParseUint(before, 10, 16)
	seconds, secondsErr := parse.Quantity(after, "s")
	if minutesErr != nil || secondsErr != nil || seconds < 0 {
		return 0, fmt.Errorf("%.40q is not a time in minutes and seconds", typed)
	}
	return 60*float64(minutes) + seconds, nil
}
