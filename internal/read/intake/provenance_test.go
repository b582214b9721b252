package intake_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/read/intake"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

func read(t *testing.T, f intake.File) (ref *model.Reference, notes string) {
	t.Helper()
	ref, list, err := f.Reference(t.Context())
	if err != nil {
		t.Fatalf("%s: %v", f.Name, err)
	}
	return ref, strings.Join(note.Lines(list), "\n")
}

func textFile(source string) intake.File { return intake.File{Name: "test", Data: []byte(source)} }

// wav writes channels of 32-bit floats.
func wav(rateHz int, channels ...[]float64) intake.File {
	var samples []float32
	for i := range channels[0] {
		for _, channel := range channels {
			samples = append(samples, float32(channel[i]))
		}
	}
	count, size := uint32(len(channels)), uint32(4*len(samples))
	out := bytes.NewBufferString("RIFF")
	write := func(words ...uint32) { _ = binary.Write(out, binary.LittleEndian, words) }
	write(36 + size)
	out.WriteString("WAVEfmt ")
	write(16, 3|count<<16, uint32(rateHz), 4*count*uint32(rateHz), 4*count|32<<16)
	out.WriteString("data")
	write(size)
	_ = binary.Write(out, binary.LittleEndian, samples)
	return intake.File{Name: "test.wav", Data: out.Bytes()}
}

// pulse is a first-order decay that starts at a sample.
func pulse(length, at int, peak float64) []float64 {
	samples := make([]float64, length)
	for i := at; i < min(length, at+100); i++ {
		samples[i] = peak * math.Pow(0.5, float64(i-at))
	}
	return samples
}

// table writes a response as rows of hertz, level and degrees.
func table(level func(gain float64) float64, response func(hz float64) complex128) string {
	var rows strings.Builder
	for _, hz := range model.Grid(20, 2000, 200, true, nil) {
		gain, rad := cmplx.Polar(response(hz))
		fmt.Fprintf(&rows, "%.4f %.4f %.4f\n", hz, level(gain), rad*180/math.Pi)
	}
	return rows.String()
}

func inDB(gain float64) float64 { return 20 * math.Log10(gain) }

func delayed(seconds float64) func(float64) complex128 {
	return func(hz float64) complex128 { return cmplx.Rect(1e4, -2*math.Pi*hz*seconds) }
}

