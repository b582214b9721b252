package formats_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"apzexplorer/internal/read/formats"
	"apzexplorer/model"
)

const apoAllPass = "Filter: ON AP Fc 100 Hz Q 1\n"

// camilla is a configuration with the given steps, and a mixer m of two channels out with the given mapping.
func camilla(mapping string, steps ...string) string {
	return `filters:
  ap: {type: Biquad, parameters: {type: Allpass, freq: 100, q: 1}}
  eq: {type: Biquad, parameters: {type: Peaking, freq: 50, q: 4, gain: -5}}
  wait: {type: Delay, parameters: {delay: 5}}
  mute: {type: Gain, parameters: {gain: 0, mute: true}}
mixers:
  m: {channels: {in: 2, out: 2}, mapping: [` + mapping + "]}\npipeline:\n- " + strings.Join(steps, "\n- ") + "\n"
}

func step(channels, names string) string {
	return fmt.Sprintf("{type: Filter, channels: %s, names: [%s]}", channels, names)
}

const (
	mixerStep = "{type: Mixer, name: m}"
	straight  = "{dest: 0, sources: [{channel: 0}]}, {dest: 1, sources: [{channel: 1}]}"
	swapped   = "{dest: 0, sources: [{channel: 1}]}, {dest: 1, sources: [{channel: 0}]}"
	twoWay    = "{dest: 0, sources: [{channel: 0, inverted: true}]}, {dest: 1, sources: [{channel: 0, gain: -6}]}"
)

var (
	ap100 = must(model.Biquad(100, 1, 48000))[0]
	wait5 = model.NewDelay(240, 0)
	minus = inverted(model.NewDelay(0, 0))
)

type twoPaths = []model.Cascade

// routings maps a text to its paths, and to words of its notes.
var routings = []struct {
	text, channel string
	paths         twoPaths
	words         string
}{
	{apoAllPass + "Channel: R\nDelay: 5 ms", "", twoPaths{{ap100}, {ap100, wait5}}, "R on path B"},
	{apoAllPass + "Channel: R\nDelay: 5 ms", "L", twoPaths{{ap100}}, "channel L"},
	{"Channel: 2\nDelay: 5ms", "", twoPaths{{}, {wait5}}, ""},
	{"Channel: C\nDelay: 240samples # centre", "", twoPaths{{wait5}}, "on channel C"},
	{apoAllPass + "Channel:\nDelay: 5 ms", "", twoPaths{{ap100}}, "names no channel"},
	{"Copy: L=-1*L R=R", "", twoPaths{{minus}, {}}, ""},
	{"Channel: L\n" + apoAllPass + "Copy: L=R R=L", "", twoPaths{{}, {ap100}}, "R takes its sound from input L"},
	{apoAllPass + "Copy: R=-6dB*R", "", twoPaths{{ap100}}, "Warning: channel R has a gain of -6 dB"},
	{apoAllPass + "Copy: R=-0.5*R", "", twoPaths{{ap100}, {ap100, minus}}, "-6.021 dB"},
	{apoAllPass + "Copy: R=0", "", twoPaths{{ap100}}, "R is silent"},
	{apoAllPass + "Copy: SUB=0.5*L+0.5*R\nChannel: LFE\nDelay: 5 ms", "sub", twoPaths{{ap100, wait5}}, "L and R"},
	{"Copy: V=L\n" + apoAllPass + "Channel: V\nDelay: 5 ms\nCopy: R=V", "", twoPaths{{ap100}, {wait5}}, ""},
	{"Copy: V=L\nChannel: all\n" + apoAllPass + "Copy: R=-1*V", "", twoPaths{{ap100}, {ap100, minus}}, ""},
	{apoAllPass + "Copy: V=L\nChannel: V\nDelay: 5 ms", "", twoPaths{{ap100}}, "channel V reach no output"},
	{"Stage: pre-mix\n" + apoAllPass + "Stage: post-mix\nDelay: 5 ms", "", twoPaths{{ap100, wait5}}, ""},
	{"Filter: ON AP Fc 120 Hz Order 1", "", twoPaths{{must(model.FirstOrder(120, 48000))}}, ""},
	{"Filter: ON AP Fc 120 Hz Q 0.7 Order 1", "", twoPaths{{must(model.FirstOrder(120, 48000))}}, "not used"},
	{"Filter: ON AP Fc 100 Hz Q 1 Order 2", "", twoPaths{{ap100}}, ""},
	{camilla(straight, step("[0, 1]", "ap"), step("[]", "wait")), "", twoPaths{{ap100}}, "is empty"},
	{camilla(straight, step("null", "ap"), step("[0]", "wait")), "", twoPaths{{ap100, wait5}, {ap100}}, ""},
	{camilla(straight, step("[0, 1]", "ap"), mixerStep), "", twoPaths{{ap100}}, ""},
	{camilla(straight, step("[0, 1]", "ap"), step("[1]", "wait, mute")), "", twoPaths{{ap100}}, "1 is silent"},
	{camilla(swapped, step("[0]", "ap"), mixerStep, step("[0]", "wait")), "", twoPaths{{wait5}, {ap100}}, ""},
	{
		camilla(twoWay, step("[0]", "eq, ap"), mixerStep, step("[1]", "wait")), "",
		twoPaths{{ap100, minus}, {ap100, wait5}}, "gain of -6 dB",
	},
	{
		camilla("{dest: 0, mute: true, sources: [{channel: 0}]}, {dest: 1, sources: [{channel: 0, mute: true}, "+
			"{channel: 1, gain: -1, scale: linear}]}", mixerStep, step("null", "ap")), "",
		twoPaths{{ap100, minus}}, "0 is silent",
	},
	{"adelay=delays=240S,biquad=b0=-1:a0=1", "", twoPaths{{wait5, minus}, {minus}}, ""},
}

