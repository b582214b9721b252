package export_test

import (
	"fmt"
	"log"

	"apzexplorer/model"
	"apzexplorer/model/export"
)

func ExampleFormat_Export() {
	format, err := export.Lookup("minidsp")
	if err != nil {
		log.Fatal(err)
	}
	result, err := format.Export(model.New(96000, model.NewSection(model.Pair, 0.5+0.5i)), export.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(result.Data))
	// Output:
	// biquad1,
	// b0=0.5,
	// b1=-1.0,
	// b2=1.0,
	// a1=1.0,
	// a2=-0.5
}
