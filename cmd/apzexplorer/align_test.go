package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// driver is one half of a fourth-order Linkwitz-Riley crossover at 80 Hz, heard from some distance.
type driver struct {
	highPass      bool
	lateMs, level float64
}

func (d driver) at(hz float64) complex128 {
	s := complex(0, hz/80)
	half := 1 / (s*s + math.Sqrt2*s + 1)
	if d.highPass {
		half *= s * s
	}
	return half * half * cmplx.Rect(math.Pow(10, d.level/20), -2*math.Pi*hz*d.lateMs/1000)
}

// table has a trace for each driver.
func table(header string, drivers ...driver) []byte {
	out := []byte(header)
	for hz := 20.0; hz < 640; hz *= math.Exp2(1.0 / 12) {
		out = fmt.Appendf(out, "%.3f", hz)
		for _, d := range drivers {
			size, rad := cmplx.Polar(d.at(hz))
			out = fmt.Appendf(out, "\t%.3f\t%.2f", 20*math.Log10(size), rad*180/math.Pi)
		}
		out = append(out, '\n')
	}
	return out
}

const impulseRateHz = 48000

func (d driver) impulse() []float64 {
	const length = 1 << 16
	spectrum := make([]complex128, length/2+1)
	for bin := range spectrum {
		spectrum[bin] = d.at(float64(bin)*impulseRateHz/length) / length
	}
	return fourier.NewFFT(length).Sequence(nil, spectrum)
}

func normalised(samples []float64) []float64 {
	floats.Scale(1/floats.Norm(samples, math.Inf(1)), samples)
	return samples
}

func peakAt(place int, samples []float64) []float64 {
	first := (floats.MaxIdx(samples) - place + len(samples)) % len(samples)
	return slices.Concat(samples[first:], samples[:first])
}

func floatWAV(channels ...[]float64) []byte {
	var body []byte
	for frame := range channels[0] {
		for _, channel := range channels {
			body = binary.LittleEndian.AppendUint32(body, math.Float32bits(float32(channel[frame])))
		}
	}
	n, size := uint32(len(channels)), uint32(len(body))
	word := func(text string) uint32 { return binary.LittleEndian.Uint32([]byte(text)) }
	head, _ := binary.Append(nil, binary.LittleEndian, []uint32{
		word("RIFF"), 36 + size, word("WAVE"), word("fmt "), 16, 3 | n<<16, impulseRateHz, 4 * n * impulseRateHz,
		4*n | 32<<16, word("data"), size,
	})
	return append(head, body...)
}

// inAlignFolder goes to a folder of measurements in which the subwoofer arrives at 9 ms and the main at 3 ms.
func inAlignFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	sub, main := driver{false, 9, 85}, driver{true, 3, 85}
	quietSub, quietMain := driver{false, 9, -6}, driver{true, 3, -6}
	timed := func(reference, offset string) string {
		return "* Format: 128k Log Swept Sine, 1 sweep " + reference + "\n* Note: Delay 1 ms with " + offset +
			" timing offset\n* Freq(Hz) SPL(dB) Phase(degrees)\n"
	}
	const loopback = "using a loopback as a timing reference"
	for name, data := range map[string][]byte{
		"sub.frd": table("", sub), "main.frd": table("", main),
		"left/0deg.frd": table("", sub), "right/0deg.frd": table("", main), "\x1b[2J\nmain.frd": table("", main),
		"dbfs.frd": table("", driver{true, 3, 0}), "quiet.frd": table("", driver{true, 3, 60}),
		"late.frd": table("", driver{false, 31, 85}), "later.frd": table("", driver{true, 49, 85}),
		"timed.txt":    table(timed(loopback, "no"), sub),
		"offset.txt":   table(timed(loopback, "5.0000 ms"), driver{true, 1, 85}),
		"acoustic.txt": table(timed("using an acoustic timing reference", "no"), main),
		"untimed.txt":  table(timed("with no timing reference", "no"), main),
		"minphase.txt": table("* Freq(Hz) SPL(dB) MinPhase(degrees)\n", driver{true, 0, 85}),
		"traces.txt":   table("Frequency (Hz)\tSPL (dB)\tPhase (degrees)\tSPL (dB)\tPhase (degrees)\n", sub, main),
		"sub.wav":      floatWAV(quietSub.impulse()), "main.wav": floatWAV(quietMain.impulse()),
		"both.wav":     floatWAV(quietSub.impulse(), quietMain.impulse()),
		"sub-full.wav": floatWAV(normalised(sub.impulse())), "main-full.wav": floatWAV(normalised(main.impulse())),
		"sub-1s.wav":  floatWAV(peakAt(impulseRateHz, quietSub.impulse())),
		"main-1s.wav": floatWAV(peakAt(impulseRateHz, quietMain.impulse())),
		"sub-777.wav": floatWAV(peakAt(777, quietSub.impulse())), "main-777.wav": floatWAV(peakAt(777, quietMain.impulse())),
	} {
		check(t, os.MkdirAll(filepath.Dir(name), 0o700))
		check(t, os.WriteFile(name, data, 0o600))
	}
	succeed(t, "", "import", "--reference", "untimed.txt", "-o", "untimed.apz.json")
}

func warningsIn(notices string) (warnings string) {
	for line := range strings.Lines(notices) {
		if strings.HasPrefix(line, "Warning:") {
			warnings += line
		}
	}
	return warnings
}

