package dialogs

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/read/intake"
	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text"
	"apzexplorer/model/parse"
	"apzexplorer/ui/internal/jobs"
	"apzexplorer/ui/internal/parts"
	"apzexplorer/ui/internal/prompt"
)

// importDialog shows a doubtful file, and what each choice would make of it.
type importDialog struct {
	*Env
	intake.Doubt
	choices []formats.Format // the first stands for no choice
	chosen  int
	units   []int // each column's, in measured.Units

	worker       jobs.Latest
	lastRequest  int // so that an earlier answer is ignored
	outcome      *parts.Label
	columns      *fyne.Container
	formatMenu   *parts.Button
	importButton *parts.Button
}

// Import lets the user say what a file is.
func (env *Env) Import(doubt intake.Doubt) {
	const headBytes, mostColumns = 16 << 10, 9
	k := env.Kit
	x := &importDialog{
		Env: env, Doubt: doubt, choices: append([]formats.Format{{Title: "Detect it"}}, formats.All()...),
	}
	head, _ := text.Decode(doubt.Data[:min(len(doubt.Data), headBytes)]) // a sound file has no lines to show
	listing := k.Listing("")
	listing.SetText(head)
	var titles []string
	for _, f := range x.choices {
		titles = append(titles, strings.TrimPrefix(f.Name+": "+f.Title, ": "))
	}
	x.formatMenu = k.Choice("", titles, func() int { return x.chosen }, func(i int) {
		x.chosen = i
		x.refresh()
	})
	x.units = make([]int, min(measured.Width(head), mostColumns))
	x.columns = parts.Row(k.Label("The columns hold", parts.Muted))
	for column := range x.units {
		x.columns.Add(x.unitMenu(column))
	}
	form := parts.Group(k.Label("Format", parts.Muted), x.formatMenu)
	k.Show(form, !doubt.IsSound())
	x.outcome = k.Paragraph("", parts.Plain)
	var dialog *parts.Dialog
	x.importButton = k.Button("Import", "", func() {
		dialog.Close()
		x.Retry(x.File)
	}).WithLook(parts.Primary)
	content := parts.Column(x.outcome, parts.Stretch(listing), x.columns,
		parts.Row(form, x.rateEntry(), x.channelEntry()))
	x.show("", doubt.Cause)
	dialog = k.Dialog("How should "+k.Fit(doubt.Name, 400)+" be read?", fyne.NewSize(900, 520), content,
		k.CloseButton("Cancel"), x.importButton).Open(nil)
}

func (x *importDialog) unitMenu(column int) *parts.Button {
	var titles []string
	for _, unit := range measured.Units {
		if !strings.HasPrefix(unit.Title, "Delay") { // that is for a curve, not a reference
			titles = append(titles, fmt.Sprintf("%d: %s", column+1, unit.Title))
		}
	}
	var menu *parts.Button
	menu = x.Kit.Choice("", titles, func() int { return x.units[column] }, func(i int) {
		x.units[column] = i
		menu.SetChosen(titles[i])
		x.refresh()
	})
	return menu
}

func (x *importDialog) rateEntry() fyne.CanvasObject {
	const hint = "Type the sample rate, if the file gives none or a wrong one"
	entry := x.Kit.Entry(hint, 8, func(typed string) (err error) {
		x.Options.RateHz = 0
		if strings.TrimSpace(typed) != "" {
			x.Options.RateHz, err = parse.Frequency(typed)
		}
		x.refresh()
		return err
	})
	return parts.Group(x.Kit.Label("Sample rate", parts.Muted), entry)
}

func (x *importDialog) channelEntry() fyne.CanvasObject {
	entry := x.Kit.Entry("To read just one channel, type its name or number", 4, func(typed string) error {
		x.Options.Channel = strings.TrimSpace(typed)
		x.refresh()
		return nil
	})
	return parts.Group(x.Kit.Label("Channel", parts.Muted), entry)
}

func (x *importDialog) takesColumns() bool {
	name := x.choices[x.chosen].Name
	return len(x.units) >= 3 && (name == "" || name == "measurement")
}

func (x *importDialog) refresh() {
	x.Options.Format, x.Options.Columns = x.choices[x.chosen].Name, ""
	if x.takesColumns() && slices.Max(x.units) > 0 {
		var words []string
		for _, unit := range x.units {
			words = append(words, measured.Units[unit].Name)
		}
		x.Options.Columns = strings.Join(words, ",")
	}
	x.formatMenu.SetChosen(cmp.Or(x.Options.Format, x.choices[0].Title))
	x.importButton.Disable()
	x.lastRequest++
	request, doubt := x.lastRequest, x.Doubt
	x.worker.Run(x.Jobs, func() func() {
		summary, err := previewImport(x.Jobs.Context(), doubt)
		return func() {
			if request == x.lastRequest {
				x.show(summary, err)
			}
		}
	})
}

func previewImport(ctx context.Context, doubt intake.Doubt) (string, error) {
	if !doubt.AsReference {
		d, notes, err := formats.AllPass(doubt.Data, doubt.Options)
		if err == nil {
			return notes[0].Text + " It is an all-pass of " + prompt.Count(len(d.Sections), "section") + ".", nil
		}
		if !formats.SuitsReference(err) {
			return "", err
		}
	}
	ref, notes, err := doubt.Reference(ctx)
	if err != nil {
		return "", err
	}
	if rows := ref.Measured; len(rows) > 0 {
		middle := rows[len(rows)/2]
		return fmt.Sprintf("%s At %s it has %.2f dB and %.1f°.", notes[0].Text, prompt.Hertz(middle.FreqHz),
			middle.MagnitudeDB, middle.PhaseDeg), nil
	}
	return notes[0].Text, nil
}

// flagAdvice rewords an error that names flags, so that it names this dialog's controls.
var flagAdvice = strings.NewReplacer("with --format", "below", "give --format", "set Format to", "give --rate",
	"give it below",
	"with --rate", "below", "with --channel", "below",
	", as with --columns hz,db,deg or hz,gain,rad or hz,re,im", ", below")

func (x *importDialog) show(summary string, err error) {
	if err != nil {
		x.outcome.Set(flagAdvice.Replace(prompt.Sentence(err)), parts.Warning)
	} else {
		x.outcome.Set("✓ "+summary, parts.Good)
	}
	x.importButton.SetEnabled(err == nil)
	x.Kit.Show(x.columns, x.takesColumns())
	x.Kit.UpdateLayout()
}
