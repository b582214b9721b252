package soundfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("needs " + program)
	}
	out, err := exec.CommandContext(t.Context(), program, args...).Output()
	if err != nil {
		t.Fatalf("%s %q: %v", program, args, err)
	}
	return string(out)
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func onDisk(t *testing.T, file string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sound")
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func floats(raw string) []float64 {
	samples := make([]float64, len(raw)/8)
	for i := range samples {
		samples[i] = math.Float64frombits(binary.LittleEndian.Uint64([]byte(raw[8*i : 8*i+8])))
	}
	return samples
}

// plainFFmpeg is the decoding that a user would get, with none of our code in the way.
func plainFFmpeg(t *testing.T, path string) []float64 {
	t.Helper()
	return floats(run(t, "ffmpeg", "-v", "quiet", "-i", path, "-f", "f64le", "-"))
}

func agree(t *testing.T, what string, got, want []float64, err error) {
	t.Helper()
	if err != nil || len(got) != len(want) || len(want) == 0 {
		t.Errorf("%s: %d samples of %d, %v", what, len(got), len(want), err)
		return
	}
	for i := range want {
		if math.Abs(got[i]-want[i]) > 2e-4 {
			t.Errorf("%s: sample %d is %g, want %g", what, i, got[i], want[i])
			return
		}
	}
}

// loudSource has noise, attacks that call for short blocks, and peaks that decode to over full scale.
func loudSource(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "loud.wav")
	run(t, "ffmpeg", "-f", "lavfi", "-i", `aevalsrc=0.99*sgn(sin(900*t))*lt(mod(t\,0.1)\,0.04)|`+
		`0.5*sin(900*t)+0.9*(random(0)-0.5)*exp(-90*mod(t\,0.07)):d=0.3:s=48000`, path)
	return path
}

func TestEveryKindOfMP3IsRightOrRefusedWithTheRemedy(t *testing.T) {
	source, dir := loudSource(t), t.TempDir()
	high := []int{32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	low := []int{8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	var paths []string
	decodeAll := []string{"-v", "quiet"}
	var outputs []string
	for _, kHz := range []string{"48", "44.1", "32", "24", "22.05", "16", "12", "11.025", "8"} {
		rates := map[bool][]int{true: high, false: low}[len(paths) < 3*16*4]
		settings := []string{"-V 2", "-p -b 64"}
		for _, kilobits := range rates {
			settings = append(settings, fmt.Sprint("-b ", kilobits))
		}
		for _, setting := range settings {
			for _, mode := range []string{"m", "s", "j", "d"} {
				path := filepath.Join(dir, fmt.Sprintf("%s kHz %s -m %s.mp3", kHz, setting, mode))
				run(t, "lame", append(strings.Fields("--quiet -q 7 --resample "+kHz+" -m "+mode+" "+setting),
					source, path)...)
				decodeAll = append(decodeAll, "-i", path)
				outputs = append(outputs, "-map", fmt.Sprint(len(paths)), "-f", "f64le", path+".raw")
				paths = append(paths, path)
			}
		}
	}
	run(t, "ffmpeg", append(decodeAll, outputs...)...)
	// Each run of ffmpeg takes a while, so with it every fifth file is tried, which covers every rate, mode
	// and setting.
	for i := 0; i < len(paths); i += 5 {
		got, err := drain(Open(t.Context(), paths[i]))
		agree(t, filepath.Base(paths[i]), got, floats(contents(t, paths[i]+".raw")), err)
	}
	t.Setenv("PATH", "")
	for i, path := range paths {
		got, err := drain(Open(t.Context(), path))
		if isMPEG1 := i < len(paths)/3; isMPEG1 {
			agree(t, filepath.Base(path), got, floats(contents(t, path+".raw")), err)
		} else if err == nil || !strings.Contains(err.Error(), "install ffmpeg") {
			t.Errorf("%s: %v", filepath.Base(path), err)
		}
	}
}

func apeTag(item string) string {
	size := string(binary.LittleEndian.AppendUint32(nil, uint32(len(item)+32)))
	part := func(flags string) string {
		return "APETAGEX\xd0\x07\x00\x00" + size + "\x01\x00\x00\x00\x00\x00\x00" + flags + strings.Repeat("\x00", 8)
	}
	return part("\xa0") + item + part("\x80")
}

func TestMP3TagsJoinsAndCuts(t *testing.T) {
	for _, rate := range []string{"44100", "22050"} {
		path := encode(t, "a.mp3", "-ar", rate)
		file, want := contents(t, path), plainFFmpeg(t, path)
		id3v1 := "TAG" + strings.Repeat("x", 125)
		for name, after := range map[string]string{
			"APE, with what looks like sound": apeTag(file[len(file)-1500:]) + id3v1,
			"lyrics":                          "LYRICSBEGIN la la 000018LYRICS200" + id3v1,
			"zeros":                           strings.Repeat("\x00", 3000),
		} {
			got, err := samplesOf(file + after)
			agree(t, name, got, want, err)
		}

		got, err := samplesOf(file + id3v1 + file)
		agree(t, "the first of two", got[:min(len(got), len(want))], want, err)
		if len(got) < 2*len(want) || len(got) > 2*len(want)+8000 {
			t.Errorf("joined: %d samples, of %d each", len(got), len(want))
		}

		bare := contents(t, encode(t, "bare.mp3", "-ar", rate, "-write_xing", "0", "-id3v2_version", "0"))
		if _, err := samplesOf(bare[:len(bare)-50]); !errors.Is(err, ErrTruncated) {
			t.Errorf("cut, with no tag: %v", err)
		}
		if _, err := samplesOf(bare[:700] + bare[800:]); err == nil {
			t.Errorf("a hole was not reported at %s Hz", rate)
		}
		got, err = samplesOf(bare[300:])
		for _, v := range got {
			if math.Abs(v) > 0.6 {
				t.Fatalf("with its start cut off, it reaches %g", v)
			}
		}
		if err != nil || len(got) < len(want)/2 {
			t.Errorf("with its start cut off: %d samples, %v", len(got), err)
		}
	}
	mixed := contents(t, encode(t, "a.mp3")) + contents(t, encode(t, "b.mp3", "-ar", "32000", "-ac", "1"))
	if got, err := samplesOf(mixed); err != nil || len(got) < 2*22050 {
		t.Errorf("two rates: %d samples, %v", len(got), err)
	}
}
