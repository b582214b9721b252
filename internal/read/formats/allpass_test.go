package formats_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"apzexplorer/internal/read/formats"
	"apzexplorer/model"
	"apzexplorer/model/export"
)

func read(text string) (model.Design, string, error) {
	d, notes, err := readAllPass([]byte(text), formats.Options{})
	return d, strings.Join(notes, "\n"), err
}

func exported(d model.Design, format string) string {
	return string(must(must(export.Lookup(format)).Export(d, export.Options{Force: true})).Data)
}

var bothWays = []string{"sos", "ba", "json", "minidsp", "apo", "python", "matlab", "filterscript"}

func TestCases3And5AndRepeatsSurvive(t *testing.T) {
	for _, format := range bothWays {
		sections := []model.Section{realPole(0), repeated(realPole(0), 3), repeated(realPole(0.876976463), 4), repeated(polePair(0.8, 1), 3)}
		if format != "ba" && format != "filterscript" {
			sections = append(sections, repeated(polePair(0.99, 2*math.Pi*200/48000), 8))
		}
		for _, s := range sections {
			d, _, err := read(exported(model.New(48000, s), format))
			if err != nil || len(d.Sections) != 1 || d.Sections[0].Repeat != s.Repeat ||
				distance(d.Sections, model.Cascade{s}) > 1e-9 {
				t.Errorf("%s: %+v came back as %+v, %v", format, s, d.Sections, err)
			}
		}
	}
}

func TestCases14And15Survive(t *testing.T) {
	for _, want := range []model.Cascade{{polePair(0.9, math.Pi/4)}, must(model.Biquad(30, 0.7071, 48000))} {
		for _, format := range bothWays {
			if d, notes, err := read(exported(model.New(48000, want...), format)); err != nil ||
				strings.Contains(notes, "\n") ||
				distance(d.Sections, want) > 1e-9 {
				t.Errorf("%s: %+v came back as %+v, %q, %v", format, want, d.Sections, notes, err)
			}
		}
	}
}

func TestCase3AsOnePolynomialIsNotTrusted(t *testing.T) {
	_, notes, err := read(exported(model.New(48000, repeated(polePair(0.99, 2*math.Pi*200/48000), 8)), "ba"))
	if err != nil || !strings.Contains(notes, "too few digits") {
		t.Errorf("%v, %q", err, notes)
	}
}

func TestComplexJSON(t *testing.T) {
	want := model.Cascade{inverted(model.NewSection(model.Complex, 0.1+0.7i)), realPole(0.3)}
	d, _, err := read(exported(model.New(48000, want...), "json"))
	if err != nil || distance(d.Sections, want) > 1e-14 {
		t.Errorf("%+v, %v", d, err)
	}
}

