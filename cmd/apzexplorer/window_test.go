//go:build linux

package main

import (
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/audio"
	"apzexplorer/model"
)

func (d *desktop) design(args ...string) string {
	path := filepath.Join(d.dir, "test.apz.json")
	succeed(d, "", append(append([]string{"new"}, args...), "-o", path)...)
	return path
}

func (d *desktop) drag(e explorer, from, to complex128) {
	d.do("%s sleep 0.2 mousedown 1 sleep 0.2", e.mouseTo(from))
	for step := range 10 {
		d.do("%s sleep 0.03", e.mouseTo(from+(to-from)*complex(float64(step+1)/10, 0)))
	}
	d.do("sleep 0.2 mouseup 1 sleep 0.1")
}

// saveAndRead presses Ctrl+S and returns what it writes.
func (d *desktop) saveAndRead(path string) model.Design {
	check(d, os.Remove(path))
	d.do("key ctrl+s")
	d.await("the save", func() bool { return exists(path) })
	return readDesign(d, path)
}

func TestDragSaveAndHear(t *testing.T) {
	d := newDesktop(t, true)
	path := d.design("--pair", "0.7@12k")
	e := d.open(path)
	const dropped = 0.75 + 0.35i
	d.drag(e, 0.7i, dropped)
	saved := d.saveAndRead(path)
	if miss := cmplx.Abs(saved.Sections[0].Pole-dropped) * e.radius; miss > 2.5 {
		t.Fatalf("the pole is at %v, %.1f pixels from where it was dropped", saved.Sections[0].Pole, miss)
	}
	if floats.Norm(d.recorded(), 2) != 0 {
		t.Fatal("sound started by itself")
	}

	// The source is seeded, so the same pink noise can be made here and run through the plain difference equation.
	trace, err := audio.Preview(model.New(48000), audio.Source{Name: "pink"}, 0, 100)
	check(t, err)
	dry := trace.In.Samples // from one second in
	b, a := saved.Sections[0].Coefficients()
	wet := make([]float64, len(dry))
	for n := 2; n < len(dry); n++ {
		wet[n] = real(b[0])*dry[n] + real(b[1])*dry[n-1] + dry[n-2] - real(a[1])*wet[n-1] - real(a[2])*wet[n-2]
	}
	d.do("key space")
	var heard []float64
	d.await("three seconds of sound", func() bool {
		heard = d.recorded()
		start := slices.IndexFunc(heard, func(v float64) bool { return v != 0 })
		heard = heard[max(start, 0):]
		return start >= 0 && len(heard) > 3*48000
	})
	if filtered, unfiltered := piecesHeard(heard, wet), piecesHeard(heard, dry); filtered < 15 || unfiltered > 0 {
		t.Errorf("of 20 pieces, %d of the filtered noise were heard, and %d of the dry", filtered, unfiltered)
	}
}

// piecesHeard counts the pieces of a signal that the recording has, at −18 dB and within a millionth.
// It goes by pieces because a busy machine may put a gap in the sound.
func piecesHeard(heard, signal []float64) (count int) {
	for piece := range 20 {
		want := floats.ScaleTo(make([]float64, 500), math.Pow(10, -18.0/20), signal[2000*(piece+1):][:500])
		for at := range len(heard) - len(want) {
			if slices.EqualFunc(heard[at:at+len(want)], want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
				count++
				break
			}
		}
	}
	return count
}

func TestMouseAndKeysWithNoSoundCard(t *testing.T) {
	d := newDesktop(t, false)
	path := d.design("--pair", "0.8@12k")
	e := d.open(path)
	pole := func(i int) complex128 { return d.saveAndRead(path).Sections[i].Pole }

	d.do("key space")
	d.drag(e, -1.25i, 0.8-0.8i) // the conjugate's zero
	if got := pole(0); cmplx.Abs(got-model.Mirror(0.8+0.8i)) > 0.02 {
		t.Errorf("dragging the zero put the pole at %v", got)
	}
	d.do("key ctrl+z keydown ctrl")
	d.drag(e, 0.8i, -0.3+0.3i)
	d.do("keyup ctrl")
	if got := pole(0); math.Abs(cmplx.Abs(got)-0.8) > 1e-9 || real(got) > -0.5 {
		t.Errorf("with the radius kept, the pole is at %v", got)
	}
	d.do("key ctrl+z")
	d.drag(e, 0.8i, 1.1i)
	if got := cmplx.Abs(pole(0)); got < 0.99 || got >= 1 {
		t.Errorf("the circle let the pole through to %v", got)
	}
	d.do("%s sleep 0.5 click --repeat 2 --delay 40 1 sleep 0.2 key Return sleep 0.2 key 0 comma 2 5 Return sleep 0.2",
		e.mouseTo(-0.5))
	if got := pole(1); got != -0.25 {
		t.Errorf("a double click on the axis and a typed radius gave %v", got)
	}
}

func TestWorkIsRecoveredAfterACrash(t *testing.T) {
	d := newDesktop(t, false)
	path := d.design("--real", "0.5")
	first := d.open(path)
	d.do("key p")
	d.await("the recovery file", func() bool {
		kept, _ := filepath.Glob(filepath.Join(d.dir, "apzexplorer", "unsaved-*.json"))
		return len(kept) == 1
	})
	check(t, first.Process.Kill())
	_ = first.Wait()
	d.await("the window to go", func() bool { return d.find(discColour).Empty() })

	d.start(program(t))
	const primaryButton = 0x3d8bff
	d.await("the question", func() bool { return d.find(primaryButton).Dx() > 40 && d.find(discColour).Empty() })
	time.Sleep(500 * time.Millisecond)
	d.do("key Return sleep 0.3")
	if got := d.saveAndRead(path); len(got.Sections) != 2 {
		t.Errorf("recovered %+v", got.Sections)
	}
}
