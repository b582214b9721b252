package parse_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/export"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/parse"
)

func TestSciPysOwnPairingAndPrinting(t *testing.T) {
	want := model.Cascade{Pair(0.9, 0.4), Pair(0.6, 0.5), Pair(0.8, 2), Real(-0.7), Real(0.2)}
	s := NewScratch(t)
	s.Write("ba", string(Must(Must(export.Lookup("ba")).Export(model.New(48000, want...), export.Options{Force: true})).Data))
	s.Python(`b, a = np.loadtxt("ba", delimiter=","); open("out", "w").write(repr(signal.tf2sos(-b, a)))`)
	d, _, err := parse.AllPass([]byte(s.Run("cat", "out")), parse.Options{})
	if err != nil || Distance(d.Sections, want.Negated()) > 1e-6 {
		t.Errorf("%+v, %v", d.Sections, err)
	}
}

func TestZerosOnTheCircleMakeNoSpikes(t *testing.T) {
	s := NewScratch(t)
	want := s.Python(`
for name, (b, a) in dict(butter=signal.butter(8, 0.3), ellip=signal.ellip(7, 0.1, 60, 0.5)).items():
    np.savetxt(name, [b, a])
    print(*(signal.group_delay(([1], a), np.linspace(0, np.pi, 501))[1] + (len(b) - 1) / 2))`)
	for k, name := range []string{"butter", "ellip"} {
		ref, _, err := parse.Reference([]byte(s.Run("cat", name)), name, parse.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i := range 501 {
			Near(t, name+" delay", ref.At(math.Pi*float64(i)/500, 48000).DelaySamples, want[501*k+i], 1e-6)
		}
	}
}

func TestADoubtStartsWithWarning(t *testing.T) {
	_, notes, err := parse.AllPass([]byte("1,-2.4,2,1,-1.2,0.5"), parse.Options{})
	if err != nil || len(notes) != 2 || !strings.HasPrefix(notes[0], "Read as") ||
		!strings.HasPrefix(notes[1], "Warning: the magnitude is flat at +6.021 dB") {
		t.Errorf("%q, %v", notes, err)
	}
}

func TestTypedValues(t *testing.T) {
	for typed, want := range map[string]float64{
		"1k": 1000, "1 kHz": 1000, "44,1k": 44100, "48 000 Hz": 48000, "−300hz": -300, "0,125": 0.125, "1e3": 1000,
	} {
		Near(t, typed, Must(parse.Frequency(typed)), want, 0)
	}
	Near(t, "0,9", Must(parse.Number("0,9")), 0.9, 0)
	Near(t, "4.7 nF", Must(parse.Quantity("4.7 nF", "F")), 4.7e-9, 0)
	for _, typed := range []string{"", "k", "NaN", "inf", "1e999", "0x10", "1.2.3", "1,000", "1 2"} {
		if v, err := parse.Frequency(typed); err == nil {
			t.Errorf("%q was read as %g", typed, v)
		}
	}
}

func TestAThousandWithACommaIsRefusedInEveryTypedValue(t *testing.T) {
	_, errNumber := parse.Number("1,000")
	_, errOhms := parse.Quantity("4,700 Ω", "Ω")
	_, errKilo := parse.Frequency("1,000k")
	for _, err := range []error{errNumber, errOhms, errKilo} {
		Mentions(t, err, "could be")
	}
}

func FuzzFrequency(f *testing.F) {
	f.Add("1,5 kHz")
	f.Add("1'234.5e-2")
	f.Fuzz(func(t *testing.T, typed string) {
		if v, err := parse.Frequency(typed); err == nil && (math.IsNaN(v) || math.IsInf(v, 0)) {
			t.Fatal(v)
		}
	})
}

func TestErrorsHaveTheReleasedTypes(t *testing.T) {
	_, _, err := parse.AllPass([]byte("Filter: ON PK Fc 1000 Hz Gain -6 dB Q 1"), parse.Options{})
	var notFlat *parse.NotAllPassError
	if !errors.As(err, &notFlat) {
		t.Fatal(err)
	}
	Near(t, "lowest level", notFlat.LowestDB, -6, 0.01)
	Mentions(t, err, "dB from flat")
	if _, _, err = parse.AllPass([]byte("Hz,dB,deg\n1,2,3\n4,5,6"), parse.Options{}); !errors.Is(err, parse.ErrMeasurement) {
		t.Error(err)
	}
}
