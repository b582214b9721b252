package dialogs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/internal/analysis"
	"apzexplorer/internal/present/exportreport"
	"apzexplorer/internal/present/report"
	"apzexplorer/model"
	"apzexplorer/model/export"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/jobs"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// exportDialog shows an export, and what rounding does to it, before it is copied or saved.
type exportDialog struct {
	*Env
	formats []export.Format
	format  int
	hues    []int
	opts    export.Options

	worker jobs.Latest
	result export.Result
	plane  plotview.Plane
	dialog *parts.Dialog

	retuned, where, verdict, notes                         *parts.Label
	preview                                                *parts.Listing
	picture                                                *parts.Picture
	formatMenu, rateMenu, path, reverse, force, copy, save *parts.Button
}

// Export opens the export dialog.
func (env *Env) Export() {
	k, d := env.Kit, env.Editor.Design()
	x := &exportDialog{Env: env, formats: export.Formats(), hues: env.Editor.Doc().Hues}
	wasLastChosen := func(f export.Format) bool { return f.Name == env.Exports.ExportFormat }
	x.format = max(0, slices.IndexFunc(x.formats, wasLastChosen))
	var titles []string
	for _, f := range x.formats {
		titles = append(titles, f.Title)
	}
	x.formatMenu = k.Choice("", titles, func() int { return x.format }, func(i int) {
		x.format, x.opts.Force, env.Exports.ExportFormat = i, false, x.formats[i].Name
		x.refresh()
	})
	x.rateMenu = k.MenuButton("", "", x.rateItems)
	x.retuned = k.Paragraph("", parts.Plain)
	x.opts.Both = edit.HasSeveralPaths(d)
	x.path = k.MenuButton("", "", x.pathMenu)
	x.reverse = k.Button("", "Undo the design's phase in a convolver, at the cost of latency", func() {
		x.opts.Reverse = !x.opts.Reverse
		x.refresh()
	})
	x.force = k.Button("", "", func() {
		x.opts.Force = !x.opts.Force
		x.refresh()
	})
	x.copy = k.Button("Copy", "", x.copyText)
	x.save = k.Button("Save…", "", x.saveFile).WithLook(parts.Primary)
	x.where = k.Paragraph("", parts.Muted)
	x.verdict = k.Paragraph("", parts.Plain)
	x.notes = k.Paragraph("", parts.Plain)
	x.preview = k.Listing("")
	x.plane.Scene = plotview.NewScene(d)
	x.picture = k.Picture("", func() plotview.Figure { return &x.plane })
	x.picture.OnScroll = func(at complex128, notches float64) {
		x.plane.Zoom(x.plane.PointAt(at), 1+0.3*notches/max(1, -notches))
		x.picture.Refresh()
	}
	k.Show(x.path, edit.HasSeveralPaths(d))
	k.Show(x.force, false)
	middle := parts.Arranged(fyne.NewSize(400, 140), func(size fyne.Size) {
		side := float32(int(min(320*k.Zoom(), size.Width*0.4)))
		parts.Put(x.preview, 0, 0, size.Width-side-parts.Gap, size.Height)
		parts.Put(x.picture, size.Width-side, 0, side, size.Height)
	}, x.preview, x.picture)
	x.dialog = k.Dialog("Export", fyne.NewSize(1040, 600), parts.Column(
		parts.Row(k.Label("Format", parts.Muted), x.formatMenu, k.Label("  Target rate", parts.Muted), x.rateMenu,
			x.path, x.reverse, x.force),
		x.retuned, x.where, parts.Stretch(middle), x.verdict, x.notes,
	), k.CloseButton("Close"), x.copy, x.save).Open(x.formatMenu)
	x.refresh()
}

// options is what was chosen, less what the format does not support.
func (x *exportDialog) options() export.Options {
	opts, format := x.opts, x.formats[x.format]
	opts.Both = opts.Both && format.Channels
	opts.Reverse = opts.Reverse && format.Binary
	return opts
}

const bothPaths = "Both: A left, B right"

func (x *exportDialog) pathTitle(path model.Path) string {
	title, d := "Path "+edit.PathLetter(path), x.Editor.Design()
	if analysis.IsPair(d) {
		title += ": " + x.Kit.Fit(report.Name(d, path), 120)
	}
	return title
}

func (x *exportDialog) pathMenu() (items []*fyne.MenuItem) {
	choose := func(path model.Path, both bool) func() {
		return func() {
			x.opts.Path, x.opts.Both = path, both
			x.refresh()
		}
	}
	opts := x.options()
	for _, path := range x.Editor.Design().Paths() {
		items = append(items, parts.Item(x.pathTitle(path), !opts.Both && opts.Path == path, choose(path, false)))
	}
	both := parts.Item(bothPaths, opts.Both, choose(model.PathA, true))
	both.Disabled = !x.formats[x.format].Channels
	return append(items, both)
}

// chosenRateHz is the rate that the user has chosen for this format, now or earlier, or 0.
func (x *exportDialog) chosenRateHz() float64 {
	return x.Exports.ExportRatesHz[x.formats[x.format].Name]
}

