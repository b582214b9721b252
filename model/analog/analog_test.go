package analog_test

import (
	"encoding/csv"
	"math"
	"math/cmplx"
	"regexp"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
	. "apzexplorer/model/internal/modeltest"
)

func biquad(hz, q float64) model.Section { return Must(model.Biquad(hz, q, 48000))[0] }
func first(hz float64) model.Section     { return Must(model.FirstOrder(hz, 48000)) }

func build(topology string, opts analog.Options, sections ...model.Section) (*analog.Circuit, error) {
	twin, err := analog.NewTwin(model.New(48000, sections...), model.PathA)
	if err != nil {
		return nil, err
	}
	return Must(analog.Lookup(topology)).Build(twin, opts)
}

var printedRow = regexp.MustCompile(`(?m)^\d+\t.*$`)

// simulate runs a deck as it is, and returns the response at each frequency that it prints.
func simulate(t *testing.T, c *analog.Circuit) map[float64]complex128 {
	t.Helper()
	s := NewScratch(t)
	s.Write("deck.cir", string(c.Deck()))
	response := map[float64]complex128{}
	for _, row := range printedRow.FindAllString(s.Run("ngspice", "-b", "deck.cir"), -1) {
		v := Floats(row)
		response[v[1]] = cmplx.Rect(math.Pow(10, v[2]/20), v[3])
	}
	if len(response) < 200 {
		t.Fatalf("ngspice printed %d rows", len(response))
	}
	return response
}

func TestDecksRunInNgspice(t *testing.T) {
	sections := []model.Section{
		Inverted(first(300)), biquad(1000, 0.6), Times(biquad(3000, 8), 2), biquad(150, 1), Times(first(5000), 3),
	}
	twin := func(hz float64) complex128 {
		s := complex(0, hz)
		one := func(f complex128) complex128 { return (f - s) / (f + s) }
		two := func(f, q complex128) complex128 { return (s*s - s*f/q + f*f) / (s*s + s*f/q + f*f) }
		return -one(300) * two(1000, 0.6) * cmplx.Pow(two(3000, 8), 2) * two(150, 1) * cmplx.Pow(one(5000), 3)
	}
	for _, topology := range analog.Topologies() {
		t.Run(topology.Name, func(t *testing.T) {
			for _, extra := range [][]model.Section{nil, {first(700)}} { // both polarities of the inverting stages
				if extra != nil && topology.Name == "bridged-t" {
					continue
				}
				exact := Must(build(topology.Name, analog.Options{}, append(extra, sections...)...))
				for hz, got := range simulate(t, exact) {
					want := twin(hz)
					if extra != nil {
						want *= complex(700, -hz) / complex(700, hz)
					}
					if strings.Contains(string(exact.Deck()), "Polarity: inverted") {
						want = -want
					}
					Near(t, "dB", 20*math.Log10(cmplx.Abs(got)), 0, 0.005)
					Near(t, "degrees", cmplx.Phase(got/want)*180/math.Pi, 0, 0.05)
				}
			}
			rounded := Must(build(topology.Name, analog.Options{Series: "E24", Ohms: 75}, sections...))
			for hz, got := range simulate(t, rounded) {
				Near(t, "distance from the predicted response", cmplx.Abs(got-rounded.Response(hz)), 0, 1e-3)
			}
			if _, deg := rounded.Errors(); deg < 0.5 {
				t.Errorf("E24 costs only %g°", deg)
			}
		})
	}
}

func TestPartValues(t *testing.T) {
	for series, want := range map[string]string{"exact": "15915.5", "E24": "16000", "E96": "15800"} {
		c := Must(build("opamp-lp", analog.Options{Series: series, Farads: 10e-9}, first(1000)))
		rows := Must(csv.NewReader(strings.NewReader(string(c.PartsList()))).ReadAll())
		if got := rows[4]; got[1] != "R3" || got[3] != want {
			t.Errorf("%s: %q, want %s", series, got, want)
		}
	}
}

func TestRefusalsNameWhatWorks(t *testing.T) {
	_, err := build("bridged-t", analog.Options{}, first(1000))
	Mentions(t, err, "section 1", "t-section")
	_, err = build("fet", analog.Options{Farads: 1e-12}, first(1000))
	Mentions(t, err, "choose C near", "opamp-hp")
	_, err = build("lattice", analog.Options{}, Pair(1.2, 1))
	Mentions(t, err, "unstable")
	_, err = build("lattice", analog.Options{}, model.NewSection(model.Complex, 0.5i))
	Mentions(t, err, "conjugate")
}

func TestTwoInvertingStagesDoNotInvert(t *testing.T) {
	for repeat, want := range map[int]bool{1: true, 2: false, 3: true} {
		if got := Must(build("opamp-hp", analog.Options{}, Times(first(1000), repeat))).Inverted; got != want {
			t.Errorf("%d stages: inverted is %t", repeat, got)
		}
	}
}

func TestEveryTopologyFollowsTheTwinWithExactParts(t *testing.T) {
	for _, topology := range analog.Topologies() {
		c := Must(build(topology.Name, analog.Options{}, Times(first(300), 2), biquad(1000, 0.6), biquad(3000, 8)))
		for _, hz := range []float64{100, 300, 1100, 2900, 9000} {
			s := complex(0, hz)
			two := func(f, q complex128) complex128 { return (s*s - s*f/q + f*f) / (s*s + s*f/q + f*f) }
			want := two(300, 0.5) * two(1000, 0.6) * two(3000, 8)
			Near(t, topology.Name, cmplx.Abs(c.Response(hz)-want), 0, 1e-8)
		}
	}
}

func TestE24IsTheStandardSeries(t *testing.T) {
	for _, kiloOhms := range []float64{
		10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91,
	} {
		hz := 1 / (2 * math.Pi * 1.01e3 * kiloOhms * 10e-9) // which asks for 1% more
		c := Must(build("opamp-lp", analog.Options{Series: "E24", Farads: 10e-9}, first(hz)))
		Near(t, "R3", c.Stages[0].Parts[3].Value, 1000*kiloOhms, 0)
	}
}
