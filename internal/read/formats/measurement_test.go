package formats_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/internal/read/formats"
	"apzexplorer/model"
)

// dialects all hold a gain of 0.1 and −90° at 2 kHz, between two other rows.
var dialects = map[string]string{
	"note": "* Note: crossed at 2.5kHz, -3dB, 30 deg\n* Freq(Hz), SPL(dB), Phase(degrees)\n20, 5, 0\n2000, " +
		"-20, -90\n8000, 9, -150",
	"note alone":    "* freq sweep to 20 kHz, 3 dB down, phase 30 deg\n20, 5, 0\n2000, -20, -90\n8000, 9, -150",
	"real and imag": "Frequency,Imag,Real\n20,0,1\n2000,-0.1,0\n8000,-0.01,-0.01",
	"linear":        "f (kHz);Gain (V/V);Phase (rad)\n0,02;1;0\n2;0,1;-1,5707963268\n8;0,01;-2",
	"megahertz":     "Freq [MHz]  Mag [dB]  Phase [°]\n0.00002 0 0\n0.002 -20 -90\n0.008 -40 -100",
	"rad/s":         "Frequency (rad/s),dB,deg\n100,0,0\n12566.370614359,-20,-90\n50000,-40,-100",
	"row of units":  "Frequency\tMagnitude\tPhase\nkHz\tV/V\tdeg\n0.02\t1\t0\n2\t0.1\t-90\n8\t0.01\t-100",
	"spoken":        "frequency kHz level dB phase deg\n0.02 0 0\n2 -20 -90\n8 -40 -100",
	"blanked": "Frequency (Hz)\tMagnitude (dB)\tPhase " +
		"(deg)\tCoherence\n10\t*\t*\t0.1\n20\t0\t0\t1\n2000\t-20\t-90\t1\n3000\t*\t*\t0\n8000\t-40\t-100\t1",
	"comma, comma":  "20,5, 0,5, -1,25\n2000,0, -20,0, -90,0\n8000,5, -40,5, -100,5",
	"thousands":     "Hz\tdB\tPhase\n20\t0.5\t-1.25\n2,000\t-20.0\t-90.0\n8,000\t-40.5\t-100.5",
	"delay between": "Hz,dB,Group delay (ms),Min phase,Phase\n20,0,1,5,0\n2000,-20,1,50,-90\n8000,-40,1,60,-100",
	"two traces": "Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase " +
		"(deg)\n20,0,0,0\n2000,0,-20,-90\n8000,0,-40,-100",
	"wrdata":        "20 0 20 -0.1\n2000 -20 2000 -1.5707963268\n8000 -40 8000 -2",
	"wrdata, named": " frequency  v(out)  v(out)\n 20 1 0\n 2000 0 -0.1\n 8000 -0.01 -0.01",
	"ngspice": "Circuit: rc\nNo. of Data Rows : 3\n----\nIndex   frequency   vdb(out)   " +
		"vp(out)\n----\n0\t20\t0\t0\t\n\f\nIndex   frequency   vdb(out)   " +
		"vp(out)\n----\n1\t2000\t-20\t-1.5707963268\t\n2\t8000\t-40\t-2\t\n\nTotal analysis time (seconds) = 0.002",
	"ngspice's v": "Index   frequency   v(out)\n----\n0\t20\t1,\t0\t\n1\t2000\t0,\t-0.1\t\n2\t8000\t-0.01,\t-0.01\t",
	"LTspice":     "Freq.\tV(out)/V(in)\n20\t(0dB,0\xb0)\n2e+003\t(-2.0e+001dB,-9.0e+001\xb0)\n8000\t(-40dB,-100\xb0)",
	"LTspice, re": "Freq.\tV(out)\n20\t1,0\n2000\t0,-1.0e-001\n8000\t-0.01,-0.01",
	"Touchstone": "! a note\n# kHz S MA R 50\n0.02 9 9 1 0 7 7 9 9\n2 9 9 0.1 -90 7 7 9 9 ! here\n8 9 9 0.01 -100 " +
		"7 7 9 9\n1 2 3 4 5",
	"Touchstone 2": "[Version] 2.0\n# Hz S RI R 50\n[Two-Port Data Order] 12_21\n[Network Data]\n20 9 9 7 7 1 0 9 " +
		"9\n2000 9 9 7 7 0 -0.1 9 9\n8000 9 9 7 7 -0.01 -0.01 9 9\n[End]",
	"one port": "# S DB R 50\n2e-8 0 0\n2e-6 -20 -90\n8e-6 -40 -100",
}

