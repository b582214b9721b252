package soundfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAWrittenFileIsTheseBytes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.wav")
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	const step = 1.0 / 32768
	w, _ := NewWriter(file, Info{RateHz: 48000, Channels: 2, Frames: 3}, Encoding{"pcm16", 2})
	if w.Write([]float64{0.6 * step, -0.4 * step, -1.6 * step, 258.4 * step, -1, 1 - step}) != nil || w.Finish() != nil {
		t.Fatal("it cannot be written")
	}
	// PCM, 2 channels, 48,000 frames and 192,000 bytes a second, 4 bytes a frame, 16 bits.
	format := "\x01\x00" + "\x02\x00" + "\x80\xbb\x00\x00" + "\x00\xee\x02\x00" + "\x04\x00" + "\x10\x00"
	// 1, 0, −2, 258, −32768 and 32767: each is rounded to the nearest step.
	sound := "\x01\x00" + "\x00\x00" + "\xfe\xff" + "\x02\x01" + "\x00\x80" + "\xff\x7f"
	want := chunk("RIFF", "WAVE"+chunk("fmt ", format)+chunk("data", sound))
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
