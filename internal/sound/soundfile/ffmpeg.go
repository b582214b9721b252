package soundfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// ffmpeg is one run of that program, which decodes into a WAV on a pipe.
type ffmpeg struct {
	format string // for messages, such as "AIFF"
	// The sound comes from input if there is one, and otherwise from the file at path.
	path    string
	input   io.Reader
	demuxer string // the input's format in ffmpeg's words, where it should not guess
	frames  int64  // what the file is known to hold, if above 0
	like    Info   // a rate and channels to convert to, if set
}

func (f ffmpeg) arguments() []string {
	// The prefix keeps a name from passing for an option or an address, and the list keeps a playlist off the network.
	source := []string{"-i", "file:" + f.path}
	if f.input != nil {
		source = []string{"-i", "pipe:0"}
	}
	if f.demuxer != "" {
		source = append([]string{"-f", f.demuxer}, source...)
	}
	var conversion []string
	if f.like.RateHz > 0 {
		conversion = []string{"-ar", strconv.Itoa(f.like.RateHz), "-ac", strconv.Itoa(f.like.Channels)}
	}
	return slices.Concat(strings.Fields("-nostdin -v error -xerror -protocol_whitelist file,pipe"), source,
		conversion, strings.Fields("-map 0:a:0 -c:a pcm_f64le -f wav pipe:1"))
}

func (f ffmpeg) open(ctx context.Context) (*Reader, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return nil, fmt.Errorf("it is %s, which only ffmpeg can read; install ffmpeg on the PATH, "+
			"or convert the file to WAV", f.format)
	}
	ctx, cancel := context.WithCancel(ctx)
	command := exec.CommandContext(ctx, program, f.arguments()...)
	hideConsole(command)
	var errorText bytes.Buffer
	command.Stdin, command.Stderr, command.WaitDelay = f.input, &errorText, time.Second
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		cancel()
		return nil, fmt.Errorf("cannot run ffmpeg: %w", err)
	}
	wait := sync.OnceValue(func() error {
		failure := command.Wait()
		if failure == nil && errorText.Len() == 0 {
			return nil
		}
		first, _, _ := strings.Cut(strings.TrimSpace(errorText.String()+"\nit stopped early"), "\n")
		return fmt.Errorf("it is %s, and ffmpeg cannot read it: %.200s", f.format, first)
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
	r.closers, r.next = []func(){stop}, f.checked(r.next, r.Channels, wait)
	if f.frames > 0 {
		r.Frames = f.frames
	}
	return r, nil
}

// checked adds ffmpeg's errors to the decoder's. ffmpeg can also skip all of a file and still report success.
func (f ffmpeg) checked(next decoder, channels int, wait func() error) decoder {
	decoded := int64(0)
	return func(room []float64) ([]float64, error) {
		samples, err := next(room)
		decoded += int64(len(samples) / channels)
		switch {
		case err == nil:
		case wait() != nil:
			err = wait()
		case decoded == 0 && f.frames > 0:
			err = fmt.Errorf("it is %s, which this ffmpeg cannot decode; install a newer one, or convert it to WAV",
				f.format)
		}
		return samples, err
	}
}

// openChain decodes one link at a time, since ffmpeg reports errors at each join. Later links are converted
// to the first one's rate and channels. end takes the place of io.EOF.
func (f ffmpeg) openChain(ctx context.Context, links []io.Reader, end error) (*Reader, error) {
	f.input = links[0]
	link, err := f.open(ctx)
	if err != nil {
		return nil, err
	}
	f.like = link.Info
	r := &Reader{Info: link.Info, closers: []func(){func() { link.Close() }}}
	r.next = func(room []float64) ([]float64, error) {
		samples, err := link.next(room)
		if !errors.Is(err, io.EOF) {
			return samples, err
		}
		links = links[1:]
		if len(links) == 0 {
			return samples, end
		}
		f.input = links[0]
		following, err := f.open(ctx)
		if err == nil {
			link.Close()
			link = following
		}
		return samples, err
	}
	return r, nil
}
