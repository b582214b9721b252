package analog_test

import (
	"fmt"
	"log"

	"apzexplorer/model"
	"apzexplorer/model/analog"
)

func Example() {
	section, err := model.FirstOrder(1000, 48000)
	if err != nil {
		log.Fatal(err)
	}
	twin, err := analog.NewTwin(model.New(48000, section), model.PathA)
	if err != nil {
		log.Fatal(err)
	}
	topology, err := analog.Lookup("opamp-lp")
	if err != nil {
		log.Fatal(err)
	}
	circuit, err := topology.Build(twin, analog.Options{Series: "E24", Farads: 10e-9})
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range circuit.Stages[0].Parts {
		if part.Kind != analog.OpAmp {
			fmt.Println(part.Name, part.Label())
		}
	}
	// Output:
	// R1 10 kΩ
	// R2 10 kΩ
	// R3 16 kΩ
	// C1 10 nF
}