func TestEachDialectGivesItsValues(t *testing.T) {
	for name, text := range dialects {
		ref, err := reference(text)
		if err != nil || len(ref.Measured) != 3 {
			t.Errorf("%s: %+v, %v", name, ref, err)
			continue
		}
		near(t, name+": frequency", ref.Measured[1].FreqHz, 2000, 1e-6)
		near(t, name+": level", ref.Measured[1].MagnitudeDB, -20, 1e-6)
		near(t, name+": phase", ref.Measured[1].PhaseDeg, -90, 1e-6)
	}
}

func TestADoubtfulMeasurementIsRefusedUntilItsColumnsAreNamed(t *testing.T) {
	const complexRows = "20 1 0\n2000 0 -0.1\n8000 -0.01 -0.01"
	for text, words := range map[string][]string{
		complexRows: {"imaginary", "--columns"},
		"frequency,raw,smoothed\n20,1,9\n40,2,9\n80,3,7":                  {"no phase"},
		"Hz dB GD(ms)\n20 1 9\n40 2 9\n80 3 7":                            {"no phase"},
		"Frequency,Gain,Phase\n20,1,0\n40,0.7,-45\n80,0.5,-60":            {"linear gain"},
		"x,y,z\n20,80,0\n40,70,-45\n80,50,-60":                            {"names no frequency"},
		"Freq (rpm),dB,deg\n20,80,0\n40,70,-45\n80,50,-60":                {"rpm"},
		"Hz,dB,deg\n20,5,80,5,1,5\n40,5,70,5,-45,5":                       {"3 columns", "have 6"},
		"Freq.\tV(a)\tV(b)\n1\t(0dB,0°)\t(1dB,1°)\n2\t(0dB,0°)\t(1dB,1°)": {"several traces"},
	} {
		_, err := reference(text)
		mentions(t, err, words...)
	}
	ref, _, err := readReference([]byte(complexRows), "", formats.Options{Columns: "khz,re,im"})
	if err != nil || ref.Measured[1].FreqHz != 2e6 || ref.Measured[1].PhaseDeg != -90 {
		t.Errorf("%+v, %v", ref, err)
	}
}

type writtenColumn struct {
	names []string
	value func(hz float64, h complex128) float64
}

