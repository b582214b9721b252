package audio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/audio/internal/kernel"
	"apzexplorer/internal/sound/soundfile"
	"apzexplorer/model"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeWAV makes a float file in which every channel is the same function of the frame number.
func writeWAV(t testing.TB, rateHz, channels, frames int, wave func(n int) float64) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "in.wav"))
	check(t, err)
	w, err := soundfile.NewWriter(file, soundfile.Info{RateHz: rateHz, Channels: channels, Frames: int64(frames)},
		soundfile.Encodings[0])
	samples := make([]float64, channels*frames)
	for i := range samples {
		samples[i] = wave(i / channels)
	}
	check(t, errors.Join(err, w.Write(samples), w.Finish(), file.Close()))
	return file.Name()
}

func readWAV(t *testing.T, path string) (soundfile.Info, []float64) {
	t.Helper()
	r, err := soundfile.Open(t.Context(), path)
	check(t, err)
	defer r.Close()
	samples := make([]float64, int(r.Frames)*r.Channels)
	_, err = r.Read(samples)
	check(t, err)
	return r.Info, samples
}

func square(n int) float64 { return 0.9 * float64(1-2*(n/240%2)) }

// SoX decodes each input for SciPy, so no reader of ours is on that side.
const compareWithSciPy = `
import subprocess, sys, numpy as np
from scipy import signal
from scipy.io import wavfile
def pair(p): return [abs(p)**2, -2*p.real, 1, 1, -2*p.real, abs(p)**2]
A, B = [pair(.6+.7j), pair(.99+.02j), pair(.99+.02j), [.5, -1, 0, 1, -.5, 0]], [pair(-.3+.5j)]
for job in sys.argv[1:]:
    source, result, output = job.split("|")
    raw = subprocess.run(["sox", "-V1", source, "-t", "f64", "-"], capture_output=True, check=True).stdout
    x = np.frombuffer(raw).reshape(20001, -1)
    a, b = signal.sosfilt(A, x, axis=0), signal.sosfilt(B, x, axis=0)
    want = dict(a=a, sum=(a+b)/2, difference=(a-b)/2, split=np.c_[a[:, 0], b[:, -1]])[output]
    rate, got = wavfile.read(result)
    got = got / {"int32": 2**31, "int16": 2**15}.get(got.dtype.name, 1)
    error = abs(got.reshape(want.shape) - want).max()
    assert rate == 48000 and error < (2e-5 if "pcm16" in result else 1e-6), (job, error)
print("compared", len(sys.argv) - 1)
`

