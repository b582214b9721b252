package plotview

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
)

// The spectrogram's size. Each row is one FFT, whose first half is shown: the rest takes the ringing that
// would wrap round.
const (
	chirpRows    = 80
	chirpColumns = 128
)

// chirp is path A's response at the frequencies that its spectrogram needs. It is kept: see soleChange.
type chirp struct {
	design model.Design
	frame  chirpFrame
	// values are evenly spaced in frequency, from below 0 Hz to above the top, as far as the window reaches.
	first  int
	values []complex128
	// curve is the phase and delay on each row's edge.
	curve []model.Point
}

// chirpFrame is in samples and radians. The window is a Gaussian, of deviation blur.
type chirpFrame struct {
	time      span
	blur, top float64
}

func (f chirpFrame) binWidth() float64 { return math.Pi / f.time.size() }

// reach is how many bins the window has on each side.
func (f chirpFrame) reach() int { return min(int(4/f.blur/f.binWidth())+1, chirpColumns-1) }

// frameFor shows the longest delay, and the frequencies up to well past where the delay has fallen.
func frameFor(c model.Cascade) chirpFrame {
	grid := model.Grid(1e-4, math.Pi, 200, true, sharpest(c, 16).Poles())
	delays := make([]float64, len(grid))
	inParts(len(grid), func(i int) { delays[i] = c.At(grid[i]).DelaySamples })
	extent, last := noSpan.with(delays...), len(grid)-1
	for last > 0 && delays[last] < extent.low+0.08*extent.size() {
		last--
	}
	longest, top := max(extent.high, -extent.low, 4), min(2*grid[last], math.Pi)
	blur := max(math.Sqrt(longest/top/2), longest/40) // that blurs a chirp about as much in time as in frequency
	return chirpFrame{span{min(extent.low, 0) - 2.5*blur, 1.15*max(extent.high, 4) + 2.5*blur}, blur, top}
}

func newChirp(d model.Design, frame chirpFrame) *chirp {
	c := &chirp{design: d, frame: frame, first: -frame.reach(), curve: make([]model.Point, 4*chirpRows+1)}
	c.design.Sections = slices.Clone(d.Sections)
	a := d.Cascade(model.PathA)
	c.values = make([]complex128, int(frame.top/frame.binWidth())+2*frame.reach()+2)
	inParts(len(c.values), func(i int) { c.values[i] = a.At(float64(c.first+i) * frame.binWidth()).Value() })
	inParts(len(c.curve), func(i int) { c.curve[i] = a.At(frame.top * float64(i) / float64(len(c.curve)-1)) })
	return c
}

// followChirp returns the chirp of the design as it stands.
func (t *Time) followChirp() chirp {
	const mostBins = 1 << 14
	moving, usable := noChange, t.chirp != nil
	if usable {
		moving, usable = soleChange(t.chirp.design, t.Design)
	}
	if !usable || moving != noChange && t.Hold != Frozen {
		frame := frameFor(t.Design.Cascade(model.PathA))
		frame.top = min(frame.top, mostBins*frame.binWidth())
		t.chirp, moving = newChirp(t.Design, frame), noChange
	}
	c := *t.chirp
	if moving == noChange || t.Design.Sections[moving].Bypass || t.Design.Sections[moving].Path != model.PathA {
		return c
	}
	change := func(omega float64) model.Point {
		return t.Design.Sections[moving].At(omega).Times(inverse(c.design.Sections[moving].At(omega)))
	}
	c.values, c.curve = slices.Clone(c.values), slices.Clone(c.curve)
	for i := range c.values {
		c.values[i] *= change(float64(c.first+i) * c.frame.binWidth()).Value()
	}
	for i := range c.curve {
		c.curve[i] = c.curve[i].Times(change(c.frame.top * float64(i) / float64(len(c.curve)-1)))
	}
	return c
}

// levels returns the short-time spectrum of a click through the filter, with 1 for a click that is not spread.
// Each row is the inverse transform of the response under the window's own spectrum. The top row comes first.
func (c chirp) levels() (levels [chirpRows][chirpColumns]float64) {
	f, fft := c.frame, fourier.NewCmplxFFT(2*chirpColumns)
	reach, buffer := f.reach(), make([]complex128, 2*chirpColumns)
	window, sum := make([]complex128, 2*reach+1), 0.0
	for k := range window {
		offset := float64(k-reach) * f.binWidth()
		weight := math.Exp(-offset * offset * f.blur * f.blur / 2)
		window[k] = cmplx.Rect(weight, offset*(f.time.low+f.time.size()/chirpColumns/2))
		sum += weight
	}
	for row := range levels {
		middle := int(math.Round((float64(chirpRows-row) - 0.5) / chirpRows * f.top / f.binWidth()))
		clear(buffer)
		for k, weight := range window {
			buffer[k] = weight * c.values[middle+k-reach-c.first]
		}
		for column, v := range fft.Sequence(buffer, buffer)[:chirpColumns] {
			levels[row][column] = math.Sqrt(power(v)) / sum
		}
	}
	return levels
}

func (t *Time) drawSpectrogram(p *pen, area box) {
	d, now := t.Design, t.followChirp()
	picture := image.NewRGBA(image.Rect(0, 0, chirpColumns, chirpRows))
	for row, levels := range now.levels() {
		for column, level := range levels {
			setPixel(picture, row*chirpColumns+column, p.Panel, p.Result, min(1.25*level, 1))
		}
	}
	c, perSample := t.timeChart(area, "A click, by frequency (Hz)", 0, d.SampleRate)
	c.x = span{now.frame.time.low * perSample, now.frame.time.high * perSample}
	c.y = span{0, d.Hz(now.frame.top)}
	c.picture, c.yTicks = picture, ruler{area.height() / 30, decimalStep, numerals.Kilo}
	line := curve{ink: ink{colour: p.Text, width: 1.8}, name: "group delay"}
	for i, point := range now.curve {
		line.x = append(line.x, point.DelaySamples*perSample)
		line.y = append(line.y, c.y.high*float64(i)/float64(len(now.curve)-1))
	}
	if d.Cascade(model.PathA).LineSamples() == 0 { // a delay line's peaks are too close to follow
		c.addMain(line)
	}
	c.addMain(curve{ink: ink{p.Muted, 1.3, dashed}, name: "the click", x: []float64{0, 0}, y: []float64{0, c.y.high}})
	c.draw(p)
}