func drawColumns(t *rapid.T) []writtenColumn {
	type of = func(float64, complex128) float64
	inHertz := func(unit float64) of { return func(hz float64, _ complex128) float64 { return hz / unit } }
	inTurns := func(turn float64) of {
		return func(_ float64, h complex128) float64 { return cmplx.Phase(h) * turn / (2 * math.Pi) }
	}
	columns := []writtenColumn{rapid.SampledFrom([]writtenColumn{
		{[]string{"Freq(Hz)", "Frequency", "f [Hz]", "Frequenz"}, inHertz(1)},
		{[]string{"Frequency (kHz)", "freq_khz"}, inHertz(1e3)},
		{[]string{"Frequency (MHz)"}, inHertz(1e6)},
		{[]string{"Frequency (rad/s)", "omega"}, inHertz(1 / (2 * math.Pi))},
	}).Draw(t, "frequency")}
	if rapid.Bool().Draw(t, "complex") {
		columns = append(columns,
			writtenColumn{[]string{"Real", "Re(H)"}, func(_ float64, h complex128) float64 { return real(h) }},
			writtenColumn{[]string{"Imaginary", "Im(H)"}, func(_ float64, h complex128) float64 { return imag(h) }})
	} else {
		columns = append(columns, rapid.SampledFrom([]writtenColumn{
			{[]string{"SPL(dB)", "Magnitude", "Gain [dB]", "mag_db"},
				func(_ float64, h complex128) float64 { return 20 * math.Log10(cmplx.Abs(h)) }},
			{[]string{"Magnitude (V/V)", "|H|", "Gain", "Amplitude (linear)"},
				func(_ float64, h complex128) float64 { return cmplx.Abs(h) }},
		}).Draw(t, "level"), rapid.SampledFrom([]writtenColumn{
			{[]string{"Phase(degrees)", "Phase", "Angle (°)"}, inTurns(360)},
			{[]string{"Phase (rad)", "Phase", "phase_radians"}, inTurns(2 * math.Pi)},
		}).Draw(t, "phase"))
	}
	if rapid.Bool().Draw(t, "extra") {
		columns = append(columns, writtenColumn{
			[]string{"Coherence", "THD (dB)", "Group delay (ms)", "Phase delay (s)"},
			func(hz float64, _ complex128) float64 { return math.Sin(hz) },
		})
	}
	return rapid.Permutation(columns).Draw(t, "order")
}

func TestARandomlyWrittenMeasurementIsReadRightlyOrRefused(t *testing.T) {
	response := func(hz float64) complex128 { return 3 / complex(1-hz*hz/1e6, hz/1000) }
	var tried, refused int
	check(t, func(t *rapid.T) {
		for range 10 {
			text, grid := writeRandomly(t, response)
			ref, err := reference(text)
			tried++
			if err != nil {
				refused++
				continue
			}
			if len(ref.Measured) != len(grid) {
				t.Fatalf("%+v from\n%s", ref, text)
			}
			for i, row := range ref.Measured {
				got := cmplx.Rect(math.Pow(10, row.MagnitudeDB/20), row.PhaseDeg*math.Pi/180)
				if math.Abs(row.FreqHz/grid[i]-1) > 1e-5 || cmplx.Abs(got/response(grid[i])-1) > 1e-5 {
					t.Fatalf("row %d is %+v, from\n%s", i, row, text)
				}
			}
		}
	})
	if refused > tried/3 {
		t.Errorf("%d of %d were refused", refused, tried)
	}
}

