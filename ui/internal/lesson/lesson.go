// Package lesson reads lesson files and plays them on an editor.
package lesson

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"apzexplorer/assets"
	"apzexplorer/audio"
	"apzexplorer/internal/jsontree"
	"apzexplorer/internal/text"
	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/ui/internal/edit"
)

const fileVersion = 1

// Lesson is a few steps on one subject.
type Lesson struct {
	Title string
	Steps []Step
}

// Step sets the scene, asks for something, and sees when it is done.
type Step struct {
	Text  string `json:"text"`  // what to notice
	Task  string `json:"task"`  // what to do
	After string `json:"after"` // shown once it is done

	Preset string          `json:"preset"`
	Design json.RawMessage `json:"design"`
	View   json.RawMessage `json:"view"`
	Sound  struct {
		Source string  `json:"source"`
		FreqHz float64 `json:"freq_hz"`
		Dry    bool    `json:"dry"`
	} `json:"sound"`
	Done []Condition `json:"done"`

	design *model.Design // nil keeps the one from the step before
	view   edit.View
}

// BuiltIn returns the lessons that come with the program.
func BuiltIn() ([]Lesson, error) {
	var all []Lesson
	for _, data := range assets.Lessons() {
		l, err := Read(data)
		if err != nil {
			return nil, err
		}
		all = append(all, l)
	}
	return all, nil
}

// Read checks a lesson file whole, so that no fault waits for the middle of a lecture.
func Read(data []byte) (Lesson, error) {
	if len(data) > model.MaxFileBytes {
		return Lesson{}, errors.New("the file is past the limit of 4 MiB for a lesson")
	}
	source, err := text.Decode(data)
	if err != nil {
		return Lesson{}, err
	}
	var file struct {
		Version int               `json:"version"`
		Title   string            `json:"title"`
		Steps   []json.RawMessage `json:"steps"`
	}
	err = jsontree.Fill(source, &file)
	switch {
	case file.Version > fileVersion:
		return Lesson{}, fmt.Errorf("version %d is newer than this program, which reads lessons of version %d",
			file.Version, fileVersion)
	case err != nil:
		return Lesson{}, err
	case file.Version < 1 || file.Title == "" || len(file.Steps) == 0:
		return Lesson{}, errors.New(`a lesson needs "version": 1, a "title" and some "steps"`)
	}
	l := Lesson{Title: file.Title, Steps: make([]Step, len(file.Steps))}
	for i, raw := range file.Steps {
		if err := l.Steps[i].read(raw); err != nil {
			return Lesson{}, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	if l.Steps[0].design == nil {
		return Lesson{}, errors.New(`step 1 needs a "design" or a "preset"`)
	}
	return l, nil
}

func (s *Step) read(raw []byte) (err error) {
	if err := jsontree.Fill(string(raw), s); err != nil {
		return err
	}
	if s.Text == "" || (s.Task == "") != (len(s.Done) == 0) {
		return errors.New(`it needs a "text", and either both a "task" and its "done" conditions or neither`)
	}
	if s.Preset != "" {
		if s.Design != nil {
			return errors.New(`give a "design" or a "preset", not both`)
		}
		s.Design, err = assets.PresetFile(s.Preset)
		if err != nil {
			return err
		}
	}
	if s.Design != nil {
		d, err := model.Decode(s.Design)
		if err != nil {
			return fmt.Errorf("within its design, %w", err)
		}
		s.design = &d
	}
	if _, known := audio.FindSound(s.Sound.Source); !known && s.Sound.Source != "" {
		return fmt.Errorf("unknown source %q", s.Sound.Source)
	}
	for _, c := range s.Done {
		if err := c.validate(); err != nil {
			return err
		}
	}
	return s.readView()
}

func (s *Step) readView() error {
	s.view = edit.DefaultView()
	if s.View != nil {
		if err := jsontree.Fill(string(s.View), &s.view); err != nil {
			return fmt.Errorf("view: %w", err)
		}
	}
	if !slices.Contains(edit.Tabs, s.view.Tab) {
		return fmt.Errorf("unknown tab %q; use one of %q", s.view.Tab, edit.Tabs)
	}
	if !slices.Contains(analog.Series, s.view.Series) {
		return fmt.Errorf("unknown series %q; use one of %q", s.view.Series, analog.Series)
	}
	_, err := analog.Lookup(s.view.Topology)
	return err
}
