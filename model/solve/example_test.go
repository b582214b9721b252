package solve_test

import (
	"fmt"
	"log"

	"apzexplorer/model/solve"
)

func ExampleThiran() {
	d, err := solve.Thiran(2.4, 3, 48000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f samples at 0 Hz\n", d.OutputAt(0).DelaySamples)
	// Output: 2.400 samples at 0 Hz
}
