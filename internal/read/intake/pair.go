package intake

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"apzexplorer/model"
)

// Pair is the files of two loudspeakers, each named by its path or by what stands for one.
type Pair [2]File

// TellApart gives each file a short name that differs from the other's. When both are one file that holds several
// measurements, and no choice was made, the first measurement goes to the first loudspeaker and the next to the second.
func (p Pair) TellApart(ctx context.Context) Pair {
	isOneFile := bytes.Equal(p[0].Data, p[1].Data)
	choices := func(f File) string { return f.Options.Channel + f.Options.Columns }
	if isOneFile && choices(p[0])+choices(p[1]) == "" && p[0].Traces(ctx) > 1 {
		p[0].Options.Channel, p[1].Options.Channel = "1", "2"
	}
	sameName := filepath.Base(p[0].Name) == filepath.Base(p[1].Name)
	folders := differingFolders(p[0].Name, p[1].Name)
	for i, f := range p {
		name := filepath.Base(f.Name)
		switch stem := strings.TrimSuffix(name, filepath.Ext(name)); {
		case !sameName:
		case folders[0] != folders[1]:
			name = strings.TrimPrefix(folders[i]+"/"+name, "./")
		case choices(p[0]) != choices(p[1]) && f.Options.Columns == "":
			name = fmt.Sprintf("%s, channel %s", stem, f.Options.Channel)
		case choices(p[0]) != choices(p[1]):
			name = stem + ", trace " + strconv.Itoa(i+1)
		}
		p[i].Name = name
	}
	return p
}

// differingFolders goes up from two files until their folders' names differ, or there are no more.
func differingFolders(a, b string) [2]string {
	for {
		upA, upB := filepath.Dir(a), filepath.Dir(b)
		if names := [2]string{filepath.Base(upA), filepath.Base(upB)}; names[0] != names[1] || upA == a && upB == b {
			return names
		}
		a, b = upA, upB
	}
}

// AddJointProvenance adds to the references' provenance what shows only when the two files are seen together.
func (p Pair) AddJointProvenance(ctx context.Context, refs [2]*model.Reference) {
	if bytes.Equal(p[0].Data, p[1].Data) && refs[0].Provenance.Normalised != refs[1].Provenance.Normalised {
		// A file is normalised as a whole, which keeps the level of one channel against another.
		refs[0].Provenance.Normalised, refs[1].Provenance.Normalised = false, false
	}
	// Two different loudspeakers all but never peak on the very same sample, unless the export put them there.
	if peak, ok := p[0].peakSeconds(ctx); ok && !isAlike(refs[0], refs[1]) {
		if other, ok := p[1].peakSeconds(ctx); ok && other == peak {
			refs[0].Provenance.Timing, refs[1].Provenance.Timing = model.TimingPeak, model.TimingPeak
		}
	}
}

// isAlike reports whether two references have the same shape of response, as two of one model of loudspeaker do.
func isAlike(a, b *model.Reference) bool {
	const withinDB = 12
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, hz := range model.Grid(30, 0.3*a.SampleRate, 40, true, nil) {
		omega := 2 * math.Pi * hz / a.SampleRate
		gapDB := a.At(omega, a.SampleRate).MagnitudeDB() - b.At(omega, a.SampleRate).MagnitudeDB()
		lowest, highest = min(lowest, gapDB), max(highest, gapDB)
	}
	return highest-lowest < withinDB
}

// peakSeconds is the time of a sound file's largest sample.
func (f File) peakSeconds(ctx context.Context) (seconds float64, ok bool) {
	if !f.IsSound() {
		return 0, false
	}
	h, err := f.impulse(ctx)
	return float64(h.Peak()) / h.RateHz, err == nil
}