func at(ref *model.Reference, hz float64) model.Point { return ref.At(2*math.Pi*hz/48000, 48000) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func rewImpulse(header string, startSeconds float64, samples []float64) intake.File {
	return textFile(fmt.Sprintf("* Impulse Response data saved by REW\n%s\n%g // Sample interval (seconds)\n"+
		"%g // Start time (seconds)\n* Data start\n%s\n", header, 1.0/48000, startSeconds,
		strings.ReplaceAll(strings.Trim(fmt.Sprint(samples), "[]"), " ", "\n")))
}

func TestRemarksGiveTheTimingAndItsOffset(t *testing.T) {
	const loopback = "* Format: 256k Log Swept Sine using a loopback as a timing reference\n* "
	unknown := model.Provenance{Timing: model.TimingUnknownOffset}
	for remark, want := range map[string]model.Provenance{
		"* Note: left woofer, level offset 3 dB":              {},
		"* IR is not the min phase version":                   {},
		"* Note: with a minimum-phase crossover":              {},
		"* Timing offset: 0":                                  {},
		"* IR is the min phase version":                       {Timing: model.TimingMinimumPhase},
		loopback + "Measurement: woofer-MP":                   {Timing: model.TimingMinimumPhase},
		"* 1 sweep at -12.0 dBFS with no timing reference":    {Timing: model.TimingNone},
		"* using an acoustic timing reference":                {Timing: model.TimingAcoustic},
		"* using a wired timing reference":                    {Timing: model.TimingLoopback},
		loopback + "Delay 9 ms with no timing offset":         {Timing: model.TimingLoopback},
		loopback + "with 5,5 ms timing offset":                {Timing: model.TimingLoopback, OffsetSeconds: 0.0055},
		"* Delay 1 ms with 4.00 ms (1.372 m) timing offset":   {OffsetSeconds: 0.004},
		"* with -2 ms (-686 mm, -(2 ft 3 in)) timing offset":  {OffsetSeconds: -0.002},
		"* with a timing offset of −250 µs":                   {OffsetSeconds: -0.00025},
		"# Time offset (s): 1.5e-2":                           {OffsetSeconds: 0.015},
		"* Delay 1 ms, timing offset = 12ms":                  {OffsetSeconds: 0.012},
		loopback + "with a timing offset":                     unknown,
		"* timing offset 240 samples":                         unknown,
		"* timing offset 1,500 µs":                            unknown,
		"* with 4-5 ms timing offset":                         unknown,
		"* timing offset 5 ms\n* Note: with no timing offset": unknown,
		"* shifted by 3 ms":                                   unknown,
	} {
		for kind, file := range map[string]intake.File{
			"table":   textFile(remark + "\n* Freq(Hz) SPL(dB) Phase(degrees)\n" + table(inDB, delayed(0.003))),
			"impulse": rewImpulse(remark, -0.01, append(make([]float64, 624), 0.5, 0, 0)),
			"taps":    rewImpulse(remark, 0, append(make([]float64, 144), 0.5, 0, 0)),
		} {
			ref, notes := read(t, file)
			if ref.Provenance != want || strings.Contains(notes, "Warning") ||
				strings.Contains(notes, "added to its delay") != (want.OffsetSeconds != 0) {
				t.Errorf("%s with %q: %+v, %s", kind, remark, ref.Provenance, notes)
			}
			miss := at(ref, 130).Value() / delayed(0.003+want.OffsetSeconds)(130)
			near(t, kind+" with "+remark+": the miss in phase", cmplx.Phase(miss), 0, 1e-3)
		}
	}
}

func TestOnlyTheChosenColumnMakesItMinimumPhase(t *testing.T) {
	for header, want := range map[string]model.Timing{
		"Hz,dB,MinPhase(degrees),Coherence": model.TimingMinimumPhase,
		"Hz,dB,Phase,Min phase":             "",
	} {
		ref, _ := read(t, textFile(header+"\n20,80,-10,1\n40,80,-20,1\n80,80,-40,1"))
		if ref.Provenance.Timing != want {
			t.Errorf("%s: %+v", header, ref.Provenance)
		}
	}
}

func TestAnImpulseResponseShowsWhatItsExportDid(t *testing.T) {
	placed, normalised := model.Provenance{Timing: model.TimingPeak}, model.Provenance{Normalised: true}
	symmetric := pulse(1001, 500, 0.5)
	for i := range 500 {
		symmetric[i] = symmetric[1000-i]
	}
	const loopback = "* using a loopback as a timing reference"
	for name, c := range map[string]struct {
		file intake.File
		want model.Provenance
	}{
		"at 10 ms":          {wav(48000, pulse(6000, 480, 0.5)), model.Provenance{}},
		"at the start":      {wav(48000, pulse(6000, 0, 0.9995)), model.Provenance{}},
		"linear phase":      {wav(48000, symmetric), model.Provenance{}},
		"3 ms after 1 s":    {wav(48000, pulse(60000, 48144, 0.5)), model.Provenance{}},
		"at 1 s":            {wav(44100, pulse(60000, 44101, -0.5)), placed},
		"at 100 ms":         {wav(96000, pulse(60000, 9600, 0.5)), placed},
		"in the middle":     {wav(48000, pulse(8192, 4096, 0.5)), placed},
		"at t = 0":          {rewImpulse("", -0.01, pulse(999, 480, 0.5)), placed},
		"t = 0 by loopback": {rewImpulse(loopback, -0.01, pulse(999, 480, 0.5)), model.Provenance{Timing: "loopback"}},
		"before the signal": {
			rewImpulse(loopback, -0.01, pulse(999, 400, 0.5)), model.Provenance{Timing: model.TimingUnknownOffset},
		},
		"full scale":     {wav(48000, pulse(6000, 144, -1)), normalised},
		"16 bits":        {wav(48000, pulse(6000, 144, 32767.0/32768)), normalised},
		"said so":        {rewImpulse("* IR is normalised", 0, pulse(99, 9, 0.98)), normalised},
		"said otherwise": {rewImpulse("* IR is not normalised", 0, pulse(99, 9, 1)), model.Provenance{}},
		"restored": {
			rewImpulse("* IR is normalised\n0.1 // Peak value before normalisation", 0, pulse(99, 9, 1)),
			model.Provenance{},
		},
	} {
		if ref, notes := read(t, c.file); ref.Provenance != c.want || strings.Contains(notes, "Warning") {
			t.Errorf("%s: %+v, %s", name, ref.Provenance, notes)
		}
	}
}

// sound is two seconds at 8 kHz.
func sound(sample func(seconds, noise float64) float64) []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]float64, 16000)
	for i := range samples {
		samples[i] = sample(float64(i)/8000, random.NormFloat64())
	}
	return samples
}

