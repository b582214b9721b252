// Package export writes one path of a design as another tool expects it,
// after checking that the filter survives that tool's rounding.
package export

import (
	"fmt"
	"slices"
	"strings"
)

// Format is one export target.
type Format struct {
	Name      string // for --format
	Title     string
	Extension string
	Where     string // where the text goes in the target
	Binary    bool

	write func(*job) error
	// round is what the target does to a coefficient. nil means that it keeps float64.
	round      func(float64) float64
	polynomial bool // the whole cascade is multiplied out
	complexOK  bool
	maxStages  int
	instead    []string // formats to suggest when this one fails, nearest first
}

// Formats lists every target. The dialog and the command line both read this table.
func Formats() []Format {
	cmsis := "Paste into a C file that uses CMSIS-DSP, and pass the array to arm_biquad_cascade_df1_init_"
	return []Format{
		{Name: "sos", Title: "Second-order sections (CSV)", Extension: ".csv", write: writeSOS,
			Where: `Read with numpy.loadtxt(f, delimiter=",", ndmin=2) and pass to scipy.signal.sosfilt.`},
		{Name: "ba", Title: "One polynomial, b and a (CSV)", Extension: ".csv", write: writeBA, polynomial: true,
			Where: `Read with b, a = numpy.loadtxt(f, delimiter=",") and pass to scipy.signal.lfilter.`},
		{Name: "json", Title: "JSON", Extension: ".json", write: writeJSON, complexOK: true,
			Where: "Read with any JSON parser: poles, zeros, gain, sections and lattice coefficients."},
		{Name: "python", Title: "Python (SciPy)", Extension: ".py", write: writePython, complexOK: true,
			Where: "Paste into a script, then call scipy.signal.sosfilt(sos, x)."},
		{Name: "matlab", Title: "MATLAB or Octave", Extension: ".m", write: writeMATLAB, complexOK: true,
			Where: "Run as a script, then call sosfilt(sos, x)."},
		{Name: "c", Title: "C99 header", Extension: ".h", write: writeC,
			Where: "Include the header, call apz_reset once, then apz_process for each sample."},
		{Name: "latex", Title: "LaTeX", Extension: ".tex", write: writeLaTeX,
			Where: "Paste into the body of a document that uses the amsmath package."},
		{Name: "cmsis-f32", Title: "CMSIS-DSP f32", Extension: ".h", write: writeCMSISFloat, round: single,
			maxStages: 255, instead: []string{"cmsis-q31", "c"}, Where: cmsis + "f32."},
		{Name: "cmsis-q15", Title: "CMSIS-DSP q15", Extension: ".h", write: writeCMSISQ15, round: fixed(q15Bits),
			maxStages: 127, instead: []string{"cmsis-q31", "cmsis-f32", "c"}, Where: cmsis + "q15."},
		{Name: "cmsis-q31", Title: "CMSIS-DSP q31", Extension: ".h", write: writeCMSISQ31, round: fixed(q31Bits),
			maxStages: 255, instead: []string{"c"}, Where: cmsis + "q31."},
		{Name: "minidsp", Title: "miniDSP", Extension: ".txt", write: writeMiniDSP, round: fixed(miniDSPBits),
			instead: []string{"camilladsp"},
			Where:   "Paste or import under a PEQ or crossover block, in Advanced mode."},
		{Name: "apo", Title: "Equalizer APO", Extension: ".txt", write: writeAPO,
			Where: "Paste into config.txt, or save beside it and add an Include: line."},
		{Name: "camilladsp", Title: "CamillaDSP", Extension: ".yml", write: writeCamillaDSP,
			Where: "Merge into the filters and pipeline of your configuration (version 3 or later)."},
		{Name: "pipewire", Title: "PipeWire", Extension: ".conf", write: writePipeWire, round: single,
			instead: []string{"camilladsp"},
			Where:   "Save in ~/.config/pipewire/pipewire.conf.d/, restart PipeWire, and choose the new sink."},
		{Name: "sox", Title: "SoX", Extension: ".txt", write: writeSoX,
			Where: "Put after the file names: sox in.wav out.wav <text>."},
		{Name: "ffmpeg", Title: "FFmpeg", Extension: ".txt", write: writeFFmpeg,
			Where: `Use as the audio filter: ffmpeg -i in.wav -af "<text>" out.wav.`},
		{Name: "faust", Title: "Faust", Extension: ".dsp", write: writeFaust, round: single,
			instead: []string{"c"}, Where: "Compile as a Faust program, or copy the definition of allpass into yours."},
		{Name: "webaudio", Title: "Web Audio", Extension: ".js", write: writeWebAudio,
			Where: "Paste into a script, call createAllPass(context), and connect its input and output."},
		{Name: "filterscript", Title: "ASN FilterScript", Extension: ".afs", write: writeFilterScript, polynomial: true,
			Where: "Paste into the FilterScript editor of ASN Filter Designer, and run it."},
		{Name: "impulse", Title: "Impulse response (WAV)", Extension: ".wav", write: writeImpulse, Binary: true,
			Where: "Load into a convolver that runs at the same sample rate, with normalising off."},
	}
}

// Lookup finds a format by name.
func Lookup(name string) (Format, error) {
	formats := Formats()
	if i := slices.IndexFunc(formats, func(f Format) bool { return strings.EqualFold(f.Name, name) }); i >= 0 {
		return formats[i], nil
	}
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return Format{}, fmt.Errorf("unknown format %q; use one of %s", name, strings.Join(names, ", "))
}