func TestRenderEqualsSciPy(t *testing.T) {
	if testing.Short() {
		t.Skip("needs SoX and SciPy")
	}
	d := model.New(48000,
		model.NewSection(model.Pair, 0.6+0.7i), model.Section{Kind: model.Pair, Pole: 0.99 + 0.02i, Repeat: 2},
		model.Section{Kind: model.Real, Pole: 0.5, Repeat: 1, Invert: true},
		model.Section{Kind: model.Pair, Pole: -0.3 + 0.5i, Repeat: 1, Path: model.PathB})
	dir, jobs := t.TempDir(), []string{"-c", compareWithSciPy}
	for i, format := range []string{
		"-b 8 x.wav", "-b 16 x.wav", "-b 24 x.wav", "-b 32 x.wav", "-e float -b 32 x.wav", "-e float -b 64 x.wav",
		"-e mu-law x.wav", "-e a-law x.wav",
		"-B -b 16 x.wav", "-B -b 24 -t wavpcm x.wav", "-B -e float -b 32 x.wav", "-b 16 x.flac", "-b 24 x.flac",
		"-c 1 -b 24 x.wav", "-c 5 -b 16 x.wav",
	} {
		in := filepath.Join(dir, fmt.Sprint(i, filepath.Ext(format)))
		options, _, _ := strings.Cut(format, " x.")
		args := append(strings.Fields("-R -r 48000 -c 2 -n "+options), in, "synth", "20001s", "whitenoise", "sine",
			"300", "gain", "-14")
		if out, err := exec.CommandContext(t.Context(), "sox", args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		for d.Output = range model.OutputSplit + 1 {
			encoding := "float32"
			if d.Output == model.OutputSplit && strings.Contains(format, "-c 5") {
				continue
			} else if i >= 12 {
				encoding = Encodings()[int(d.Output)%3]
			}
			out := fmt.Sprint(in, d.Output, encoding, ".wav")
			_, err := Render(t.Context(), d, in, out, RenderOptions{Encoding: encoding})
			check(t, err)
			jobs = append(jobs, in+"|"+out+"|"+d.Output.String())
		}
	}
	out, err := exec.CommandContext(t.Context(), cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"),
		jobs...).CombinedOutput()
	if err != nil || !strings.Contains(string(out), "compared 59") {
		t.Fatalf("%v: %s", err, out)
	}
}

func firstOrder() model.Design {
	s, _ := model.FirstOrder(1000, 48000)
	return model.New(48000, s)
}

func TestClippingWritesNothingAndNamesTheGain(t *testing.T) {
	in := writeWAV(t, 48000, 1, 4800, square)
	out := in + ".out"
	_, err := Render(t.Context(), firstOrder(), in, out, RenderOptions{Encoding: "pcm16", GainDB: -1})
	named := regexp.MustCompile(`--gain (\S+)`).FindStringSubmatch(fmt.Sprint(err))
	if left, _ := os.ReadDir(filepath.Dir(in)); named == nil || len(left) != 1 {
		t.Fatalf("%v, leaving %v", err, left)
	}
	gain, _ := strconv.ParseFloat(named[1], 64)
	_, fits := Render(t.Context(), firstOrder(), in, out, RenderOptions{Encoding: "pcm16", GainDB: gain})
	_, louder := Render(t.Context(), firstOrder(), in, out, RenderOptions{Encoding: "pcm16", GainDB: gain + 0.1})
	if fits != nil || louder == nil {
		t.Errorf("at %g dB: %v; a little louder: %v", gain, fits, louder)
	}
}

func TestRetuneKeepPolesAndTail(t *testing.T) {
	in := writeWAV(t, 96000, 1, 1, func(int) float64 { return 1 })
	retuned, _ := model.FirstOrder(1000, 96000)
	for keep, section := range map[bool]model.Section{false: retuned, true: firstOrder().Sections[0]} {
		notes, err := Render(t.Context(), firstOrder(), in, in+".out", RenderOptions{KeepPoles: keep, Tail: true})
		check(t, err)
		info, got := readWAV(t, in+".out")
		for i, want := range (model.Cascade{section}).Impulse(2 * len(got)) {
			if i < len(got) {
				want -= complex(got[i], 0)
			}
			if math.Abs(real(want)) > 1e-6 {
				t.Fatalf("keep %v: sample %d of %d is off by %g", keep, i, len(got), want)
			}
		}
		if info.RateHz != 96000 || strings.Contains(notes[0], "retuned") == keep {
			t.Errorf("%+v, %q", info, notes)
		}
	}
}

func TestRenderSweeps(t *testing.T) {
	d := model.New(48000, biquad(1000, 0.7, 48000))
	d.Output = model.OutputSum
	d.Sweep = model.Sweep{On: true, RateHz: 0.5, DepthOctaves: 2, StereoDeg: 180}
	in := writeWAV(t, 48000, 2, 48000, func(n int) float64 { return math.Sin(2 * math.Pi * 500 * float64(n) / 48000) })
	_, err := Render(t.Context(), d, in, in, RenderOptions{})
	check(t, err)
	_, got := readWAV(t, in)
	var peaks kernel.Frame // at the top of the left channel's sweep, and the bottom of the right's
	for i, v := range got[2*23900 : 2*24100] {
		peaks[i%2] = max(peaks[i%2], v)
	}
	for ch, octaves := range []float64{1, -1} {
		if want := d.Shifted(octaves).OutputAt(d.Omega(500)).Gain; math.Abs(peaks[ch]-want) > 0.002 {
			t.Errorf("channel %d is at %g, want %g", ch, peaks[ch], want)
		}
	}
}

func TestConcurrentFailuresLeaveTheInputAlone(t *testing.T) {
	good := writeWAV(t, 48000, 2, 300000, square)
	cut := writeWAV(t, 48000, 2, 300000, square)
	check(t, os.Truncate(cut, 1_000_000))
	broken := writeWAV(t, 48000, 2, 300000, func(n int) float64 { return math.Sqrt(float64(99999 - n)) })
	for path, want := range map[string]string{good: "canceled", cut: "truncated", broken: "frame 100000"} {
		before, _ := os.ReadFile(path)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Render(ctx, firstOrder(), path, path, RenderOptions{Progress: func(float64) {
			if path == good {
				cancel()
			}
		}})
		cancel()
		after, _ := os.ReadFile(path)
		if left, _ := os.ReadDir(filepath.Dir(path)); !strings.Contains(fmt.Sprint(err), want) ||
			!bytes.Equal(before, after) || len(left) != 1 {
			t.Errorf("want %q, got %v, leaving %v", want, err, left)
		}
	}
}

func TestClipsLoadLoopAndSeek(t *testing.T) {
	for _, c := range []struct{ rateHz, channels int }{{44100, 1}, {96000, 2}, {48000, 6}} {
		path := writeWAV(t, c.rateHz, c.channels, c.rateHz/2, func(n int) float64 {
			return 0.2 * math.Sin(2*math.Pi*1000*float64(n)/float64(c.rateHz))
		})
		clip, err := LoadClip(t.Context(), path, func(float64) {})
		check(t, err)
		var e Engine
		e.Set(model.New(48000), Settings{Source: Source{Clip: clip}, Playing: true})
		e.Seek(0.4)
		frames := listen(&e, 0.3)[9600:]
		tone := toneAt(frames, 1, 1000)
		if clip.Seconds() != 0.5 || math.Abs(e.Position()-0.2) > 0.01 ||
			math.Abs(math.Hypot(real(tone), imag(tone))-peakOf(frames)) > 0.01 || peakOf(frames) < 0.19 {
			t.Errorf("%+v: %g s long, at %g s, tone %v", c, clip.Seconds(), e.Position(), tone)
		}
	}
	long, err := LoadClip(t.Context(), writeWAV(t, 1000, 1, 700_000, square), func(float64) {})
	if err != nil || long.Seconds() != 600 || !strings.Contains(long.Notes[0], "10 minutes") {
		t.Errorf("%v, %v", long.Notes, err)
	}
}

func TestTailRunsToTheEndOfLateRinging(t *testing.T) {
	d := model.New(48000, slices.Repeat([]model.Section{model.NewSection(model.Pair, 0.5)}, 70)...)
	d.Sections = append(d.Sections, model.Section{Kind: model.Pair, Pole: 0.99i, Repeat: 50})
	in := writeWAV(t, 48000, 1, 1, func(int) float64 { return 1 })
	_, err := Render(t.Context(), d, in, in, RenderOptions{Tail: true})
	check(t, err)
	if _, h := readWAV(t, in); math.Abs(floats.Dot(h, h)-1) > 1e-6 {
		t.Errorf("%d samples hold an energy of %g", len(h), floats.Dot(h, h))
	}
}

func TestAnEmptyResultReplacesNothing(t *testing.T) {
	out := writeWAV(t, 48000, 1, 100, square)
	_, err := Render(t.Context(), firstOrder(), writeWAV(t, 48000, 1, 0, square), out, RenderOptions{Tail: true})
	if info, _ := readWAV(t, out); err == nil || info.Frames != 100 {
		t.Errorf("%v, leaving %d frames", err, info.Frames)
	}
}

func TestAPeakOverFullScaleIsNoted(t *testing.T) {
	in := writeWAV(t, 48000, 1, 4800, square)
	if notes, err := Render(t.Context(), firstOrder(), in, in, RenderOptions{}); err != nil ||
		!strings.Contains(fmt.Sprint(notes), "over full scale") {
		t.Errorf("%q, %v", notes, err)
	}
}
