package soundfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestChainedOggIsReadWhole(t *testing.T) {
	first := encode(t, "a.ogg")
	second := encode(t, "b.ogg", "-af", "volume=0.5", "-serial_offset", "9")
	got, err := samplesOf(contents(t, first) + contents(t, second))
	agree(t, "two links", got, slices.Concat(plainFFmpeg(t, first), plainFFmpeg(t, second)), err)

	got, err = samplesOf(contents(t, first) + contents(t, encode(t, "c.opus", "-ac", "1")))
	if seconds := float64(len(got)) / 2 / 44100; err != nil || seconds < 0.495 || seconds > 0.51 {
		t.Errorf("Vorbis, then mono Opus: %g s, %v", seconds, err)
	}
}

func TestCompressedWAVsFromSoX(t *testing.T) {
	for _, encoding := range []string{"gsm-full-rate", "ima-adpcm", "ms-adpcm"} {
		path := filepath.Join(t.TempDir(), "a.wav")
		// five blocks of GSM, so a pad byte
		run(t, "sox", "-r", "8000", "-c", "1", "-n", "-e", encoding, path, "synth", "0.2", "sine", "300", "gain", "-6")
		got, err := drain(Open(t.Context(), path))
		agree(t, encoding, got, plainFFmpeg(t, path), err)
	}
}

func TestACutFileIsAnErrorInEveryFormat(t *testing.T) {
	for _, name := range []string{
		"a.ogg", "a.opus", "a.aiff", "a.au", "a.caf", "a.m4a", "a.mka", "a.wv", "a.w64", "a.flac", "a.mp3",
	} {
		file := contents(t, encode(t, name))
		if _, err := drain(Open(t.Context(), onDisk(t, file))); err != nil {
			t.Errorf("%s, whole: %v", name, err)
		}
		if got, err := drain(Open(t.Context(), onDisk(t, file[:len(file)-400]))); err == nil {
			t.Errorf("%s, cut, gave %d samples", name, len(got))
		}
	}
}

func TestSoundPastTheStatedLengthIsAnError(t *testing.T) {
	sound := strings.Repeat("\x00\x40\x10\xc0", 2000)
	whole := riff(chunk("fmt ", mono16), chunk("data", sound))
	for name, file := range map[string]string{"stale header": shapes["plain"] + sound, "joined": whole + whole} {
		if _, err := samplesOf(file); err == nil || !strings.Contains(err.Error(), "more sound") {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, after := range []string{chunk("id3 ", sound), strings.Repeat("\x00", 5000)} {
		if got, err := samplesOf(whole + after); err != nil || len(got) != 4000 {
			t.Errorf("%.4q after the sound: %d samples, %v", after, len(got), err)
		}
	}
	flac := contents(t, encode(t, "a.flac"))
	if _, err := samplesOf(flac + flac); err == nil {
		t.Error("two FLACs joined gave only one")
	}
}

func TestA32BitFLACIsTheSoundOrAnError(t *testing.T) {
	source, path := encode(t, "a.wav", "-c:a", "pcm_s32le"), filepath.Join(t.TempDir(), "a.flac")
	run(t, "flac", "-s", "-o", path, source)
	got, err := drain(Open(t.Context(), path))
	if err == nil {
		agree(t, "32 bits", got, plainFFmpeg(t, source), nil)
	} else if !strings.Contains(err.Error(), "32-bit FLAC") || errors.Is(err, ErrTruncated) {
		t.Error(err)
	}
}

func TestFLACLogsNothing(t *testing.T) {
	quietenFLAC()
	filter, _ := log.Writer().(flacLogFilter)
	var logged bytes.Buffer
	log.SetOutput(flacLogFilter{&logged})
	defer log.SetOutput(filter)
	if _, err := drain(Open(t.Context(), encode(t, "a.flac", "-ar", "24000"))); err != nil || logged.Len() > 0 ||
		filter.Writer == nil {
		t.Errorf("%v, logging %q", err, &logged)
	}
}

func TestFLACKeepsItsLayout(t *testing.T) {
	for layout, want := range map[string]uint32{"5.1": 0x3f, "5.1(side)": 0x60f, "2.1": 0xb, "7.1": 0x63f} {
		source := encode(t, "a.wav", "-af", "aformat=channel_layouts="+layout)
		path := filepath.Join(t.TempDir(), "a.flac")
		run(t, "flac", "-s", "--channel-map=none", "-T",
			"WAVEFORMATEXTENSIBLE_CHANNEL_MASK="+fmt.Sprintf("0x%04X", want), "-o", path, source)
		if r, err := openBytes(contents(t, path)); err != nil || r.ChannelMask != want {
			t.Errorf("%s: %+v, %v", layout, r, err)
		}
	}
	if r, err := openBytes(contents(t, encode(t, "a.flac", "-af", "aformat=channel_layouts=quad"))); err != nil ||
		r.ChannelMask != 0x33 {
		t.Errorf("with no comment: %+v, %v", r, err)
	}
}

func TestPCM24HasTheExtensibleHeader(t *testing.T) {
	var file headOnly
	_, _ = NewWriter(&file, Info{RateHz: 48000, Channels: 2}, Encodings[1])
	if head := file.Bytes(); binary.LittleEndian.Uint16(head[20:]) != 0xfffe ||
		binary.LittleEndian.Uint32(head[40:]) != 0x3 {
		t.Errorf("%q", head)
	}
}

func TestAnyFormatComesThroughAPipe(t *testing.T) {
	for _, name := range []string{"a.wav", "a.mp3", "a.m4a"} {
		path := encode(t, name)
		out, in, _ := os.Pipe()
		go func(file string) {
			_, _ = in.WriteString(file)
			_ = in.Close()
		}(contents(t, path))
		got, err := drain(openFile(t.Context(), out, "-"))
		agree(t, name, got, plainFFmpeg(t, path), err)
	}
}
