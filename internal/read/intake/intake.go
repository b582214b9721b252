// Package intake turns any file that can be a reference into one, for the window and the command line alike.
// It tells sound from text, and hands text to package formats. Start at [File.Reference].
//
// It may import formats, measured, internal/text, internal/sound, model and model/store.
package intake

import (
	"context"

	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

// File is a file's content, and the choices with which it is read.
type File struct {
	Name    string
	Data    []byte
	Options formats.Options
}

// Doubt is a file that could not be read as it is, and may be with other choices.
type Doubt struct {
	File
	Cause       error
	AsReference bool
	// Retry goes on with the import, given the file with those choices.
	Retry func(File)
}

// IsImpulse reports whether the file is an impulse response, and so has a window.
func (f File) IsImpulse() bool {
	if f.IsSound() {
		return true
	}
	source, err := text.Borrow(f.Data)
	return err == nil && measured.IsImpulse(source)
}

// Reference reads an impulse response in a sound file, a design's reference, or any text that package formats does.
func (f File) Reference(ctx context.Context) (*model.Reference, []note.Note, error) {
	if f.IsSound() {
		return f.soundReference(ctx)
	}
	if d, err := model.Decode(f.Data); err == nil && d.Reference != nil {
		return d.Reference, []note.Note{note.Noticef("Read as a design, whose reference is taken.")}, nil
	}
	return formats.Reference(f.Data, f.Name, f.Options)
}

// Traces counts the different measurements in the file, among which [formats.Options.Channel] chooses.
// It is 1 for an ordinary file, for identical channels, when the columns are named, and when the file cannot be read.
func (f File) Traces(ctx context.Context) int {
	if f.IsSound() {
		return f.differentChannels(ctx)
	}
	source, err := text.Borrow(f.Data)
	if err != nil || f.Options.Columns != "" {
		return 1
	}
	return measured.Traces(source)
}
