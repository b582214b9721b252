package plotview

import (
	"image"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"apzexplorer/internal/compute/parallel"
	"apzexplorer/internal/present/numerals"
	"apzexplorer/model"
)

// The spectrogram's size. Each row is one FFT, whose first half is shown: the rest takes the ringing that
// would wrap round.
const (
	chirpRows    = 80
	chirpColumns = 128
)

// chirp is path A's response at the frequencies that its spectrogram needs.
type chirp struct {
	frame chirpFrame
	// values are evenly spaced in frequency, from below 0 Hz to above the top, as far as the window reaches.
	values []complex128
	// delays are in samples, and evenly spaced from 0 Hz to the top.
	delays []float64
}

// chirpFrame is in samples and radians. The window is a Gaussian, of deviation blur.
type chirpFrame struct {
	time      span
	blur, top float64
}

func (f chirpFrame) binWidth() float64 { return math.Pi / f.time.size() }

// reach is how many bins the window has on each side.
func (f chirpFrame) reach() int { return min(int(4/f.blur/f.binWidth())+1, chirpColumns-1) }

type frameOf struct{ sections model.Cascade }

// Compute implements [cache.Key]. The frame shows the longest delay, and the frequencies up to well past where the
// delay has fallen.
func (k frameOf) Compute() chirpFrame {
	const mostBins = 1 << 14
	grid := model.Grid(1e-4, math.Pi, 200, true, sharpest(k.sections, 16).Poles())
	delays := parallel.Map(len(grid), func(i int) float64 { return k.sections.At(grid[i]).DelaySamples })
	extent, last := noSpan.with(delays...), len(grid)-1
	for last > 0 && delays[last] < extent.low+0.08*extent.size() {
		last--
	}
	longest, top := max(extent.high, -extent.low, 4), min(2*grid[last], math.Pi)
	blur := max(math.Sqrt(longest/top/2), longest/40) // that blurs a chirp about as much in time as in frequency
	frame := chirpFrame{span{min(extent.low, 0) - 2.5*blur, 1.15*max(extent.high, 4) + 2.5*blur}, blur, top}
	frame.top = min(top, mostBins*frame.binWidth())
	return frame
}

// chirpOf is path A less the section that a drag moves.
// With 1,024 pairs, a drag has 57 frames a second when its chirp is kept, and 7 when it is not.
type chirpOf struct {
	sections model.Cascade
	frame    chirpFrame
}

// Compute implements [cache.Key].
func (k chirpOf) Compute() chirp {
	const curvePoints = 4*chirpRows + 1
	f := k.frame
	return chirp{
		frame: f,
		values: parallel.Map(int(f.top/f.binWidth())+2*f.reach()+2, func(i int) complex128 {
			return k.sections.At(float64(i-f.reach()) * f.binWidth()).Value()
		}),
		delays: parallel.Map(curvePoints, func(i int) float64 {
			return k.sections.At(f.top * float64(i) / (curvePoints - 1)).DelaySamples
		}),
	}
}

// chirp returns that of the design as it stands.
func (t *Time) chirp() chirp {
	if len(t.pathA.moving) == 0 || t.frame == (chirpFrame{}) {
		t.frame = t.frameCache.Get(frameOf{t.pathA.whole})
	}
	rest, c := t.chirpCache.Get(chirpOf{t.pathA.rest, t.frame}), chirpOf{t.pathA.moving, t.frame}.Compute()
	cmplxs.Mul(c.values, rest.values)
	floats.Add(c.delays, rest.delays)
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
			buffer[k] = weight * c.values[middle+k]
		}
		for column, v := range fft.Sequence(buffer, buffer)[:chirpColumns] {
			levels[row][column] = math.Sqrt(power(v)) / sum
		}
	}
	return levels
}

func (t *Time) drawSpectrogram(p *pen, area box) {
	d, now := t.Design, t.chirp()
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
	for i, delay := range now.delays {
		line.x = append(line.x, delay*perSample)
		line.y = append(line.y, c.y.high*float64(i)/float64(len(now.delays)-1))
	}
	if t.pathA.whole.LineSamples() == 0 { // a delay line's peaks are too close to follow
		c.addMain(line)
	}
	c.addMain(curve{ink: ink{p.Muted, 1.3, dashed}, name: "the click", x: []float64{0, 0}, y: []float64{0, c.y.high}})
	c.draw(p)
}
