package ui

import (
	"context"
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"apzexplorer/audio"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/parts"
)

var outputTitles = []string{"Filter only", "Filter + dry", "Filter − dry", "Filter left, dry right"}

// outputTitle names path B only once the design has put something on it.
func outputTitle(d model.Design, o model.Output) string {
	if d.UsesPathB() {
		return []string{"A only", "A + B", "A − B", "A left, B right"}[o]
	}
	return outputTitles[o]
}

func sourceTitle(s audio.Source) string {
	if s.Clip != nil {
		return s.Clip.Name
	}
	sound, _ := audio.FindSound(s.Name)
	return sound.Title
}

func newTransport(w *window) fyne.CanvasObject {
	k, e := w.kit, w.editor
	play := k.Button("", "Start or stop the sound (Space)", w.sound.toggle).Looking(parts.Primary)
	source := k.MenuButton("", "What is played through the filter", w.sourceMenu)
	pitch := k.Entry("The source's frequency, such as 440 or 1k", 7, w.setPitch)
	setDry := func(dry bool) func() {
		return func() {
			e.Sound.Dry = dry
			e.Changed()
		}
	}
	dry, filtered := k.Button("Dry", "Hear the source as it is (D switches)", setDry(true)), k.Button("Filtered", "Hear it through the filter (D switches)", setDry(false))
	output := k.MenuButton("", "Hear the filter alone, mixed with the dry sound, or one in each ear", func() (items []*fyne.MenuItem) {
		for o := range model.OutputSplit + 1 {
			items = append(items, parts.Item(outputTitle(e.Design, o), o == e.Design.Output, func() { w.try(e.Change(func(d *model.Design) { d.Output = o })) }))
		}
		return items
	})
	sweep := k.Button("", "Move the poles with an oscillator. With the dry sound mixed in, that is a phaser", func() {
		w.try(e.Change(func(d *model.Design) { d.Sweep.On = !d.Sweep.On }))
		if e.Design.Sweep.On && e.Design.Output == model.OutputA {
			w.status.say("For a phaser's notches, set Output to " + outputTitle(e.Design, model.OutputSum) + ".")
		}
	})
	volume := k.Slider("The volume", -60, 0, 1, 110, func(db float64) {
		e.Sound.VolumeDB = db
		e.Changed()
	})
	level, silence := k.Readout("−00 dB"), k.Paragraph("", parts.Warning)
	captions := []*parts.Label{k.Label("Output", parts.Muted), k.Label("Volume", parts.Muted)}
	w.follow(func() {
		play.SetText(either(e.Sound.Playing, "■  Stop", "▶  Play"))
		source.SetChosen(k.Fit(sourceTitle(e.Sound.Source), 150*k.Zoom()))
		k.Show(pitch, e.Sound.Source.Pitch() > 0)
		pitch.Put(strconv.FormatFloat(e.Sound.Source.Pitch(), 'g', 6, 64) + " Hz")
		dry.LookIf(e.Sound.Dry, parts.On, parts.Normal)
		filtered.LookIf(e.Sound.Dry, parts.Normal, parts.On)
		output.SetChosen(outputTitle(e.Design, e.Design.Output))
		sweep.SetTicked("Phaser sweep", e.Design.Sweep.On)
		volume.Set(e.Sound.VolumeDB)
		level.Set(plotview.Fixed(e.Sound.VolumeDB, 0)+" dB", parts.Muted)
		for _, caption := range captions {
			k.Show(caption, !k.Style.Bold)
		}
		k.Show(silence, w.sound.fault != nil)
		if w.sound.fault != nil {
			silence.Set("Silent: "+w.sound.fault.Error()+". Everything else works.", parts.Warning)
		}
	})
	return k.Panel(parts.Column(newClipBar(w), newSweepBar(w), silence, parts.Row(
		play, parts.Group(source, pitch), parts.Padded(8, 0, parts.Group(dry, filtered)), parts.Group(captions[0], output), sweep,
		k.Button("Blind test", "Find out whether you really hear the filter", w.blindTest),
		layout.NewSpacer(), parts.Group(captions[1], volume, level, newMeter(w)))))
}

func (w *window) setPitch(typed string) error {
	hz, err := parse.Frequency(typed)
	if top := min(w.editor.Design.SampleRate, audio.DeviceRateHz) / 2; err == nil && (hz < 10 || hz >= top) {
		err = fmt.Errorf("the frequency must be from 10 Hz to under %.10g Hz", top)
	}
	if err == nil {
		w.editor.Sound.Source.FreqHz = hz
		w.editor.Changed()
	}
	return err
}

func (w *window) sourceMenu() (items []*fyne.MenuItem) {
	e := w.editor
	choose := func(s audio.Source) func() {
		return func() {
			e.Sound.Source = s
			e.Changed()
		}
	}
	for _, s := range audio.Sounds() {
		items = append(items, parts.Item(s.Title, e.Sound.Source.Clip == nil && e.Sound.Source.Name == s.Name, choose(audio.Source{Name: s.Name})))
	}
	items = append(items, fyne.NewMenuItemSeparator())
	if clip := w.sound.clip; clip != nil {
		items = append(items, parts.Item(w.kit.Fit(clip.Name, 320), e.Sound.Source.Clip == clip, choose(audio.Source{Clip: clip})))
	}
	return append(items, fyne.NewMenuItem("Your own sound file…", func() { w.pick("Open a sound file", w.loadSound) }))
}

func (w *window) loadSound(path string) {
	w.long("Loading the sound", func(ctx context.Context, progress func(float64)) (func(), error) {
		clip, err := audio.LoadClip(ctx, path, progress)
		return func() {
			w.sound.clip, w.sound.clipPath = clip, path
			w.editor.Sound.Source = audio.Source{Clip: clip}
			w.editor.Changed()
			w.notice.show(clip.Notes...)
			w.status.say("Loaded " + clip.Name + either(w.editor.Sound.Playing, ".", ". Space plays it."))
		}, err
	})
}

// newClipBar is the seek bar, shown while a file is the source.
func newClipBar(w *window) fyne.CanvasObject {
	k, e := w.kit, w.editor
	place := k.Readout("00:00.0 of 00:00.0")
	seek := k.Slider("The place in the file, which loops", 0, 1, 0.01, 200, func(seconds float64) {
		w.sound.engine.Seek(seconds)
		e.Changed()
	})
	bar := parts.Row(place, parts.Stretch(seek), k.Button("Render…", "Filter the whole file into a WAV", func() { w.render(w.sound.clipPath) }))
	clock := func(seconds float64) string {
		tenths := int(10 * seconds)
		return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
	}
	follow := func() {
		clip := e.Sound.Source.Clip
		k.Show(bar, clip != nil)
		if clip != nil {
			seek.High = clip.Seconds()
			seek.Set(w.sound.engine.Position())
			place.Set(clock(w.sound.engine.Position())+" of "+clock(clip.Seconds()), parts.Muted)
		}
	}
	w.follow(follow)
	w.sound.onTick = append(w.sound.onTick, follow, w.time.follow)
	return bar
}