func TestRoutingIsFollowed(t *testing.T) {
	for _, c := range routings {
		d, notes, err := readAllPass([]byte(c.text), formats.Options{Channel: c.channel})
		if err != nil || (d.Output == model.OutputSplit) != (len(c.paths) == 2) ||
			!strings.Contains(strings.Join(notes, "\n"), c.words) {
			t.Errorf("%s\ngives %+v, %q, %v", c.text, d, notes, err)
			continue
		}
		for path, want := range c.paths {
			if got := d.Cascade(model.Path(path)); distance(got, want) > 1e-9 {
				t.Errorf("%s\ngives path %d as %+v", c.text, path, got)
			}
		}
	}
}

func TestRoutingThatCannotBeFollowedIsRefused(t *testing.T) {
	const sum = "{dest: 0, sources: [{channel: 0}, {channel: 1}]}"
	for text, words := range map[string][]string{
		"Device: a\nDelay: 1 ms\nDevice: b\nDelay: 2 ms":                 {"line 4", "two devices"},
		"Device: a\nDelay: 1 ms\nDevice: Filter b\nCopy: L=-1*L":         {"line 4", "two devices"},
		"Stage: capture\nDelay: 1 ms\nStage: post-mix\nDelay: 2 ms":      {"line 4", "two stages"},
		"Channel: L\nDelay: 1 ms\nCopy: L=L+R":                           {"line 3", "filtered differently"},
		"Copy: L=L+-1*R":                                                 {"line 1", "subtracts"},
		"Copy: L=L-R":                                                    {"line 1", "-1*L"},
		"Copy: L=0,5*L":                                                  {"line 1", "0.5*L"},
		"Copy: L=V":                                                      {"line 1", `"V"`},
		"Delay: 1 ms\nCopy: L = R":                                       {"line 2", "no spaces"},
		"Copy: L=0 R=0.0":                                                {"no sound"},
		apoAllPass + "Channel: C\nDelay: 1 ms":                           {"C, L, R", "--channel"},
		"Channel: 3\nDelay: 1 ms\nChannel: C\nDelay: 1 ms":               {"by number and by name"},
		"Filter: ON AP Fc 100 Hz Q 1 Order 3":                            {"line 1", "1 or 2"},
		camilla(sum, step("[0]", "ap"), mixerStep):                       {"line 10", "filtered differently"},
		camilla(sum, "{type: Mixer, name: other}"):                       {`"other"`, "not defined"},
		camilla("{dest: 2, sources: [{channel: 0}]}", mixerStep):         {"no channel 2"},
		"pan=stereo|FL=FR|FR=FL,adelay=delays=1S":                        {"pan"},
		"Copy: L=L\n" + strings.Repeat("Copy: L=1e300*L R=R\n", 3):       {"too large"},
		"Channel: L\n" + apoAllPass + strings.Repeat("Copy: L=L\n", 999): {"limit"},
	} {
		_, _, err := read(text)
		mentions(t, err, words...)
	}
}

