package parse_test

import (
	"fmt"
	"log"

	"apzexplorer/model/parse"
)

func ExampleAllPass() {
	d, _, err := parse.AllPass([]byte("fs = 44100\nb = [0.5 -1 1]\na = [1 -1 0.5]"), parse.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.SampleRate, d.Sections[0].Kind, d.Sections[0].Pole)
	// Output: 44100 pair (0.5+0.5i)
}