// spellings all hold (0.81 − 1.25 z⁻¹ + z⁻²)/(1 − 1.25 z⁻¹ + 0.81 z⁻²) · (−0.5 + z⁻¹)/(1 − 0.5 z⁻¹).
var spellings = map[string]string{
	"csv": "0.81,-1.25,1,1,-1.25,0.81\n-0.5,1,0,1,-0.5,0\n",
	"titled": "My filter, 2 " +
		"stages\r\n\r\nb0;b1;b2;a0;a1;a2\r\n0,81;−1,25;1;1;−1,25;0,81\r\n;;;;;\r\n−0,5;1;0;1;−0,5;0\r\n",
	"quoted":       "\"0,81\",\"-1,25\",1,1,\"-1,25\",\"0,81\"\n\"-0,5\",1,0,1,\"-0,5\",0",
	"tabs":         "0,81\t-1,25\t1\t1\t-1,25\t0,81\t\n-0,5\t1\t0\t1\t-0,5\t0\t\n",
	"scaled rows":  "1.62 -2.5 2 2 -2.5 1.62\n-0.5 1 0 1 -0.5 0",
	"swapped rows": "0.81 -1.25 1 1 -0.5 0\n-0.5 1 0 1 -1.25 0.81",
	"ba":           "-0.405, 1.435, -1.75, 1\n1, -1.75, 1.435, -0.405",
	"labelled":     "b,-0.405,1.435,-1.75,1\na,1,-1.75,1.435,-0.405",
	"pyfda":        "b,a\n-0.405,1.0\n1.435,-1.75\n-1.75,1.435\n1.0,-0.405",
	"spreadsheet": ",a0,a1,a2,b0,b1,b2,remark\n0,1,-1.25,0.81,0.81,-1.25,1,\"checked, " +
		"twice\"\n1,1,-0.5,0,-0.5,1,0,\n",
	"pyfda swapped": "\"a\",\"b\"\n\"1.0\",\"-0.405\"\n\"-1.75\",\"1.435\"\n\"1.435\",\"-1.75\"\n\"-0.405\",\"1.0\"",
	"denominator":   "1 -1.75 1.435 -0.405",
	"column":        "1\n-1,75\n1,435\n-0,405",
	"numpy repr": ">>> sos\narray([[ 0.81, -1.25,  1.  ,  1.  , -1.25,\n         0.81],\n       [-0.5 ,  1.  , " +
		" 0.  ,  1.  , -0.5 ,\n         0.  ]])",
	"numpy print": "[[ 8.1e-01 -1.25e+00  1.  1.\n  -1.25  0.81]\n [-0.5   1.    0.    1.   -0.5   0.  ]]",
	"numpy tuple": "Out[3]: (array([-0.405,  1.435,\n -1.75 ,  1.   ]), array([ 1.   , -1.75 ,  1.435, -0.405], " +
		"dtype=float32))",
	"numpy scalars":  "[np.float64(1.0), np.float64(-1.75), np.float64(1.435), np.float64(-0.405)]",
	"stray byte":     "# 20\xb0C\n1 −1.75 1.435 −0.405",
	"python dict":    "{'b': array([-0.405, 1.435, -1.75, 1.]), 'a': [1, -1.75, 1.435, -0.405]}",
	"own JSON":       `{"fs": 48000, "sos": [[0.81, -1.25, 1, 1, -1.25, 0.81], [-0.5, 1, 0, 1, -0.5, 0]]}`,
	"python names":   "a = [1, -1.75, 1.435, -0.405]\nb = np.array([-0.405, 1.435, -1.75, 1])",
	"matlab literal": "sos = [0.81 -1.25 1 ...\n 1 -1.25 0.81\n-0.5 1 0 1 -0.5 0];",
	"matlab gain": "sos =\n\n  2×6 double matrix\n\n    0.4050   -0.6250    0.5000    1.0000   -1.2500    " +
		"0.8100\n    1.0000   -2.0000         0    1.0000   -0.5000         0\n\n>> g\n\ng =\n\n   -1\n",
	"matlab columns": "sos =\n\n   1.0e-03 *\n\n  Columns 1 through 4\n\n 810 -1250 1000 1000\n -500 1000 0 1000\n\n " +
		" Columns 5 through 6\n\n -1250 810\n -500 0\n",
	"minidsp": "biquad1\nb0=0,81\nb1=-1,25\nb2=1\na1=1,25\na2=-0,81\n\nbiquad2, b0=-0.5, b1=1, b2=0, a1=0.5, " +
		"a2=0,\nbiquad3,\nb0=1.0,\nb1=0.0,\nb2=0.0,\na1=0.0,\na2=0.0",
}

func TestSpellingsGiveOneFilter(t *testing.T) {
	want := model.Cascade{polePair(0.9, math.Acos(1.25/1.8)), realPole(0.5)}
	for name, text := range spellings {
		if d, notes, err := read(text); err != nil || distance(d.Sections, want) > 1e-9 ||
			strings.Contains(notes, "Warning") {
			t.Errorf("%s: %+v, %q, %v", name, d.Sections, notes, err)
		}
	}
}

const rewSettings = `Filter Settings file

Room EQ V5,20
Dated: 01.02.2024 10:00:00
Preamp: -3 dB
Filter  1: ON  PK       Fc   63,0 Hz  Gain  -5,0 dB  Q  4,00
Filter  2: OFF AP       Fc    100 Hz  Q 1
Filter  3: ON  None
Filter 20: ON  AP       Fc  8.000 Hz  Q 0,707
Filter 21: ON  AP       Fc   1000 Hz  BW Oct 1
`

func TestREWSettings(t *testing.T) {
	d, notes, err := read(rewSettings)
	if err != nil || len(d.Sections) != 2 {
		t.Fatalf("%+v, %v", d, err)
	}
	near(t, "centre", d.Hz(d.Sections[0].Centre()), 8000, 1e-6)
	near(t, "Q", d.Sections[0].Q(), 0.707, 1e-9)
	near(t, "delay of one octave", d.Sections[1].At(d.Omega(1000)).DelaySamples/48, 0.9002, 1e-4)
	mentions(t, errors.New(notes), "line 5: Preamp", "line 6: Filter 1: ON PK")
	if strings.Count(notes, "Not taken") != 2 {
		t.Error(notes)
	}
	ref, _, _ := readReference([]byte(rewSettings), "", formats.Options{})
	near(t, "the reference's peak filter", ref.At(d.Omega(63), 48000).MagnitudeDB(), -5, 1e-6)
}