func (x *exportDialog) rateItems() []*fyne.MenuItem {
	chosenHz, designHz := x.chosenRateHz(), x.Editor.Design().SampleRate
	item := func(title string, hz float64) *fyne.MenuItem {
		return parts.Item(title, hz == chosenHz, func() {
			x.Exports.ChooseExportRate(x.formats[x.format].Name, hz)
			x.refresh()
		})
	}
	items := []*fyne.MenuItem{item("Follow the design", 0), fyne.NewMenuItemSeparator()}
	rates := append([]float64{designHz, cmp.Or(chosenHz, designHz)}, CommonRates...)
	for _, hz := range slices.Compact(slices.Sorted(slices.Values(rates))) {
		items = append(items, item(x.rateTitle(hz), hz))
	}
	return items
}

func (x *exportDialog) rateTitle(hz float64) string {
	return prompt.Rate(hz) + prompt.Either(hz == x.Editor.Design().SampleRate, "", ", retuned")
}

func (x *exportDialog) refresh() {
	format, opts, d := x.formats[x.format], x.options(), x.Editor.Design()
	rateHz := cmp.Or(x.chosenRateHz(), d.SampleRate)
	x.formatMenu.SetChosen(format.Title)
	x.rateMenu.SetChosen(x.rateTitle(rateHz))
	x.retuned.Set(fmt.Sprintf("The design is at %s. This export is retuned to %s, the rate that you chose for %s.",
		prompt.Rate(d.SampleRate), prompt.Rate(rateHz), format.Title), parts.Plain)
	x.Kit.Show(x.retuned, rateHz != d.SampleRate)
	x.path.SetChosen(prompt.Either(opts.Both, bothPaths, x.pathTitle(opts.Path)))
	x.reverse.SetTicked("Reversed in time", opts.Reverse)
	x.Kit.Show(x.reverse, format.Binary)
	x.force.SetTicked("Write it anyway", opts.Force)
	x.where.Set(format.Where, parts.Muted)
	x.verdict.Set("Checking…", parts.Muted)
	x.copy.SetText("Copy")
	x.copy.Disable()
	x.save.Disable()
	x.Kit.UpdateLayout()
	x.worker.Run(x.Jobs, func() func() {
		var result export.Result
		d, err := d.Retuned(rateHz)
		if err == nil {
			result, err = format.Export(d, opts)
		}
		return func() {
			if !x.worker.Overtaken() {
				x.show(d, result, err)
			}
		}
	})
}

func (x *exportDialog) show(d model.Design, result export.Result, err error) {
	k, format := x.Kit, x.formats[x.format]
	refused := errors.As(err, new(*export.Refusal))
	x.result = result
	const quietDB = 60
	noisy := result.SignalToNoiseDB != 0 && result.SignalToNoiseDB < quietDB
	errorLine := exportreport.Errors(result)
	switch {
	case refused:
		x.verdict.Set("Refused: "+err.Error()+".", parts.Warning)
	case err != nil:
		x.verdict.Set(prompt.Sentence(err), parts.Warning)
	case result.PhaseErrorDeg > 1 || x.opts.Force || noisy:
		x.verdict.Set(errorLine, parts.Warning)
	case result.PhaseErrorDeg < 1e-6 && result.SignalToNoiseDB == 0:
		x.verdict.Set("✓ Stable after rounding, with the phase within a millionth of a degree.", parts.Good)
	default:
		x.verdict.Set("✓ Stable. "+errorLine, parts.Good)
	}
	x.notes.SetOrHide(strings.Join(result.Notes, "\n"), parts.Plain)
	if text := string(result.Data); format.Binary && err == nil {
		x.preview.SetText(fmt.Sprintf("A float32 WAV of %d bytes.", len(text)))
	} else {
		x.preview.SetText(text)
	}
	k.Show(x.force, refused || x.opts.Force)
	x.copy.SetEnabled(err == nil && !format.Binary)
	x.save.SetEnabled(err == nil)

	x.plane.Scene = plotview.NewScene(model.New(d.SampleRate))
	x.plane.Ghosts = result.RoundedPoles
	x.plane.Hues = nil
	for i, s := range d.Sections {
		if (s.Path == x.opts.Path || x.options().Both) && !s.Bypass {
			s.Path = model.PathA
			x.plane.Design.Sections = append(x.plane.Design.Sections, s)
			x.plane.Hues = append(x.plane.Hues, x.hues[i])
		}
	}
	x.plane.FitGhosts()
	x.picture.Refresh()
	k.UpdateLayout()
}

func (x *exportDialog) copyText() {
	fyne.CurrentApp().Clipboard().SetContent(string(x.result.Data))
	x.copy.SetText("Copied ✓")
	x.Kit.UpdateLayout()
}

func (x *exportDialog) saveFile() {
	format, data := x.formats[x.format], x.result.Data
	x.SaveFile("Save as "+format.Title, []string{format.Extension}, func(string) ([]byte, error) {
		return data, nil
	}, x.dialog.Close)
}