func TestARecordingIsToldFromARoom(t *testing.T) {
	room := func(reverberationSeconds, floor float64) []float64 {
		return sound(func(s, noise float64) float64 {
			return noise * (floor + 0.1*math.Pow(1000, -s/reverberationSeconds))
		})
	}
	for name, samples := range map[string][]float64{
		"recording of noise":       sound(func(_, noise float64) float64 { return 0.1 * noise }),
		"recording of brief noise": sound(func(_, noise float64) float64 { return 0.1 * noise })[:1500],
		"recording of a sweep":     sound(func(s, _ float64) float64 { return 0.5 * math.Sin(50*math.Exp(2.5*s)) }),
		"recording of drums": sound(func(s, noise float64) float64 {
			return 0.2 * noise * math.Exp(-30*math.Mod(s, 0.25))
		}),
		"recording of syllables": sound(func(s, _ float64) float64 {
			return 0.5 * max(0, math.Sin(20*s)) * math.Sin(900*s) * (1 + 0.4*math.Sin(3*s))
		}),
		"noisy room": room(0.5, 0.01),
		"cathedral":  room(8, 0),
	} {
		ref, notes := read(t, wav(8000, samples))
		want := strings.HasPrefix(name, "recording")
		if (ref.Provenance.Content == model.ContentRecording) != want ||
			strings.Contains(notes, "looks like a recording") != want {
			t.Errorf("%s: %+v, %s", name, ref.Provenance, notes)
		}
	}
}

func TestAnImpedanceIsNotTakenForASoundInSilence(t *testing.T) {
	driver := func(coilOhms float64) string {
		return table(math.Abs, func(hz float64) complex128 {
			return complex(coilOhms, hz/500) + complex(5*coilOhms, 0)/complex(1, 4*(hz/50-50/hz))
		})
	}
	firstOrder := func(gain float64) string {
		return table(inDB, func(hz float64) complex128 { return complex(gain, 0) / complex(1, -200/hz) })
	}
	for name, c := range map[string]struct {
		file intake.File
		want bool
	}{
		"by its name":   {intake.File{Name: "a.ZMA", Data: []byte("20 6 10\n40 7 20\n80 6 -20")}, true},
		"by Ohms":       {textFile("* Freq(Hz) Z(Ohms) Phase(degrees)\n" + driver(6)), true},
		"by Ω":          {textFile("Z (Ω),f (Hz),Phase\n6,20,10\n7,40,20\n6,80,-20"), true},
		"by its values": {textFile(driver(6)), true},
		"of headphones": {textFile(driver(32)), true},
		"Touchstone":    {textFile("# Hz Z MA R 1\n20 6 10\n40 7 20\n80 6 -20"), true},
		"a high-pass":   {textFile(firstOrder(1e4)), false},
		"a quiet one":   {textFile(firstOrder(30)), false},
		"a boost": {textFile(table(inDB, func(hz float64) complex128 {
			return 2 + 18/complex(1, hz/200-200/hz)
		})), false},
		"a short delay": {textFile(table(inDB, delayed(1e-4))), false},
	} {
		ref, notes := read(t, c.file)
		if (ref.Provenance.Content == model.ContentImpedance) != c.want ||
			strings.Contains(notes, "looks like an impedance") != c.want {
			t.Errorf("%s: %+v, %s", name, ref.Provenance, notes)
		}
	}
}