func TestAReferenceKeepsTheGainsAndFiltersOnBothSidesOfAMixer(t *testing.T) {
	text := camilla(twoWay, step("[0]", "eq"), mixerStep, step("[1]", "ap"))
	ref, _, err := readReference([]byte(text), "", formats.Options{Channel: "1"})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "level at the peaking filter", ref.At(2*math.Pi*50/48000, 48000).MagnitudeDB(), -11, 1e-6)
	if _, err := reference("Channel: R\nFilter: ON PK Fc 50 Hz Gain -5 dB Q 4"); err != nil {
		t.Errorf("with one channel filtered: %v", err)
	}
}

// The text is run beside the reader, as complex amplitudes at one frequency with the same sound in L and R.
func TestWhatIsReadOfRandomRoutingIsWhatItDoes(t *testing.T) {
	const omega = 0.3
	check(t, func(t *rapid.T) {
		level, text := map[string]complex128{"L": 1, "R": 1, "V": 1}, "Copy: V=L\n"
		channel, gain := rapid.SampledFrom([]string{"L", "R", "V"}), rapid.SampledFrom([]float64{1, -1, 0.5, 2})
		for range rapid.IntRange(1, 6).Draw(t, "lines") {
			to := channel.Draw(t, "to")
			if samples := rapid.IntRange(0, 2).Draw(t, "samples"); samples > 0 {
				text += fmt.Sprintf("Channel: %s\nDelay: %d samples\n", to, samples)
				level[to] *= cmplx.Rect(1, -omega*float64(samples))
				continue
			}
			var summands []string
			var sum complex128
			for _, from := range rapid.SliceOfN(channel, 1, 2).Draw(t, "from") {
				g := gain.Draw(t, "gain")
				summands, sum = append(summands, fmt.Sprint(g, "*", from)), sum+complex(g, 0)*level[from]
			}
			text, level[to] = text+"Copy: "+to+"="+strings.Join(summands, "+")+"\n", sum
		}
		for _, name := range []string{"L", "R", "V"} {
			ref, _, err := readReference([]byte(text), "", formats.Options{Channel: name})
			if err != nil && !strings.Contains(text, "+") ||
				err == nil && cmplx.Abs(ref.At(omega, 48000).Value()-level[name]) > 1e-9 {
				t.Fatalf("%s%s should be %v, and is %+v, %v", text, name, level[name], ref, err)
			}
		}
	})
}

func TestAMarkdownFenceChangesNothing(t *testing.T) {
	design := string(must(model.New(48000, ap100).Encode()))
	settings := camilla(twoWay, mixerStep, step("[0]", "ap"))
	measurement := "# Hz S DB R 50\n100 0 -10\n200 0 -20\n300 0 -30\n"
	for _, fence := range []string{"```yaml\n%s```", "\ufeff\r\n~~~~ text\r\n%s~~~~\r\n\r\n", "```%s```", "```\n%s"} {
		if d, err := model.Decode(fmt.Appendf(nil, fence, design)); err != nil || len(d.Sections) != 1 {
			t.Errorf("a design in %q: %v", fence, err)
		}
		for _, text := range []string{settings, apoAllPass, "0.5,-1,1,1,-1,0.5\n"} {
			want, wantNotes, _ := read(text)
			got, notes, err := read(fmt.Sprintf(fence, text))
			if err != nil || !got.Equal(want) || strings.Count(notes, "\n") != strings.Count(wantNotes, "\n") {
				t.Errorf("%q in %q: %q, %v", text, fence, notes, err)
			}
		}
		ref, notes, err := readReference(fmt.Appendf(nil, fence, measurement), "", formats.Options{})
		if err != nil || len(ref.Measured) != 3 || strings.Contains(strings.Join(notes, ""), "Not taken") {
			t.Errorf("a measurement in %q: %q, %v", fence, notes, err)
		}
	}
	_, _, err := read("\n```\nFilter: ON AP Q 1\n```")
	mentions(t, err, "line 3")
	d, notes, err := read("Here it is, at a sample rate: 96000\n```yaml\n" + settings + "```\nDoes that help?")
	mentions(t, errors.Join(errors.New(notes), err), "96000 Hz", "Does that help? (it is outside")
	if d.Output != model.OutputSplit {
		t.Errorf("%+v", d)
	}
}

func FuzzRouting(f *testing.F) {
	for _, c := range routings {
		f.Add("```\n"+c.text+"\n```", c.channel)
	}
	f.Fuzz(func(t *testing.T, text, channel string) {
		if d, _, err := readAllPass([]byte(text), formats.Options{Channel: channel}); err == nil && d.Validate() != nil {
			t.Fatal(d.Validate())
		}
		_, _, _ = readReference([]byte(text), "", formats.Options{Channel: channel}) // it must not panic
	})
}
