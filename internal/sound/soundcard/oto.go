package soundcard

import (
	"cmp"
	"errors"
	"io"
	"reflect"
	"runtime"
	"strings"
	"time"

	"github.com/hajimehoshi/oto/v2"
)

const (
	// wasapiBuffer is oto's default on Windows.
	wasapiBuffer = 50 * time.Millisecond
	// discardFrames is what oto's WASAPI driver takes at a time while it has no device to play on. A device that
	// plays takes what it has room for, which is usually 10 ms.
	discardFrames = 2048
)

// otoDevice is one oto context. Its player's buffer is the queue.
type otoDevice struct {
	context *oto.Context
	player  oto.Player // nil at rest
}

// openOto waits for as long as the system takes. [host.open] sets the limit.
func openOto(buffer time.Duration) (device, error) {
	if runtime.GOOS == "windows" && buffer == wasapiBuffer {
		// A device that is not at 48 kHz falls back to WinMM, which queues six buffers of the size
		// asked for. Asked for none, each of the two drivers takes a size that suits it.
		buffer = 0
	}
	context, ready, err := oto.NewContextWithOptions(&oto.NewContextOptions{
		SampleRate: rateHz, ChannelCount: 2, Format: oto.FormatFloat32LE, BufferSize: buffer,
	})
	if err != nil {
		return nil, shortError(err)
	}
	<-ready
	d := &otoDevice{context: context}
	// A missing card shows only once the context is ready.
	if err := cmp.Or(context.Suspend(), d.checkPresent(), context.Err()); err != nil {
		d.close()
		return nil, shortError(err)
	}
	return d, nil
}

// driverField reads an unexported field of oto's driver. It is the zero Value where there is no such field.
func (d *otoDevice) driverField(name string) reflect.Value {
	return reflect.ValueOf(d.context).Elem().FieldByName("context").Elem().FieldByName(name)
}

// checkPresent reports that oto has no device. On Windows it then discards the sound, and gives no error itself.
func (d *otoDevice) checkPresent() error {
	if null := d.driverField("nullContext"); null.IsValid() && !null.IsNil() {
		return errors.New("Windows lists no playback device") //nolint:staticcheck // a name
	}
	return nil
}

func (d *otoDevice) start(feed func(queued func() int) io.Reader) error {
	source := &struct{ io.Reader }{}
	player := d.context.NewPlayer(source)
	source.Reader = feed(func() int { return player.UnplayedBufferSize() / frameBytes })
	sized, ok := player.(oto.BufferSizeSetter)
	if !ok {
		return errors.New("the sound library cannot size its buffer")
	}
	// Play reads until its buffer is full, so the buffer gets its real size only after that.
	sized.SetBufferSize(wakeFrames * frameBytes)
	player.Play()
	for player.UnplayedBufferSize() < wakeFrames*frameBytes {
		time.Sleep(100 * time.Microsecond)
	}
	sized.SetBufferSize(maxQueueFrames * frameBytes)
	d.player = player
	return shortError(d.context.Resume())
}

func (d *otoDevice) rest() error {
	if d.player != nil {
		_ = d.player.Close() // its error is the feed's, which has none
		d.player = nil
	}
	return shortError(d.context.Suspend())
}

func (d *otoDevice) err() error { return shortError(d.context.Err()) }

func (d *otoDevice) close() {
	_ = d.rest() // a device that has failed is at rest too
	d.release()
}

// shortError keeps the system's own words of an error, without oto's list of every device that it tried.
func shortError(err error) error {
	if err == nil {
		return nil
	}
	first, _, _ := strings.Cut(err.Error(), ", ")
	if at := strings.LastIndex(first, ": "); at >= 0 && strings.Contains(first, "ALSA") {
		return errors.New(first[at+2:])
	}
	return errors.New(strings.TrimPrefix(first, "oto: "))
}
