package soundfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"
)

func formatName(head []byte) string {
	for mark, name := range map[string]string{
		"OggS": "Ogg (Vorbis or Opus)", "FORM": "AIFF", "ftyp": "MP4 (AAC or ALAC)", "caff": "CAF", "wvpk": "WavPack",
		"\x1a\x45\xdf\xa3": "Matroska or WebM", "\x30\x26\xb2\x75": "WMA", ".snd": "Sun AU", "riff": "Wave64",
	} {
		if bytes.HasPrefix(head, []byte(mark)) || bytes.HasPrefix(head[4:], []byte(mark)) {
			return name
		}
	}
	return "of an unknown format"
}

// openFFmpeg has ffmpeg decode the file at path, or the input if there is one, into a WAV on a pipe.
func openFFmpeg(ctx context.Context, path string, input io.Reader, format string) (*Reader, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return nil, fmt.Errorf("it is %s, and only WAV, FLAC and MP3 are built in; install ffmpeg on the PATH to read it, or convert it", format)
	}
	// The prefix keeps a name from passing for an option or an address, and the list keeps a playlist off the network.
	source := "file:" + path
	if input != nil {
		source = "pipe:0"
	}
	ctx, cancel := context.WithCancel(ctx)
	command := exec.CommandContext(ctx, program, "-nostdin", "-v", "error", "-xerror", "-protocol_whitelist", "file,pipe",
		"-i", source, "-map", "0:a:0", "-c:a", "pcm_f64le", "-f", "wav", "pipe:1")
	var complaints bytes.Buffer
	command.Stdin, command.Stderr, command.WaitDelay = input, &complaints, time.Second
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		cancel()
		return nil, fmt.Errorf("cannot run ffmpeg: %w", err)
	}
	wait := sync.OnceValue(func() error {
		if err := command.Wait(); err != nil || complaints.Len() > 0 {
			first, _, _ := strings.Cut(strings.TrimSpace(complaints.String()+"\nit stopped early"), "\n")
			return fmt.Errorf("it is %s, and ffmpeg cannot read it: %.200s", format, first)
		}
		return nil
	})
	stop := func() {
		cancel()
		_ = wait() // it was stopped on purpose
	}
	r, err := openWAV(output, -1)
	if err != nil {
		defer stop()
		if errors.Is(err, ErrTruncated) && wait() != nil {
			err = wait()
		}
		return nil, err
	}
	next := r.next
	r.closers, r.next = []func(){stop}, func() ([]float64, error) {
		samples, err := next()
		if err != nil && wait() != nil {
			err = wait()
		}
		return samples, err
	}
	return r, nil
}
