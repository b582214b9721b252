// Package parse reads what people bring: coefficient text from other tools, measurements, and typed values.
//
// A text is recognised as one of [Formats], or refused. The first note of an import says what it was taken for,
// and later ones list every line that was neither used nor a comment.
package parse

import (
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

// MaxMeasurementBytes is the limit on a measurement file. Coefficients have [model.MaxFileBytes].
const MaxMeasurementBytes = 64 << 20

// Options says what the text itself may not.
type Options struct {
	Format string // one of [Formats], or empty to go by content
	// RateHz overrides a rate that the text states. DefaultRateHz serves when there is neither, and 48000 last.
	RateHz, DefaultRateHz float64
	// Columns names a measurement's columns from the left, as in hz,-,db,rad. The words are hz, khz, mhz, ghz and
	// rad/s; db and gain; deg and rad; re and im; and - for a column that is not used.
	Columns string
	// Channel picks one channel of a text that has several, by the name or number that the text gives it.
	Channel string
	// WindowSeconds is how much of an impulse response is kept after its peak. 0 means half a second.
	WindowSeconds float64
}

// Format is one kind of text.
type Format struct {
	Name, Title string

	marks pattern.Lazy // what gives it away; nil for a shape of plain numbers
	// A format has one of these two.
	read    func(*listing, string) error
	measure func(string, measured.Options) (measured.Result, error)
}

// Formats lists what can be read, in the order in which content is matched.
func Formats() []Format {
	return []Format{
		{Name: "camilladsp", Title: "a CamillaDSP configuration", marks: camillaMarks, read: readCamillaDSP},
		{Name: "json", Title: "our JSON export", marks: jsonMarks, read: readJSON},
		{Name: "pipewire", Title: "a PipeWire filter chain", marks: pipeWireMarks, read: readPipeWire},
		{Name: "ffmpeg", Title: "FFmpeg filters", marks: ffmpegMarks, read: readFFmpeg},
		{Name: "sox", Title: "SoX effects", marks: soxMarks, read: readSoX},
		{Name: "faust", Title: "a Faust program", marks: faustMarks, read: readFaust},
		{Name: "webaudio", Title: "Web Audio nodes", marks: webAudioMarks, read: readWebAudio},
		{Name: "rew-table", Title: "REW's table of filters", marks: rewTableMarks, read: readREWTable},
		{Name: "apo", Title: "Equalizer APO or REW filter settings", marks: apoMarks, read: readAPO},
		{Name: "c", Title: "C arrays", marks: cMarks, read: readC},
		{Name: "minidsp", Title: "miniDSP biquads", marks: miniDSPMarks, read: readNamed},
		{Name: "named", Title: "named coefficients, b over a, with a1 and a2 subtracted", marks: namedMarks,
			read: readNamed},
		{Name: "zpk", Title: "zeros, poles and gain", marks: zpkMarks, read: readZPK},
		{Name: "touchstone", Title: "Touchstone, of one or two ports", marks: measured.TouchstoneMarks,
			measure: measured.ReadTouchstone},
		{Name: "spice", Title: "an AC analysis from LTspice or ngspice", marks: measured.SpiceMarks,
			measure: measured.ReadSpice},
		{Name: "impulse", Title: "an impulse response, from REW or with times", marks: measured.ImpulseMarks,
			measure: measured.ReadImpulse},
		{Name: "measurement", Title: "rows of frequency, level and phase", measure: measured.ReadTable},
		{Name: "sos", Title: "rows of b0,b1,b2,a0,a1,a2", read: readNumbers},
		{Name: "ba", Title: "a row of b, then a row of a", read: readNumbers},
		{Name: "pyfda", Title: "a column of b beside a column of a", read: readNumbers},
		{Name: "denominator", Title: "a alone, which becomes its all-pass", read: readNumbers},
		{Name: "fir", Title: "the taps of an FIR filter", read: readNumbers},
	}
}

func lookup(name string) (Format, error) {
	var names []string
	for _, f := range Formats() {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Format{}, fmt.Errorf("unknown format %q; use one of %s", name, strings.Join(names, ", "))
}

// recognise tells a text's format. Plain numbers have no name until their shape is known.
func recognise(source string, opts Options) (Format, error) {
	f, err := formatOf(text.Unfenced(source), opts)
	if measure := f.measure; measure != nil { // a measurement is not decoded first, so it still has any fence
		f.measure = func(source string, opts measured.Options) (measured.Result, error) {
			return measure(text.Unfenced(source), opts)
		}
	}
	return f, err
}

func formatOf(source string, opts Options) (Format, error) {
	if opts.Format != "" {
		return lookup(opts.Format)
	}
	head := text.Head(source) // regular expressions are slow, and the marks come early
	// What a comment mentions does not make a text code, but a measurement's marks are comments.
	code := strings.Join(slices.DeleteFunc(strings.Split(head, "\n"), func(line string) bool {
		return text.Uncomment(line) == ""
	}), "\n")
	for _, f := range Formats() {
		switch {
		case f.marks == nil:
		case f.measure != nil && f.marks().MatchString(head), f.read != nil && f.marks().MatchString(code):
			return f, nil
		}
	}
	if opts.Columns != "" || !hasBrackets(code) && measured.IsTable(source) {
		return lookup("measurement")
	}
	return Format{read: readNumbers}, nil
}

// knownForms ends the error for a text that was not recognised.
const knownForms = "give rows of b0,b1,b2,a0,a1,a2; b and a; zeros and poles; settings from Equalizer APO, REW, " +
	"miniDSP or CamillaDSP; or a measurement; or say which it is with --format"