func TestTheChannelChoosesATrace(t *testing.T) {
	for header, row := range map[string]string{
		"Hz,dB,deg,dB,deg":    "%[1]g,80,%[2]g,70,%[3]g",
		"Hz,dB,dB,deg,deg":    "%[1]g,80,70,%[2]g,%[3]g",
		"Hz,deg,dB,deg,dB":    "%[1]g,%[2]g,80,%[3]g,70",
		"Hz,dB,deg,Hz,dB,deg": "%[1]g,80,%[2]g,%[1]g,70,%[3]g",
		"* no header":         "%[1]g 80 %[2]g 70 %[3]g",
	} {
		source := header
		for hz := 20.0; hz < 220; hz += 10 {
			source += fmt.Sprintf("\n"+row, hz, -hz/4, -hz/2)
		}
		file := textFile(source)
		if count := file.Traces(t.Context()); count != 2 {
			t.Errorf("%s has %d traces", header, count)
		}
		for channel, want := range map[string]model.Reading{
			"":  {FreqHz: 20, MagnitudeDB: 80, PhaseDeg: -5},
			"l": {FreqHz: 20, MagnitudeDB: 80, PhaseDeg: -5},
			"2": {FreqHz: 20, MagnitudeDB: 70, PhaseDeg: -10},
		} {
			file.Options.Channel = channel
			ref, notes := read(t, file)
			if ref.Measured[0] != want || strings.Contains(notes, "holds 2 measurements") != (channel == "") {
				t.Errorf("%s, channel %q: %+v, %s", header, channel, ref.Measured[0], notes)
			}
		}
		file.Options.Channel = "3"
		if _, _, err := file.Reference(t.Context()); err == nil || !strings.Contains(err.Error(), "from 1 to 2") {
			t.Errorf("%s, channel 3: %v", header, err)
		}
	}
	file := textFile("Hz,dB,deg,dB,deg\n20,80,-5,70,-10\n40,80,-10,70,-20")
	file.Options = formats.Options{Channel: "2", Columns: "hz,db,deg"}
	if ref, _ := read(t, file); ref.Measured[0].MagnitudeDB != 80 {
		t.Errorf("the channel overrode the columns: %+v", ref.Measured[0])
	}
}

func TestOnlyDifferentMeasurementsAreCounted(t *testing.T) {
	early, late := pulse(3000, 10, 0.5), pulse(3000, 1034, 0.5)
	var counts []int
	for _, file := range []intake.File{
		wav(48000, early, late), wav(48000, early, early), wav(48000, early, make([]float64, 3000)),
		textFile("Hz,dB,deg,dB,deg\n20,80,-5,80,-5\n40,80,-10,80,-10"), textFile(table(inDB, delayed(0.001))),
		textFile("1 2 1 1 0.5 0.2"), textFile("\x00\x01\x02"),
	} {
		counts = append(counts, file.Traces(t.Context()))
	}
	if !slices.Equal(counts, []int{2, 1, 1, 1, 1, 1, 1}) {
		t.Error(counts)
	}
}
