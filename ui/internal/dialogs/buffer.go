package dialogs

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// SoundBuffer shows the latency and the gaps, and sets the buffer.
func (env *Env) SoundBuffer() {
	k := env.Kit
	sizes, titles := []int{0, 10, 20, 40, 80, 160, 320}, []string{"Automatic"}
	for _, ms := range sizes[1:] {
		titles = append(titles, fmt.Sprintf("%d ms", ms))
	}
	chosen := func() int { return max(0, slices.Index(sizes, env.Sound.Status().Buffers.FixedMs)) }
	size := k.Choice("", titles, chosen, func(i int) { env.Sound.FixBuffer(sizes[i]) })
	state := k.Paragraph("", parts.Heading)
	about := k.Paragraph(
		"The latency is how long an edit takes to be heard, apart from what the system or a wireless link adds. "+
			"A longer buffer adds latency, but is safer against gaps in the sound.\n"+
			"“Automatic” finds a buffer that suits your device, lengthens it when the computer is busy, and "+
			"remembers it. Choose “Automatic” again to make it start afresh.", parts.Plain)
	update := func() {
		status := env.Sound.Status()
		size.SetChosen(titles[chosen()])
		switch {
		case env.Sound.DeviceError() != nil:
			state.Set(prompt.Sentence(env.Sound.DeviceError()), parts.Warning)
		case status.BufferNeedsRestart:
			state.Set(fmt.Sprintf("This buffer takes effect the next time that you start the program. "+
				"Until then the latency is about %d ms.", status.Latency.Milliseconds()), parts.Heading)
		case status.Latency == 0:
			state.Set("Measuring the device…", parts.Muted)
		default:
			gaps := prompt.Either(status.Gaps == 0, "no gaps", prompt.Count(status.Gaps, "gap"))
			state.Set(fmt.Sprintf("The latency is about %d ms, with %s so far.", status.Latency.Milliseconds(), gaps),
				parts.Heading)
		}
	}
	update()
	content := parts.Column(state, parts.Row(k.Label("Buffer", parts.Muted), size), about)
	dialog := k.Dialog("Sound buffer", fyne.NewSize(520, 0), content, k.CloseButton("Close").WithLook(parts.Primary))
	dialog.OnUpdate = update
	dialog.Open(size)
}
