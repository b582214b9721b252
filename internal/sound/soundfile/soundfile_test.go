package soundfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func chunk(name, body string) string {
	return name + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)))) + body +
		strings.Repeat("\x00", len(body)%2)
}

func riff(chunks ...string) string { return chunk("RIFF", "WAVE"+strings.Join(chunks, "")) }

const (
	mono16 = "\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00" // PCM, 8000 Hz
	three  = "\x00\x40\x00\x80\x00\x00"                                         // 0.5, −1, 0
)

var shapes = map[string]string{
	"plain": riff(chunk("fmt ", mono16), chunk("data", three)),
	"other chunks": riff(chunk("LIST", "odd"), chunk("fmt ", mono16), chunk("bext", strings.Repeat("x", 99)),
		chunk("data", three), chunk("id3 ", "after")),
	"ffmpeg's pipe": "RIFF\xff\xff\xff\xffWAVE" + chunk("fmt ", mono16) + "data\xff\xff\xff\xff" + three,
	"SoX's pipe":    "RIFF\x24\xf0\xff\x7fWAVE" + chunk("fmt ", mono16) + "data\x00\xf0\xff\x7f" + three,
	"zero sizes":    "RIFF\x00\x00\x00\x00WAVE" + chunk("fmt ", mono16) + "data\x00\x00\x00\x00" + three,
	"RF64": "RF64\xff\xff\xff\xffWAVE" + chunk("ds64", strings.Repeat("\x00", 8)+"\x06"+strings.Repeat("\x00", 19)) +
		chunk("fmt ", mono16) + "data\xff\xff\xff\xff" + three + chunk("LIST", "after"),
	"RIFX": "RIFX\x00\x00\x00\x2aWAVEfmt " +
		"\x00\x00\x00\x10\x00\x01\x00\x01\x00\x00\x1f\x40\x00\x00\x3e\x80\x00\x02\x00\x10data\x00\x00\x00\x06\x40\x00\x80\x00\x00\x00",
}

func drain(r *Reader, err error) ([]float64, error) {
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var all []float64
	for block := make([]float64, 100*r.Channels); err == nil && len(all) < 1<<20; {
		var n int
		n, err = r.Read(block)
		all = append(all, block[:n*r.Channels]...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, err
}

// openBytes opens a file that is only in memory, so ffmpeg cannot be given its path.
func openBytes(file string) (*Reader, error) {
	return decode(context.Background(), io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), "")
}

func samplesOf(file string) ([]float64, error) { return drain(openBytes(file)) }

func TestWAVShapes(t *testing.T) {
	for name, file := range shapes {
		if got, err := samplesOf(file); err != nil || !slices.Equal(got, []float64{0.5, -1, 0}) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
	if got, err := samplesOf(riff(chunk("fmt ", mono16), chunk("data", ""),
		chunk("LIST", "not sound"))); err != nil || len(got) > 0 {
		t.Errorf("an empty WAV gave %v, %v", got, err)
	}
}

func TestEveryCutIsReported(t *testing.T) {
	for file := shapes["plain"]; len(file) > 12; {
		file = file[:len(file)-1]
		if _, err := samplesOf(file); !errors.Is(err, ErrTruncated) {
			t.Errorf("cut to %d bytes: %v", len(file), err)
		}
	}
}

// encode has ffmpeg write a quarter second of two tones.
func encode(t testing.TB, name string, args ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("needs ffmpeg")
	}
	path := filepath.Join(t.TempDir(), name)
	args = slices.Concat([]string{
		"-v", "error", "-f", "lavfi", "-i", "aevalsrc=0.5*sin(2000*t)|0.3*sin(5000*t):d=0.25:s=44100",
	}, args, []string{path})
	if out, err := exec.CommandContext(t.Context(), "ffmpeg", args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return path
}

func TestCompressedFilesAgreeWithFFmpeg(t *testing.T) {
	for name, args := range map[string][]string{
		"stereo.mp3": nil, "mono.mp3": {"-ac", "1"}, "low.mp3": {"-ar", "22050"}, "lowest.mp3": {"-ar", "8000"},
		"a.flac": nil, "a.ogg": nil, "a.aiff": nil, "adpcm.wav": {"-c:a", "adpcm_ms"},
	} {
		path := encode(t, name, args...)
		got, err := drain(Open(t.Context(), path))
		want, _ := drain(ffmpeg{path: path}.open(t.Context()))
		if err != nil || len(got) != len(want) || len(got) < 2000 {
			t.Errorf("%s: %d samples of %d, %v", name, len(got), len(want), err)
			continue
		}
		for i := range want {
			if math.Abs(got[i]-want[i]) > 2e-4 {
				t.Errorf("%s: sample %d is %g, want %g", name, i, got[i], want[i])
				break
			}
		}
		if whole, _ := os.ReadFile(path); name == "a.flac" || name == "mono.mp3" {
			if _, err := samplesOf(string(whole[:len(whole)-500])); !errors.Is(err, ErrTruncated) {
				t.Errorf("%s, cut: %v", name, err)
			}
		}
	}
}

func TestWithoutFFmpegTheRemedyIsNamed(t *testing.T) {
	path := encode(t, "a.ogg")
	t.Setenv("PATH", "")
	if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), "Ogg") ||
		!strings.Contains(err.Error(), "install ffmpeg") {
		t.Error(err)
	}
}

// headOnly keeps the last header written, and drops the sound.
type headOnly struct{ bytes.Buffer }

func (h *headOnly) Seek(int64, int) (int64, error) {
	h.Reset()
	return 0, nil
}

func TestPast4GiBIsRF64(t *testing.T) {
	for _, frames := range []int64{1000, 600_000_000} {
		var file headOnly
		w, _ := NewWriter(&file, Info{RateHz: 48000, Channels: 2, Frames: -1}, Encodings[0])
		first := file.Len()
		w.header.DataBytes = 8 * frames
		if err := w.Finish(); err != nil || file.Len() != first {
			t.Fatalf("the header went from %d to %d bytes: %v", first, file.Len(), err)
		}
		r, err := openWAV(bytes.NewReader(file.Bytes()), -1)
		if err != nil || r.Frames != frames || bytes.HasPrefix(file.Bytes(), []byte("RF64")) != (frames > 1000) {
			t.Errorf("%d frames: %q, %v", frames, file.Bytes(), err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, file := range shapes {
		f.Add([]byte(file))
	}
	for _, name := range []string{"a.flac", "a.mp3", "a.wav", "a.ogg"} {
		whole, _ := os.ReadFile(encode(f, name, "-t", "0.005", "-metadata_header_padding", "0"))
		f.Add(whole)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		t.Setenv("PATH", "") // our own readers alone; set any earlier, the fuzzing processes could not make the seeds
		r, err := openBytes(string(data))
		if samples, _ := drain(r, err); err == nil && len(samples)%r.Channels != 0 {
			t.Fatalf("%d samples in %d channels", len(samples), r.Channels)
		}
	})
}
