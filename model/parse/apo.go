package parse

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/model"
)

var (
	apoMarks     = regexp.MustCompile(`(?im)^[\s"]*Filter\s*\d*\s*:\s*(ON|OFF)\b`)
	apoFilter    = regexp.MustCompile(`(?i)^Filter\s*\d*\s*:\s*(ON|OFF)\b\s*(\S*)(.*)`)
	apoCondition = regexp.MustCompile(`(?i)^(?:Else)?If\s*:\s*sampleRate\s*==\s*([\d.]+)$`)
	apoFc        = regexp.MustCompile(`(?i)\bFc\s*([-+\d.,e' ]+?)\s*(k?)H\s*z`)
	apoWidth     = regexp.MustCompile(`(?i)\b(Q|BW\s+Oct)\s*([-+\d.,e]+)`)
	apoGain      = regexp.MustCompile(`(?i)\bGain\s*([-+\d.,e]+)`)
	apoIIR       = regexp.MustCompile(`(?i)^\s*Order\s+(\d+)\s+Coefficients\s+(.*)`)
	apoThousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// apoCommands are the other lines that change the sound. Any other line is a title or a remark.
var apoCommands = []string{"preamp", "delay", "copy", "include", "convolution", "graphiceq", "channel",
	"device", "stage",
	"vstplugin", "loudnesscorrection", "eval", "if", "elseif", "else", "filter"}

// maxAPOLines bounds the work: far more than the largest design has.
const maxAPOLines = 8 * model.MaxOrder

func readAPO(l *listing, source string) error {
	place, active, skipping, matched := 0, 0, false, false
	var skipped []string
	for raw := range strings.SplitSeq(source, "\n") {
		place++
		line, _, _ := strings.Cut(raw, "#")
		line = strings.Trim(line, " \t\";,")
		command, _, isCommand := strings.Cut(line, ":")
		if !isCommand {
			continue
		}
		active++
		if active > maxAPOLines || len(line) > 1<<17 {
			return errOrder
		}
		command = strings.ToLower(strings.TrimRight(command, " \t0123456789"))
		filter, condition := apoFilter.FindStringSubmatch(line), apoCondition.FindStringSubmatch(line)
		taken := !slices.Contains(apoCommands, command)
		switch {
		case condition != nil:
			rateHz, _ := strconv.ParseFloat(condition[1], 64)
			l.statedHz = cmp.Or(l.statedHz, rateHz)
			skipping, taken = rateHz != l.rateHz(), true
			matched = matched || !skipping
		case command == "endif":
			skipping, matched = false, false
		case command == "else" && (skipping || matched):
			skipping, taken = matched, true
		case filter != nil && (strings.EqualFold(filter[1], "OFF") || strings.EqualFold(filter[2], "None")):
			taken = true
		case filter != nil && !skipping:
			var err error
			taken, err = l.takeAPO(strings.ToUpper(filter[2]), filter[3])
			if err != nil {
				return fmt.Errorf("line %d: %w", place, err)
			}
		}
		if !taken {
			skipped = append(skipped, fmt.Sprintf("line %d: %.120s", place, strings.Join(strings.Fields(line), " ")))
		}
	}
	if len(l.stages) == 0 {
		return fmt.Errorf("no active all-pass (AP) or IIR filter for %.10g Hz was found; not taken:\n  %s",
			l.rateHz(), cmp.Or(strings.Join(skipped, "\n  "), "nothing"))
	}
	for _, line := range skipped {
		l.note("Not taken, %s", line)
	}
	return nil
}

func (l *listing) takeAPO(kind, rest string) (taken bool, err error) {
	if kind == "IIR" {
		return true, l.takeIIR(rest)
	}
	shape, known := cookbook[kind]
	if kind != "AP" && (!known || !l.anyFilter) {
		return false, nil
	}
	freqHz, err := l.apoFrequency(rest)
	if err != nil {
		return false, err
	}
	q := shape.defaultQ
	if m := apoWidth.FindStringSubmatch(rest); m != nil {
		q, err = Number(m[2])
		if err != nil {
			return false, err
		}
		if len(m[1]) > 1 {
			q = model.BandwidthQ(q, freqHz, l.rateHz())
		}
	} else if q == 0 {
		return false, errors.New("the filter has no Q or BW Oct")
	}
	sections, err := model.Biquad(freqHz, q, l.rateHz())
	if err != nil {
		return false, err
	}
	if kind == "AP" {
		for _, s := range sections {
			b, a := s.Coefficients()
			l.stages = append(l.stages, stage{numbers(realParts(b)...), numbers(realParts(a)...), true})
		}
		return true, nil
	}
	gainDB := 0.0
	if m := apoGain.FindStringSubmatch(rest); m != nil {
		gainDB, err = Number(m[1])
	}
	l.stages = append(l.stages, shape.stage(model.New(l.rateHz()).Omega(freqHz), q, gainDB))
	return true, err
}

func (l *listing) apoFrequency(rest string) (float64, error) {
	m := apoFc.FindStringSubmatch(rest)
	if m == nil {
		return 0, errors.New("the filter has no Fc in Hz")
	}
	freqHz, err := Quantity(m[1] + m[2])
	if m[2] == "" && apoThousands.MatchString(m[1]) {
		// Equalizer APO reads it so, for REW's sake. Past Nyquist it can only be a decimal.
		if thousands, _ := Quantity(m[1] + "k"); thousands < l.rateHz()/2 {
			freqHz = thousands
		}
		l.note("Fc %s was read as %.10g Hz.", m[1], freqHz)
	}
	return freqHz, err
}

func (l *listing) takeIIR(rest string) error {
	m := apoIIR.FindStringSubmatch(rest)
	if m == nil {
		return errors.New("expected IIR Order N Coefficients, then the numbers")
	}
	order, err := strconv.Atoi(m[1])
	if err != nil || order > model.MaxOrder {
		return errOrder
	}
	var row []text.Number
	for cell := range strings.FieldsSeq(m[2]) {
		n, ok := text.ParseNumber(cell)
		if !ok {
			return fmt.Errorf("%.40q is not a number", cell)
		}
		row = append(row, n)
	}
	if len(row) != 2*order+2 {
		return fmt.Errorf("order %d takes %d coefficients, and there are %d", order, 2*order+2, len(row))
	}
	l.stages = append(l.stages, stage{b: row[:order+1], a: row[order+1:]})
	return nil
}
