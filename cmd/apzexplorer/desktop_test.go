//go:build linux

package main

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const screenWidth, screenHeight = 1440, 900

// desktop is a private screen with a window manager, and a sound card whose output is recorded.
type desktop struct {
	testing.TB
	dir    string
	env    []string
	pixels []byte // the screen, live
	input  io.Writer

	mu       sync.Mutex
	left     []float64
	arrivals []arrival
}

// arrival says when the recording reached a length.
type arrival struct {
	frames int
	at     time.Time
}

func newDesktop(t testing.TB, withSound bool) *desktop {
	t.Helper()
	if testing.Short() {
		t.Skip("needs Xvfb and PulseAudio")
	}
	dir, err := os.MkdirTemp("", "apz") // short, since a socket's path is limited
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	socket := filepath.Join(dir, "sound.socket")
	d := &desktop{TB: t, dir: dir,
		env: append(os.Environ(), "HOME="+dir, "XDG_CONFIG_HOME="+dir, "XDG_RUNTIME_DIR="+dir,
			"PULSE_SERVER=unix:"+socket, "ALSA_CONFIG_PATH="+filepath.Join(dir, "asound.conf"),
			"DBUS_SESSION_BUS_ADDRESS=disabled:", "FYNE_SCALE=1", "FYNE_THEME=dark")}
	check(t, os.WriteFile(filepath.Join(dir, "asound.conf"), []byte("pcm.default { type pulse }\n"), 0o600))

	_, _, announced := d.start("Xvfb", "-displayfd", "1", "-screen", "0",
		fmt.Sprintf("%dx%dx24", screenWidth, screenHeight), "-nolisten", "tcp", "-noreset", "-fbdir", dir)
	number, err := bufio.NewReader(announced).ReadString('\n')
	check(t, err)
	d.env = append(d.env, "DISPLAY=:"+strings.TrimSpace(number))
	d.mapScreen()
	d.start("openbox", "--startup", "touch "+filepath.Join(dir, "managed"))
	d.await("the window manager", func() bool { return exists(filepath.Join(dir, "managed")) })
	_, d.input, _ = d.start("xdotool", "-")
	if withSound {
		d.start("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "-L",
			"module-null-sink sink_name=card rate=48000 format=float32le norewinds=1",
			"-L", "module-native-protocol-unix auth-anonymous=1 socket="+socket)
		d.await("PulseAudio", func() bool { return exists(socket) })
		_, _, sound := d.start("parec", "-d", "card.monitor", "--format=float32le", "--rate=48000", "--channels=2",
			"--latency-msec=5")
		go d.record(sound)
		d.await("the recording", func() bool { return len(d.recorded()) > 0 })
	}
	return d
}

// start runs a program until the test ends.
func (d *desktop) start(program string, args ...string) (*exec.Cmd, io.Writer, io.Reader) {
	d.Helper()
	command := exec.CommandContext(d.Context(), program, args...)
	command.Env, command.Dir, command.WaitDelay = d.env, d.dir, 3*time.Second
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	in, _ := command.StdinPipe()
	out, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		d.Fatalf("%v (make test installs it)", err)
	}
	d.Cleanup(func() { _ = command.Wait() })
	return command, in, out
}

// await waits for a state rather than for a time, so that a slow machine is only slow.
func (d *desktop) await(what string, reached func() bool) {
	d.Helper()
	for deadline := time.Now().Add(time.Minute); !reached(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (d *desktop) mapScreen() {
	file, err := os.Open(filepath.Join(d.dir, "Xvfb_screen0"))
	check(d, err)
	defer file.Close()
	info, err := file.Stat()
	check(d, err)
	data, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	check(d, err)
	d.pixels = data[len(data)-4*screenWidth*screenHeight:]
	d.Cleanup(func() { _ = syscall.Munmap(data) })
}

// find bounds the solid patches of a colour, written as 0xRRGGBB.
func (d *desktop) find(colour uint32) (bounds image.Rectangle) {
	is := func(x, y int) bool {
		return binary.LittleEndian.Uint32(d.pixels[4*(y*screenWidth+x):])&0xffffff == colour
	}
	for y := range screenHeight - 2 {
		for x := range screenWidth - 2 {
			if is(x, y) && is(x+2, y) && is(x, y+2) && is(x+2, y+2) && is(x+1, y+1) {
				bounds = bounds.Union(image.Rect(x, y, x+3, y+3))
			}
		}
	}
	return bounds
}

// do sends xdotool a line of commands.
func (d *desktop) do(format string, args ...any) {
	_, err := fmt.Fprintf(d.input, format+"\n", args...)
	check(d, err)
}

func (d *desktop) record(sound io.Reader) {
	for raw := make([]byte, 8*48); ; {
		if _, err := io.ReadFull(sound, raw); err != nil {
			return
		}
		d.mu.Lock()
		for i := 0; i < len(raw); i += 8 {
			d.left = append(d.left, float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[i:]))))
		}
		d.arrivals = append(d.arrivals, arrival{len(d.left), time.Now()})
		d.mu.Unlock()
	}
}

// recorded is the left channel so far.
func (d *desktop) recorded() []float64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.left
}

const discColour = 0x212a35

// explorer is the real program on the desktop.
type explorer struct {
	*exec.Cmd
	centre complex128
	radius float64
}

// open starts the program, and finds the unit circle on the screen by its colour.
func (d *desktop) open(args ...string) explorer {
	d.Helper()
	command, _, _ := d.start(program(d), args...)
	var disc image.Rectangle
	d.await("the window", func() bool {
		before := disc
		disc = d.find(discColour)
		return disc.Dx() > 100 && disc == before
	})
	time.Sleep(300 * time.Millisecond) // the window manager may yet move it
	disc = d.find(discColour)
	middle := disc.Min.Add(disc.Max)
	return explorer{
		command, complex(float64(middle.X)/2, float64(middle.Y)/2), float64(max(disc.Dx(), disc.Dy()))/2 + 1.5,
	}
}

// mouseTo is the command that moves the pointer to a point of the z-plane.
func (e explorer) mouseTo(z complex128) string {
	return fmt.Sprintf("mousemove %.0f %.0f", real(e.centre)+e.radius*real(z), imag(e.centre)-e.radius*imag(z))
}
