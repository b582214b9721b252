package formats

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

var (
	apoFilter = pattern.New(`(?i)^(ON|OFF)\b\s*([A-Za-z-]*(?:1\b)?)(.*)`)
	apoFc     = pattern.New(`(?i)\bFc\s*([-+\d.,e' ]+?)\s*(k?)H\s*z`)
	apoQ      = pattern.New(`(?i)\bQ\s*([-+\d.,][-+\d.,e]*)`)
	apoWidth  = pattern.New(`(?i)\bBW\s+Oct\s*([-+\d.,e]+)`)
	apoGain   = pattern.New(`(?i)\bGain\s*([-+\d.,e]+)`)
	apoSlope  = pattern.New(`(?i)^\s*([\d.,]+)\s*dB`)
	apoOrder  = pattern.New(`(?i)\bOrder\s*(\S*)`)
	apoIIR    = pattern.New(`(?i)^\s*Order\s+(\d+)\s+Coefficients\s+(.*)`)
)

// apoTypes holds each type with the width that Equalizer APO gives it when the line has none.
// LP1 and HP1 are REW's own.
var apoTypes = map[string]band{
	"AP": {shape: allPass}, "PK": {shape: peaking}, "PEQ": {shape: peaking}, "MODAL": {shape: peaking},
	"LP": {shape: lowPass, q: math.Sqrt2 / 2}, "LPQ": {shape: lowPass, q: math.Sqrt2 / 2},
	"HP": {shape: highPass, q: math.Sqrt2 / 2}, "HPQ": {shape: highPass, q: math.Sqrt2 / 2},
	"BP": {shape: bandPass, q: math.Sqrt2 / 2}, "NO": {shape: notch, q: 30},
	"LS": {shape: lowShelf, slope: 0.9}, "LSC": {shape: lowShelf, slope: 0.9},
	"HS": {shape: highShelf, slope: 0.9}, "HSC": {shape: highShelf, slope: 0.9},
	"LP1": {shape: lowPass, firstOrder: true}, "HP1": {shape: highPass, firstOrder: true},
}

var kilo = map[string]string{"k": "e3"}

// takeFilter takes what follows the colon of a Filter line.
func (l *stageList) takeFilter(line string) error {
	m := apoFilter().FindStringSubmatch(line)
	if m == nil {
		return skipped("it is neither ON nor OFF")
	}
	kind, rest := strings.ToUpper(m[2]), m[3]
	b, known := apoTypes[kind]
	switch {
	case strings.EqualFold(m[1], "OFF") || kind == "NONE":
		return nil
	case kind == "IIR":
		return l.takeIIR(rest)
	case !known && l.asReference:
		return fmt.Errorf("the filter type %.20q is not known, and the reference would be wrong without it", m[2])
	case !known:
		return skipped("an unknown type")
	case !l.accepts(b.shape):
		return notAllPass
	}
	var err error
	if b.freqHz, err = l.apoFrequency(rest); err != nil {
		return err
	}
	// In REW's "LS Q", as in LSC, the frequency is the middle of the slope.
	atCorner := (kind == "LS" || kind == "HS") && !strings.HasPrefix(strings.TrimSpace(rest), "Q ")
	if b, err = apoSettings(b, rest, atCorner); err != nil {
		return err
	}
	if b, err = l.withOrder(b, rest); err != nil {
		return err
	}
	return l.addBand(b)
}

// withOrder obeys "Order 1", with which the fork EqualizerAPO-XT writes an all-pass of the first order.
func (l *stageList) withOrder(b band, rest string) (band, error) {
	m := apoOrder().FindStringSubmatch(rest)
	switch {
	case m == nil || m[1] == "2" && !b.firstOrder:
		return b, nil
	case m[1] != "1" || b.shape != allPass:
		return b, fmt.Errorf("this filter cannot have Order %.20q; only AP takes an order, which is 1 or 2", m[1])
	case b.q != 0 || b.octaves != 0:
		l.notes.Add("The all-pass at %.10g Hz has Order 1, so its Q or bandwidth is not used. That is how "+
			"EqualizerAPO-XT reads it. Equalizer APO itself ignores Order, and would make it of the second order.",
			b.freqHz)
	}
	b.firstOrder = true
	return b, nil
}

func apoSettings(b band, rest string, atCorner bool) (band, error) {
	var problems []error
	find := func(expression pattern.Lazy) (float64, bool) {
		m := expression().FindStringSubmatch(rest)
		if m == nil {
			return 0, false
		}
		value, err := text.ParseDecimal(m[1])
		problems = append(problems, err)
		return value, true
	}
	shelf := b.shape == lowShelf || b.shape == highShelf
	gainDB, hasGain := find(apoGain)
	if !hasGain && (shelf || b.shape == peaking) {
		return b, errors.New("the filter has no Gain")
	}
	q, _ := find(apoQ)
	octaves, _ := find(apoWidth)
	slopeDB, _ := find(apoSlope)
	b.gainDB = gainDB
	switch {
	case shelf && slopeDB != 0:
		b.slope = slopeDB / 12
	case !shelf && octaves != 0:
		b.octaves = octaves
	case q != 0:
		b.q, b.slope = q, 0
	default:
		atCorner = false
	}
	if atCorner {
		b.freqHz = shelfMiddle(b)
	}
	return b, errors.Join(problems...)
}

// shelfMiddle moves from a shelf's corner, by half of the width that its gain and slope give it.
func shelfMiddle(b band) float64 {
	slope, amplitude := b.slope, math.Pow(10, b.gainDB/40)
	if slope == 0 {
		slope = 1 / ((1/(b.q*b.q)-2)/(amplitude+1/amplitude) + 1)
	}
	ratio := math.Pow(10, math.Abs(b.gainDB)/80/slope)
	if b.shape == lowShelf {
		return b.freqHz * ratio
	}
	return b.freqHz / ratio
}

func (l *stageList) apoFrequency(rest string) (float64, error) {
	m := apoFc().FindStringSubmatch(rest)
	if m == nil {
		return 0, errors.New("the filter has no Fc in Hz")
	}
	freqHz, err := text.ParseDecimal(m[1])
	if err != nil {
		return 0, err
	}
	thousands, _ := text.ParseScaled(m[1]+"k", kilo)
	switch {
	case m[2] != "":
		return thousands, nil
	case text.MayBeThousands().MatchString(m[1]):
		// Equalizer APO reads it so, for REW's sake. Past Nyquist it can only be a decimal.
		if thousands < l.rateHz()/2 {
			freqHz = thousands
		}
		l.notes.Add("Fc %s was read as %.10g Hz.", m[1], freqHz)
	}
	return freqHz, nil
}

func (l *stageList) takeIIR(rest string) error {
	m := apoIIR().FindStringSubmatch(rest)
	if m == nil {
		return errors.New("expected IIR Order N Coefficients, then the numbers")
	}
	order, err := strconv.Atoi(m[1])
	if err != nil || order > model.MaxOrder {
		return errOrder
	}
	row, err := numberList(strings.ReplaceAll(m[2], ",", "."))
	if err != nil {
		return err
	}
	if len(row) != 2*order+2 {
		return fmt.Errorf("order %d takes %d coefficients, and there are %d", order, 2*order+2, len(row))
	}
	return l.addSparse(row[:order+1], row[order+1:])
}
