package speaker_test

import (
	"log"
	"time"

	"apzexplorer/audio"
	"apzexplorer/audio/speaker"
	"apzexplorer/model"
)

// This needs a sound card, so the tests only compile it.
func ExampleOpen() {
	var engine audio.Engine
	d := model.New(48000, model.NewSection(model.Pair, 0.6+0.6i))
	engine.Set(d, audio.Settings{Source: audio.Source{Name: "square"}, Playing: true, VolumeDB: -12})
	card, err := speaker.Open(&engine)
	if err != nil {
		log.Fatal(err)
	}
	err = card.SetRunning(true)
	if err != nil {
		log.Fatal(err)
	}
	time.Sleep(time.Second)
}
