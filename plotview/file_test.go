package plotview

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/plotview/internal/figuretest"
)

func TestFilesAreValidAndUsersTextStaysText(t *testing.T) {
	d := model.New(48000, figuretest.Pair(0.9, 0.4))
	d.Reference = &model.Reference{
		Name: "<script>&\x01\"", SampleRate: 48000, HighHz: 2000,
		Filter: model.Filter{Gain: 1, Poles: []complex128{0.5}},
	}
	file := func(name string) []byte {
		data, err := File(name, Sheet{
			&Plane{Scene: NewScene(d)}, &Frequency{Scene: NewScene(d), Axes: Axes{Radians: true}},
		}, Style{}, 1280, 640)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if img, err := png.Decode(bytes.NewReader(file("a.PNG"))); err != nil || img.Bounds().Dx() != 2560 ||
		!bytes.HasPrefix(file("a.pdf"), []byte("%PDF")) {
		t.Error(err)
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(file("a.svg"))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		} else if chars, ok := token.(xml.CharData); ok {
			text.Write(chars)
		}
	}
	for _, want := range []string{`<script>& "`, "−π", "Ripple"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("the SVG lacks %q", want)
		}
	}
}
