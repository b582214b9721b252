package model_test

import (
	"fmt"
	"log"
	"math"

	"apzexplorer/model"
)

// A second-order all-pass turns the phase by half a turn at its centre, and leaves the level alone.
func Example() {
	sections, err := model.Biquad(1000, 2, 48000)
	if err != nil {
		log.Fatal(err)
	}
	d := model.New(48000, sections...)
	at := d.OutputAt(d.Omega(1000))
	fmt.Printf("gain %.3f, phase %.0f°, delay %.1f samples\n", at.Gain, at.PhaseRad*180/math.Pi, at.DelaySamples)
	// Output: gain 1.000, phase -180°, delay 61.3 samples
}
