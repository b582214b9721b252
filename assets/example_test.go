package assets_test

import (
	"fmt"
	"log"

	"apzexplorer/assets"
	"apzexplorer/model"
)

func ExamplePresetFile() {
	data, err := assets.PresetFile("phaser-4")
	if err != nil {
		log.Fatal(err)
	}
	d, err := model.Decode(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Heard().Order(), "stages,", len(d.Notches(10)), "notches")
	// Output: 4 stages, 2 notches
}
