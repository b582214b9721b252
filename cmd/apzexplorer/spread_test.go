package main

import (
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"

	"apzexplorer/assets"
	"apzexplorer/internal/present/spread"
	"apzexplorer/model"
)

// manualExamples are the commands that make the manual's designs and those in its pictures, each with its input.
var manualExamples = map[string]string{
	"new --pair 0.9@3k --biquad 1k,0.707 --first-order 200 --real -0.3":                 "",
	"new --preset phaser-4 --rate 44.1k":                                                "",
	"new --delay 347,0.7 --delay 5ms":                                                   "",
	"new --biquad 30,0.7071":                                                            "",
	"new --biquad 40,0.7 --biquad 80,2 --biquad 300,1 --first-order 120 --biquad 1k,1":  "",
	"import - --rate 44100":                                                             "1 -1.2728 0.81",
	"design equalize ellip:4,1,40,4800 --band 0:4800 --order 8":                         "",
	"design equalize cheby1:2,1,7200:9600 --band 7200:9600 --order 8 --max-radius 0.95": "",
	"design minphase -":                                                                 "b = [1 -2.5 1]\na = [1 -0.3]\n",
	"design stabilize -":                                                                "b = [1]\na = [1 -1.5]\n",
	"design thiran --delay 2.4 --order 3":                                               "",
	"design hilbert --low 20 --max-error 0.71 --rate 44100":                             "",
	"design pade --delay 1ms --order 3":                                                 "",
	"design align lr:4,80 butter:2,80,highpass --band 40:160 --order 2":                 "",
	"design align lr:4,80 butter:1,80,highpass --band 40:160 --order 1":                 "",
	"design crossover ellip:7,0.05,60,3100":                                             "",
	"design halfband --attenuation 96 --transition 480":                                 "",
	"design fit - --order 8":                                                            "200 1\n1000 2\n3000 1\n",
	"design peak in.wav --order 8 --max-delay 10ms":                                     "",
}

// largestHeap returns how many different poles a design has, its references' included, and the most of them that lie
// within a marker's width of one. That is 12 units, where the smallest window draws a radius of 110.
func largestHeap(d model.Design, plane spread.Map) (heaped, all int) {
	const markerWidth = 12.0 / 110
	var poles []complex128
	for _, s := range d.Sections {
		poles = append(poles, s.Poles()...)
	}
	for _, ref := range d.References() {
		_, own := ref.Roots(d.SampleRate)
		poles = append(poles, own...)
	}
	var drawn []complex128
	for _, pole := range poles {
		at := plane.Drawn(pole)
		if !slices.ContainsFunc(drawn, func(other complex128) bool { return cmplx.Abs(other-at) < 1e-4 }) {
			drawn = append(drawn, at)
		}
	}
	for _, one := range drawn {
		near := slices.DeleteFunc(slices.Clone(drawn), func(at complex128) bool { return cmplx.Abs(at-one) > markerWidth })
		heaped = max(heaped, len(near))
	}
	return heaped, len(drawn)
}

func TestNoExampleOpensAsAHeap(t *testing.T) {
	t.Chdir(t.TempDir())
	kick := make([]float64, 2400)
	for n := range kick {
		kick[n] = 0.9 * math.Exp(-float64(n)/300) * math.Cos(float64(n)/60)
	}
	check(t, os.WriteFile("in.wav", floatWAV(kick), 0o600))
	try := func(command, input string) {
		succeed(t, input, append(strings.Fields(command), "-o", "d.json")...)
		d := readDesign(t, "d.json")
		var plane spread.Map
		topHz, crowded := spread.Best(d)
		if crowded {
			plane = spread.Top(topHz, d.SampleRate)
		}
		heaped, all := largestHeap(d, plane)
		if heaped > 2 && 2*heaped >= all {
			t.Errorf("%s: %d of its %d poles lie in one heap", command, heaped, all)
		}
	}
	for command, input := range manualExamples {
		try(command, input)
	}
	for _, preset := range assets.Presets() {
		try("new --preset "+preset.Name, "")
	}
}

func TestALoneBassPoleIsSpreadToTheCentre(t *testing.T) {
	section, err := model.FirstOrder(100, 48000)
	check(t, err)
	if topHz, crowded := spread.Best(model.New(48000, model.NewDelay(48, 0), section)); topHz != 100 || !crowded {
		t.Errorf("the top is %g Hz, and crowded is %v", topHz, crowded)
	}
}