func TestAlignWeighsItsEvidence(t *testing.T) {
	inAlignFolder(t)
	for _, c := range []struct{ args, says, warns string }{
		{"sub.frd main.frd", "sub: leave as it is.\nmain: delay 6.00 ms.", ""},
		{"sub.wav main.wav", "main: delay 6.00 ms.", ""},
		{"timed.txt main.frd", "timed against a loopback", ""},
		{"sub.frd dbfs.frd", "dbfs: delay 6.00 ms.", "85 dB apart"},
		{"sub.frd quiet.frd", "quiet: delay 6.00 ms.", "25 dB apart"},
		{"sub.frd lr:4,80,highpass", "delay 9.00 ms.", "85 dB apart"},
		{"sub-full.wav main-full.wav", "main-full: delay 6.00 ms.", "normalised"},
		{"sub-1s.wav main-1s.wav", "", "Place t=0 at sample"},
		{"sub-777.wav main-777.wav", "", "Place t=0 at sample"},
		{"timed.txt offset.txt", "offset: delay 3.00 ms.", ""},
		{"timed.txt acoustic.txt", "", "acoustic timing reference"},
		{"sub.frd minphase.txt", "", "no time of arrival"},
		{"sub.frd untimed.apz.json", "", "no timing reference"},
		{"late.frd main.frd --order 4", "late: leave as it is.\nmain: delay 28.00 ms.", ""},
		{"sub.frd later.frd", "sub: delay 40.00 ms.\nlater: leave", ""},
		{"late.frd main.frd --max-delay 20ms", "", "--max-delay"},
		{"both.wav both.wav", "both, channel 2: delay 6.00 ms.", ""},
		{"both.wav both.wav --channel 2 --channel 1", "both, channel 2: delay 6.00 ms.\nboth, channel 1: leave", ""},
		{"both.wav both.wav --channel 1", "", "same measurement"},
		{"traces.txt traces.txt", "channel 2: delay 6.00 ms.", ""},
		{"traces.txt traces.txt --columns hz,db,deg --columns hz,-,-,db,deg", "trace 2: delay 6.00 ms.", ""},
		{"left/0deg.frd right/0deg.frd", "left/0deg: leave as it is.\nright/0deg: delay 6.00 ms.", ""},
	} {
		for _, band := range []string{"", " --band 40:160"} {
			args := "design align -o out.apz.json --order 0 " + c.args + band
			status, _, notices := call("", strings.Fields(args)...)
			warnings := warningsIn(notices)
			if status != 0 || !strings.Contains(notices, c.says) || !strings.Contains(warnings, c.warns) ||
				c.warns == "" && warnings != "" {
				t.Errorf("%s: status %d:\n%s", args, status, notices)
			}
			if saved := succeed(t, "", "info", "out.apz.json"); c.warns != "--max-delay" && warningsIn(saved) != warnings {
				t.Errorf("%s warned\n%sand its design warns\n%s", args, warnings, warningsIn(saved))
			}
		}
	}
}

func TestAlignRefusesABandInWhichOnlyOnePlays(t *testing.T) {
	inAlignFolder(t)
	status, out, notices := call("", "design", "align", "sub.frd", "main.frd", "--band", "320:600")
	if status != 1 || out != "" || !strings.Contains(notices, "never nearer in level than 49 dB") {
		t.Errorf("status %d: %s", status, notices)
	}
}

func TestTheWrongCycleIsStillDoubtedAfterSaving(t *testing.T) {
	inAlignFolder(t)
	design := succeed(t, "", strings.Fields("design align late.frd main.frd --order 0 --max-delay 5ms")...)
	if info := succeed(t, design, "info", "-"); !strings.Contains(warningsIn(info), "late still arrives") {
		t.Error(info)
	}
}

func TestAFilesNameCannotDriveTheTerminal(t *testing.T) {
	inAlignFolder(t)
	_, _, notices := call("", "design", "align", "--order", "0", "sub.frd", "\x1b[2J\nmain.frd")
	if strings.Contains(notices, "\x1b") || !strings.Contains(notices, "[2J main: delay 6.00 ms.") {
		t.Errorf("%q", notices)
	}
}

func TestRenderWarnsOnlyWhenWhatItCutsOffMatters(t *testing.T) {
	t.Chdir(t.TempDir())
	tone := make([]float64, impulseRateHz/4)
	for i := range tone {
		tone[i] = 0.5 * math.Sin(2*math.Pi*60*float64(i)/impulseRateHz)
	}
	check(t, os.WriteFile("in.wav", floatWAV(tone), 0o600))
	for design, want := range map[string]string{
		"--biquad 1k,1":  "",
		"--delay 100ms":  "100 ms of sound, with 40% of the energy",
		"--delay 2500ms": "100% of the energy",
	} {
		text := succeed(t, "", strings.Fields("new "+design)...)
		_, _, notices := call(text, "render", "-", "in.wav", "out.wav")
		out, err := os.Stat("out.wav")
		check(t, err)
		if got := warningsIn(notices); !strings.Contains(got, want) || want == "" && got != "" ||
			out.Size()/100 != int64(4*len(tone))/100 {
			t.Errorf("%s gives %d bytes and %q", design, out.Size(), notices)
		}
		if _, _, notices := call(text, "render", "-", "in.wav", "out.wav", "--tail"); notices != "" {
			t.Errorf("%s, with its tail: %q", design, notices)
		}
	}
}
