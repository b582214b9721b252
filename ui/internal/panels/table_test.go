package panels

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"apzexplorer/model"
	"apzexplorer/plotview"
	"apzexplorer/ui/internal/edit"
	"apzexplorer/ui/internal/parts"
)

func tableOf(t *testing.T, size fyne.Size, style plotview.Style, sections ...model.Section) *sectionTable {
	t.Helper()
	d, k := model.New(48000), &parts.Kit{Style: style}
	d.Sections = sections
	test.NewTempApp(t).Settings().SetTheme(parts.Theme{Kit: k})
	table := newSectionTable(&Env{Kit: k, Editor: edit.New(d, "")})
	table.Resize(size)
	return table
}

// drawnLines returns the table's texts as they are drawn, line by line, without the colour dots.
func drawnLines(table *sectionTable) (lines []string) {
	top := -1.0
	for _, cell := range table.renderer.cells().cells {
		switch {
		case cell.Text == "" || cell.Text == "●":
		case cell.Top != top:
			top, lines = cell.Top, append(lines, cell.Text)
		default:
			lines[len(lines)-1] += "|" + cell.Text
		}
	}
	return lines
}

func inverted(s model.Section) model.Section {
	s.Invert = true
	return s
}

func TestEveryValueStandsUnderItsOwnTitleWhateverIsSelected(t *testing.T) {
	pair, _ := model.Biquad(110, 2, 48000)
	first, _ := model.FirstOrder(1000, 48000)
	first.Path = model.PathB
	table := tableOf(t, fyne.NewSize(640, 300), plotview.Style{}, inverted(model.NewDelay(0, 0)), model.NewDelay(48, 0),
		pair[0], inverted(first), model.NewDelay(480, 0.7))
	const ofDelays = "Section|Feedback|Samples|Time|Distance|Repeat|On"
	want := []string{
		ofDelays,
		"Polarity: inverted|×1|☑",
		"Delay|none|48|1.00 ms|0.34 m|×1|☑",
		"Section|Radius|Pole angle|Centre|Q|Repeat|On",
		"Pair|0.9964|106.5 Hz|110 Hz|A2|2.00|×1|☑",
		"Inverted real B|0.877|0 Hz|1000 Hz|≈B5|–|×1|☑",
		ofDelays,
		"Delay|0.700|480|10.0 ms|3.43 m|×1|☑",
	}
	for selected := -1; selected < 5; selected++ {
		table.env.Editor.Select(selected)
		table.update()
		if got := drawnLines(table); !slices.Equal(got, want) {
			t.Fatalf("with %d selected:\n%s", selected, strings.Join(got, "\n"))
		}
	}
}

func randomSections(random *rand.Rand) (sections []model.Section) {
	for range 12 {
		s := model.NewSection(model.Kind(random.IntN(3)),
			cmplx.Rect([]float64{0.5, 0.99987, 0.99999999}[random.IntN(3)], 3*random.Float64()*random.Float64()))
		if random.IntN(2) == 0 {
			s = model.NewDelay([]int{0, 2, 4799, 90000}[random.IntN(4)], 0)
		}
		s.Invert, s.Path, s.Repeat = random.IntN(3) == 0, model.Path(random.IntN(2)), 1+15*random.IntN(2)
		sections = append(sections, s)
	}
	return sections
}

// The widths are those at 1280×720: beside a lesson, alone, and in presentation mode.
func TestCellsNeverRunTogetherAndTheSelectedRowIsInView(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, width := range []float32{388, 459, 540} {
		style := plotview.Style{Bold: width == 540}
		for range 20 {
			table := tableOf(t, fyne.NewSize(width, 130), style, randomSections(random)...)
			for _, selected := range random.Perm(12) {
				table.env.Editor.Select(selected)
				table.update()
				if v := table.renderer.view(); v.lineOf(selected) < 0 {
					t.Fatalf("section %d is not among %+v", selected, v.lines)
				}
				checkGaps(t, table)
			}
		}
	}
}

func checkGaps(t *testing.T, table *sectionTable) {
	t.Helper()
	const leastGap = 4
	top, right := -1.0, 0.0
	for _, cell := range table.renderer.cells().cells {
		if cell.Text == "" {
			continue
		}
		width := float64(fyne.MeasureText(cell.Text, 10*figureTextSize, fyne.TextStyle{}).Width) / 10
		if width > cell.Width || cell.Top == top && cell.Left-right < leastGap {
			t.Fatalf("%q has no room in %q", cell.Text, drawnLines(table))
		}
		top, right = cell.Top, cell.Left+width
	}
}

func TestColumnsStandStillWhileAPoleMoves(t *testing.T) {
	table := tableOf(t, fyne.NewSize(459, 130), plotview.Style{}, model.NewSection(model.Pair, 0.5i))
	before := table.renderer.view().columnLayout
	for _, pole := range []complex128{cmplx.Rect(0.999, 0.01), cmplx.Rect(0.2, 3), cmplx.Rect(0.99, 1)} {
		_ = table.env.Editor.Set(0, model.NewSection(model.Pair, pole))
		if now := table.renderer.view().columnLayout; now != before || !now.showNotes {
			t.Errorf("at %v the columns went from %v to %v", pole, before, now)
		}
	}
}

func TestAPlaceInAFileIsReadAsItIsShown(t *testing.T) {
	for typed, want := range map[string]float64{"1:23.5": 83.5, "0:07": 7, "90": 90, "2,5 s": 2.5, "1:": -1, "1:-5": -1} {
		if got, err := readMinutesAndSeconds(typed); (err != nil) != (want < 0) || err == nil && got != want {
			t.Errorf("%q is %g, %v", typed, got, err)
		}
	}
}