func TestFourDecimalsOfABassFilterWarn(t *testing.T) {
	_, a := must(model.Biquad(50, 0.7071, 48000))[0].Coefficients()
	_, notes, err := read(fmt.Sprintf("%.4[2]f %.4[1]f 1.0000 1.0000 %.4[1]f %.4[2]f", real(a[1]), real(a[2])))
	if err != nil || !strings.Contains(notes, "too few digits") {
		t.Errorf("%q, %v", notes, err)
	}
}

func TestNotAllPassIsNeverBent(t *testing.T) {
	for text, wantDB := range map[string]float64{
		"1 0.5\n1 0":                 20 * math.Log10(3),
		"b = [0.8 1]\na = [1 0.75]":  20 * math.Log10(1.8/1.75/0.8),
		"-0.5001 1 0 1 -0.5000001 0": 20 * math.Log10(1.5001/1.5000001/(0.4999/0.4999999)),
	} {
		var off *formats.NotAllPassError
		if _, _, err := read(text); !errors.As(err, &off) {
			t.Errorf("%q: %v", text, err)
			continue
		}
		near(t, "distance from flat", off.HighestDB-off.LowestDB, wantDB, 1e-4)
	}
}

func TestBadTextNamesTheCause(t *testing.T) {
	for text, words := range map[string][]string{
		"":                                         {"empty"},
		"hello there":                              {"no coefficients"},
		"array([1. , 0.5, ..., 0.2])":              {"left out"},
		"[[1 0 0 1 0 0]\n ...\n [1 0 0 1 0 0]]":    {"line 2", "left out"},
		"[1, 0.5":                                  {"never closed"},
		"1,0,0,1,0,0\n1,0,x,1,0,0\n":               {"line 2", `"x"`},
		"1,0,0,1,0,0\n1,0,,1,0,0\n":                {"line 2", "empty cell"},
		"1,0,0,1,0,0\n1,0,0,1,0,0\n1,0,0,1,0\n":    {"row 3", "six"},
		"#VALUE!,0,0,1,0,0\n1,0,0,1,0,0":           {"line 1", "#VALUE!"},
		"n/a,1.0\n0.5,0.2\n0.1,0.3":                {"line 1", "n/a"},
		"b,a\n0.5,\n1.0,0.5":                       {"line 2"},
		"(0.4),1.0\n0.5,0.2\n0.1,0.3":              {"line 1", "(0.4)"},
		"1 nan 0.5":                                {"line 1", "finite"},
		"[1, 0.5+0.2j]":                            {"complex"},
		"1,25\n2,75":                               {"line 1", "decimal comma"},
		"b = [1 2]\na = [0 1]":                     {"a0"},
		"1 2 3 4 5\n1 2 3 4 5\n1 2 3 4 5":          {"sign of a1"},
		"biquad1,\nb0=1,\nb1=0,\nb2=0,\na1=0,\n":   {"no a2"},
		"Filter: ON AP Fc 30000 Hz Q 1":            {"line 1", "half the sample rate"},
		"20 80 10\n40 81 5\n80 79 -3":              {"measurement"},
		strings.Repeat("0.5,1,0,1,0.5,0\n", 2049):  {"2048"},
		strings.Repeat("0.5 ", 1_000_000):          {"2048"},
		strings.Repeat("Filter: OFF AP\n", 100000): {"2048"},
	} {
		_, _, err := read(text)
		mentions(t, err, words...)
	}
}

func FuzzAllPass(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	f.Add([]byte(rewSettings))
	for _, format := range bothWays {
		f.Add([]byte(exported(model.New(48000, polePair(0.9, 1), realPole(0)), format)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if d, _, err := readAllPass(data, formats.Options{}); err == nil && d.Validate() != nil {
			t.Fatal(d.Validate())
		}
	})
}

// BenchmarkRefusal times the refusal of the largest texts that are past the limit on order.
func BenchmarkRefusal(b *testing.B) {
	for name, line := range map[string]string{
		"sos": "0.5,1,0,1,0.5,0\n", "apo": "Filter: ON AP Fc 100 Hz Q 1\n", "minidsp": "b0=1,b1=0,b2=1,a1=0,a2=0\n",
		"numpy": "[0.5,1],\n",
	} {
		data := []byte(strings.Repeat(line, model.MaxFileBytes/len(line)))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := readAllPass(data, formats.Options{}); err == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
}
