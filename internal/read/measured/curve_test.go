package measured_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/read/measured"
)

// curves all hold 1 ms at 200 Hz and 2.5 ms at 1 kHz.
var curves = map[string]string{
	"bare":              "200 1\n1000 2.5",
	"units":             "200 Hz, 1 ms\n1 kHz, 2500 µs",
	"units, joined":     "200Hz\t0.001s\n1k\t2.5ms",
	"decimal commas":    "200 Hz;1 ms\n1,0 kHz;2,5 ms",
	"delay first":       "1 ms 200 Hz\n2.5 ms 1 kHz",
	"against a header":  "Frequency (kHz),Delay (s)\n200 Hz,0.001\n1,2.5 ms",
	"samples":           "Hz,Delay (samples)\n200,48\n1000,120",
	"samples, in cells": "200 Hz 48 samples\n1000 Hz 120 samples",
	"our own, at 96 kHz": "frequency_hz,magnitude_db,phase_deg,group_delay_samples,phase_delay_samples\n" +
		"200,0,-36,96,48\n1000,0,-360,240,96",
	"with colons":       "200 Hz: 1 ms\n1 kHz: 2.5 ms",
	"with arrows":       "From 20 Hz to 2 kHz\nSmoothed: over 5 ms, at 48 kHz, in the room\n200 Hz -> 1 ms\n1 kHz -> 2.5 ms",
	"in words":          "1 ms at 200 Hz\n2.5 ms at 1 kHz",
	"fenced":            "```\n200 1\n1k 2.5\n```",
	"with remarks":      "Frequency,Delay,Note\n200 Hz,1 ms,bass\n1 kHz,2.5 ms,middle",
	"phase delay first": "Hz,Phase delay (ms),Group delay (ms)\n200,9,1\n1000,9,2.5",
}

func TestEachWayToWriteACurve(t *testing.T) {
	for name, source := range curves {
		curve, err := measured.ReadCurve([]byte(source), measured.Options{}, 48000)
		if err != nil || !slices.Equal(curve.FreqHz, []float64{200, 1000}) ||
			!floats.EqualApprox(curve.DelaySeconds, []float64{0.001, 0.0025}, 1e-12) ||
			(curve.RateHz == 96000) != strings.Contains(name, "96 kHz") {
			t.Errorf("%s: %+v, %v", name, curve, err)
		}
	}
	for source, words := range map[string]string{
		"200 Hz 1 ns\n1 kHz 2 ns":             "line 1",
		"200 Hz, 1 ms\n1 kHz, 2 Hz":           "line 2",
		"200 Hz, 1 ms\n1 kHz, 2 m\n2 kHz, 1s": "line 2",
	} {
		if _, err := measured.ReadCurve([]byte(source), measured.Options{}, 48000); err == nil ||
			!strings.Contains(err.Error(), words) {
			t.Errorf("%q: %v", source, err)
		}
	}
}

func FuzzCurveWithUnits(f *testing.F) {
	for _, source := range curves {
		f.Add([]byte(source))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		curve, err := measured.ReadCurve(data, measured.Options{}, 48000)
		if err == nil && (!slices.IsSorted(curve.FreqHz) || slices.ContainsFunc(curve.DelaySeconds, math.IsNaN)) {
			t.Fatalf("%+v", curve)
		}
	})
}
