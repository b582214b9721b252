package edit

import (
	"testing"

	"apzexplorer/model"
)

func TestANewWindowKeepsTheBandAndTheSmoothing(t *testing.T) {
	measurement := func(levelDB, lowHz, highHz, smoothingOctaves float64) *model.Reference {
		return &model.Reference{
			SampleRate: 48000, LowHz: lowHz, HighHz: highHz, SmoothingOctaves: smoothingOctaves,
			Measured: []model.Reading{{FreqHz: 10, MagnitudeDB: levelDB}, {FreqHz: 20000, MagnitudeDB: levelDB}},
		}
	}
	e := New(model.New(48000).WithReference(model.PathA, measurement(80, 35, 900, 0.5)), "")
	err := e.Rewindow(PerPath[*model.Reference]{measurement(81, 100, 10000, 1.0/6)}, Impulses{})
	got := e.Design().ReferenceOf(model.PathA)
	if err != nil || got.Measured[0].MagnitudeDB != 81 || got.LowHz != 35 || got.HighHz != 900 ||
		got.SmoothingOctaves != 0.5 {
		t.Errorf("%+v, %v", got, err)
	}
}
