package ui_test

import (
	"log"

	"apzexplorer/model"
	"apzexplorer/ui"
)

// This needs a display, so the tests only compile it.
func ExampleRun() {
	d := model.New(48000, model.NewSection(model.Pair, 0.6+0.6i))
	err := ui.Run(&d, "")
	if err != nil {
		log.Fatal(err)
	}
}
