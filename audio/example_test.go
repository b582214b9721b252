package audio_test

import (
	"fmt"
	"log"

	"apzexplorer/audio"
	"apzexplorer/model"
)

// An all-pass gives a square wave higher peaks, and the same power.
func ExamplePreview() {
	sections, err := model.Biquad(300, 1, 48000)
	if err != nil {
		log.Fatal(err)
	}
	trace, err := audio.Preview(model.New(48000, sections...), audio.Source{Name: "square", FreqHz: 100}, 0, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("higher peak: %t; RMS ratio: %.2f\n", trace.Out.Peak > trace.In.Peak, trace.Out.RMS/trace.In.RMS)
	// Output: higher peak: true; RMS ratio: 1.00
}
