package export_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/export"
	. "apzexplorer/model/internal/modeltest"
)

func biquad(hz, q float64) model.Design { return model.New(48000, Must(model.Biquad(hz, q, 48000))...) }

func notesOf(r export.Result) error { return errors.New(strings.Join(r.Notes, "\n")) }

func twoPaths() model.Design {
	d := model.New(48000, Pair(0.9, 1), Inverted(model.NewDelay(96, 0)), Real(0.5))
	d.Sections[1].Path, d.Sections[2].Path, d.Output = model.PathB, model.PathB, model.OutputSplit
	return d
}

// CMSIS-DSP's own code gives these figures for the same signal.
func TestTheTargetsArithmeticIsJudged(t *testing.T) {
	result, err := try(biquad(200, 2), "cmsis-q15", false)
	Mentions(t, err, "only 8 dB", "cmsis-q31 would work")
	Near(t, "q15 at 200 Hz", result.SignalToNoiseDB, 8, 0.5)
	Mentions(t, notesOf(Must(try(biquad(1000, 2), "cmsis-q15", false))), "Warning", "only 36 dB")
	for _, format := range []string{"cmsis-q31", "cmsis-f32", "faust", "pipewire"} {
		if r := Must(try(biquad(1000, 2), format, false)); r.SignalToNoiseDB < 100 || r.SignalToNoiseDB > 150 {
			t.Errorf("%s: %g dB", format, r.SignalToNoiseDB)
		}
	}
}

func TestPipeWireStartsWithoutTheFilterAndAvoidsRawFilters(t *testing.T) {
	d := model.New(48000, Inverted(Real(0.9)), Real(0.5), biquad(1000, 10).Sections[0])
	result := Must(try(d, "pipewire", false))
	if text := string(result.Data); !strings.Contains(text, "flags = [ nofail ]") || strings.Contains(text, "bq_raw") ||
		strings.Contains(text, "audio.rate") || len(result.Notes) > 0 {
		t.Errorf("%q:\n%s", result.Notes, text)
	}
	Mentions(t, notesOf(Must(try(model.New(48000, Real(0.5)), "pipewire", false))), "0.3.69")
}

func TestPipeWireIsHeldAtTheDesignsRateWhereAnotherWouldSpoilIt(t *testing.T) {
	result := Must(try(biquad(16, 2), "pipewire", false))
	Mentions(t, notesOf(result), "at 192000 Hz", "always runs at 48000 Hz")
	Mentions(t, errors.New(string(result.Data)), "audio.rate = 48000")
}

func TestADelayThatDoesNotFitIsRefusedOrSetByHand(t *testing.T) {
	for _, format := range []string{"cmsis-f32", "sox", "minidsp", "pipewire", "ba"} {
		_, err := try(model.New(48000, model.NewDelay(347, 0.7)), format, true)
		Mentions(t, err, "347 samples with feedback", "would work")
	}
	result := Must(try(model.New(48000, Inverted(model.NewDelay(154, 0)), Pair(0.9, 1)), "minidsp", false))
	Mentions(t, notesOf(result), "delay 3.21 ms, invert")
	if strings.Count(string(result.Data), "biquad") != 1 {
		t.Errorf("%s", result.Data)
	}
}

func TestBothPathsRunInFFmpeg(t *testing.T) {
	d, s := twoPaths(), NewScratch(t)
	text := string(Must(Must(export.Lookup("ffmpeg")).Export(d, export.Options{Both: true})).Data)
	s.Write("in.f64", rawImpulse()[:8]+rawImpulse()+strings.Repeat("\x00", 8*length))
	frames := fromRaw(s.Run("ffmpeg",
		strings.Fields("-nostdin -f f64le -ar 48000 -ac 2 -i in.f64 -af "+text+" -f f64le -")...))
	for path := range 2 {
		for n, want := range d.Cascade(model.Path(path)).Impulse(length) {
			Near(t, fmt.Sprint("channel ", path), frames[2*n+path], real(want), 1e-13)
		}
	}
	_, err := Must(export.Lookup("sox")).Export(d, export.Options{Both: true})
	Mentions(t, err, "no channels", "camilladsp")
}

func TestAReversedImpulseUndoesThePhaseAtTheStatedLatency(t *testing.T) {
	d := biquad(2000, math.Sqrt2/2)
	result := Must(Must(export.Lookup("impulse")).Export(d, export.Options{Reverse: true}))
	reversed := impulseOf(result)
	latency := len(reversed) - 1
	Mentions(t, notesOf(result), fmt.Sprintf("latency of %d samples", latency))
	forward := d.Cascade(model.PathA).Impulse(2 * len(reversed))
	for n := range forward {
		sum := 0.0
		for k := 0; k <= min(n, latency); k++ {
			sum += reversed[k] * real(forward[n-k])
		}
		Near(t, "the two together", sum, map[int]float64{latency: 1}[n], 2e-6)
	}
	stereo := Must(Must(export.Lookup("impulse")).Export(twoPaths(), export.Options{Both: true}))
	if channels := binary.LittleEndian.Uint16(stereo.Data[22:]); channels != 2 {
		t.Errorf("both paths make %d channels", channels)
	}
}

func TestALongFIRFiltersSectionsRun(t *testing.T) {
	s := NewScratch(t)
	for _, taps := range []int{151, 2049} {
		// A moving average has all its zeros on the circle, which is the hardest case for the order of sections.
		f := model.Filter{Gain: 1 / float64(taps)}
		for k := 1; 2*k < taps; k++ {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(taps))
			f.Zeros = append(f.Zeros, complex(cos, sin), complex(cos, -sin))
		}
		s.Write("sos", string(export.FilterSOS(f, 48000)))
		got := s.Python(fmt.Sprintf(`sos, x, top = np.loadtxt("sos", delimiter=","), signal.unit_impulse(%d), 0
for row in sos:
    x = signal.sosfilt([row], x)
    top = max(top, abs(x).max())
print(top, abs(x * len(x) - 1).max())`, taps))
		if got[0] > 1.01 || got[1] > 1e-6 {
			t.Errorf("%d taps: the level reaches %g, and the taps are off by %g", taps, got[0], got[1])
		}
	}
}