func writeRandomly(t *rapid.T, response func(float64) complex128) (text string, grid []float64) {
	columns := drawColumns(t)
	separator := rapid.SampledFrom([]string{",", ", ", ";", "\t", " ", "   "}).Draw(t, "separator")
	decimal := rapid.SampledFrom([]string{".", ".", ","}).Draw(t, "decimal mark")
	lines := rapid.SliceOfN(rapid.SampledFrom([]string{
		"", "* Note: 2.5kHz, -3dB, 30 deg", "# level, phase, frequency response", "Woofer, left",
		"Dated: 4 Jan 2023 10:00",
		"* Start Frequency: 1.000 Hz",
	}), 0, 3).Draw(t, "notes")
	var cells []string
	for _, c := range columns {
		cells = append(cells, rapid.SampledFrom(c.names).Draw(t, "name"))
	}
	lines = append(lines, rapid.SampledFrom([]string{"", "* ", "#"}).Draw(t, "mark")+strings.Join(cells, separator))
	grid = model.Grid(20, 20000, rapid.IntRange(8, 20).Draw(t, "rows"), true, nil)
	rows := make([]string, len(grid))
	for n, hz := range grid {
		for i, c := range columns {
			cells[i] = strings.Replace(strconv.FormatFloat(c.value(hz, response(hz)), 'g', 9, 64), ".", decimal, 1)
		}
		rows[n] = strings.Join(cells, separator)
	}
	if rapid.Bool().Draw(t, "falling") {
		slices.Reverse(rows)
	}
	return strings.Join(append(lines, rows...),
		rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end")), grid
}

func TestRowsTooFarApartAreReported(t *testing.T) {
	var text strings.Builder
	for _, hz := range model.Grid(20, 20000, 200, true, nil) {
		// A chirp: the step between rows passes 120° at 2.45 kHz.
		fmt.Fprintf(&text, "%f 80 %f\n", hz, math.Remainder(-hz*hz*2.8e-4, 360))
	}
	_, notes, err := readReference([]byte(text.String()), "", formats.Options{})
	mentions(t, errors.Join(errors.New(strings.Join(notes, "")), err), "From 2", "too quickly")
	if strings.Contains(strings.Join(notes, ""), "Warning") {
		t.Errorf("that is a doubt only within the band, but the notes are %q", notes)
	}
	_, notes, _ = readReference([]byte(measured(480, 0.005, "%f %f %f\n")), "", formats.Options{})
	if len(notes) != 1 {
		t.Errorf("a plain delay gives %q", notes)
	}
}

func rewImpulse(samples []float64, start float64) string {
	text := fmt.Sprintf("* Impulse Response data\n* no timing reference\n0.5 // Peak value before normalisation\n"+
		"%d // Response length\n1.0E-4 // Sample interval (seconds)\n%g // Start time (seconds)\n* Data start\n",
		len(samples), start)
	return text + strings.ReplaceAll(strings.Trim(fmt.Sprint(samples), "[]"), " ", "\n")
}

func TestAnImpulseResponseKeepsItsTimeOfArrival(t *testing.T) {
	short := must(reference(rewImpulse([]float64{1, 0.5}, 0)))
	if f := short.Filter; short.SampleRate != 10000 || f.Gain != 0.5 || !slices.Equal(f.Zeros, []complex128{-0.5}) {
		t.Errorf("%+v", short)
	}
	samples := make([]float64, 4000)
	samples[1030], samples[1530] = 1, 0.5 // at 3 ms, with an echo 50 ms later
	text := []byte(rewImpulse(samples, -0.1))
	for window, echo := range map[float64]float64{0: 0.5, 0.02: 0} {
		ref, notes, err := readReference(text, "", formats.Options{WindowSeconds: window})
		mentions(t, errors.Join(errors.New(strings.Join(notes, "")), err), "peak at 3 ms", "no timing reference")
		for _, hz := range []float64{33, 100, 287} {
			want := cmplx.Rect(0.5, -2*math.Pi*hz*0.003) * (1 + cmplx.Rect(echo, -2*math.Pi*hz*0.05))
			near(t, "the miss", cmplx.Abs(ref.At(2*math.Pi*hz/48000, 48000).Value()-want), 0, 2e-3)
		}
	}
	_, err := reference(string(text[:len(text)-20]))
	mentions(t, err, "promises 4000")
}

func TestAColumnThatIsNamedButEmptyIsAnError(t *testing.T) {
	_, err := reference("Frequency,Real,Imaginary\n100,0.9,\n200,0.8,\n400,0.5,\n")
	mentions(t, err, "line 2", "column 3")
}

func FuzzMeasurement(f *testing.F) {
	for _, text := range dialects {
		f.Add([]byte(text), "")
	}
	f.Add([]byte(rewImpulse([]float64{1, 0.5}, -1)), "hz,re,im")
	f.Fuzz(func(t *testing.T, data []byte, columns string) {
		if ref, _, err := readReference(data, "", formats.Options{Columns: columns}); err == nil {
			if p := ref.At(0.3, 48000); math.IsNaN(p.PhaseRad + p.DelaySamples) {
				t.Fatal(p)
			}
		}
	})
}

// BenchmarkLargeMeasurement reports what reading 57 MB allocates, beside the file itself.
func BenchmarkLargeMeasurement(b *testing.B) {
	data := []byte("* Freq(Hz) SPL(dB) Phase(degrees)\r\n" + measured(1_960_000, 0.001, "%f %.3f %.4f\r\n"))
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := readReference(data, "", formats.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
