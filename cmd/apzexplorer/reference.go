package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
)

const (
	statedRateUsage = "sample rate in `HZ` (default: what the file says, or 48000)"
	referenceHelp   = `REFERENCE is a file of coefficients, a measurement with phase, a design that has a reference,
or a prototype, with its values in SciPy's order:
  butter:ORDER,HZ              cheby1:ORDER,RIPPLE_DB,HZ
  lr:ORDER,HZ                  ellip:ORDER,RIPPLE_DB,STOP_DB,HZ
Add ,highpass for a high-pass, or write HZ as LO:HI for a band-pass.`
)

// reference reads the REFERENCE argument.
func (c console) reference(argument string, opts parse.Options) (*model.Reference, error) {
	if family, values, found := strings.Cut(argument, ":"); found && slices.Contains(solve.Families, family) {
		p, err := readPrototype(family, strings.Split(values, ","))
		if err != nil {
			return nil, misuse{err}
		}
		return p.Reference(cmp.Or(opts.RateHz, defaultRateHz))
	}
	data, err := c.read(argument, parse.MaxMeasurementBytes)
	if err != nil {
		return nil, err
	}
	if d, err := model.Decode(data); err == nil && d.Reference != nil {
		return d.Reference, nil
	}
	name := filepath.Base(argument)
	if argument == "-" {
		name = "standard input"
	}
	ref, notes, err := parse.Reference(data, name, opts)
	c.notify(notes...)
	return ref, in(argument, err)
}

func readPrototype(family string, values []string) (solve.Prototype, error) {
	p := solve.Prototype{Family: family, Shape: "lowpass"}
	if last := len(values) - 1; slices.Contains(solve.Shapes, values[last]) {
		p.Shape, values = values[last], values[:last]
	}
	levels := map[string][]*float64{"cheby1": {&p.RippleDB}, "ellip": {&p.RippleDB, &p.StopDB}}[family]
	if len(values) != len(levels)+2 {
		return p, fmt.Errorf("write the prototype as %s:ORDER,%sHZ", family,
			strings.Join([]string{"RIPPLE_DB,", "STOP_DB,"}[:len(levels)], ""))
	}
	var err error
	p.Order, err = strconv.Atoi(values[0])
	if err != nil {
		return p, fmt.Errorf("the order %q is not a whole number", values[0])
	}
	for i, level := range levels {
		*level, err = parse.Number(values[1+i])
		if err != nil {
			return p, err
		}
	}
	if edges := values[len(values)-1]; strings.Contains(edges, ":") {
		p.Shape = "bandpass"
		p.EdgeHz, p.UpperHz, err = readBand(edges)
	} else {
		p.EdgeHz, err = parse.Frequency(edges)
	}
	return p, err
}

func readBand(typed string) (lowHz, highHz float64, err error) {
	return twoValues(typed, ":", "LO:HI in hertz, such as 20:200", parse.Frequency, parse.Frequency)
}
