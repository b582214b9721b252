package measured

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
)

// SpiceSignature matches the header of LTspice's export, and of ngspice's print and wrdata.
var SpiceSignature = pattern.New(`(?m)^(?:Freq\.\t\S*[VI]\w*\(|\s*(?:Index +)?frequency +\S*\w\()`)

// ReadSpice reads an AC analysis. A trace is either two real vectors, or one complex vector in two cells.
func ReadSpice(source string, opts Options) (Result, error) {
	t := newTable(source, spiceSeparators)
	if t == nil {
		return Result{}, errors.New("the simulation has no rows of numbers")
	}
	if strings.Count(source, "Step Information") > 1 {
		return Result{}, errors.New("the simulation was stepped, so the file holds several curves; export one step")
	}
	at := slices.IndexFunc(t.preamble, func(l line) bool { return SpiceSignature().MatchString(l.text) })
	if at < 0 {
		return Result{}, errors.New("no header of LTspice or ngspice was found; read it as a measurement instead")
	}
	header := t.preamble[at].text
	t.headers, t.spice = []string{header}, true
	names := slices.Compact(strings.Fields(header))
	lead := slices.IndexFunc(names, func(name string) bool { return name != "Index" }) + 1
	description := "an AC analysis from ngspice"
	if names[0] == "Freq." {
		description, names = "an AC analysis from LTspice", strings.Split(strings.TrimSpace(header), "\t")
	}
	t.columns = columnsNamed(names)
	switch {
	case opts.Columns != "":
	case len(names) == lead+1 && t.width == lead+2:
		parts := "re,im"
		if strings.Contains(text.Head(source), "dB,") {
			parts = "db,deg"
		}
		opts.Columns = strings.Repeat("-,", lead-1) + "hz," + parts
	case len(names) != t.width:
		return Result{}, fmt.Errorf("line %d names several traces; export one, or %s", t.preamble[at].lineNumber,
			strings.Replace(columnsAdvice, "hz,db,deg or", "hz,-,-,db,deg or", 1))
	}
	return t.read(description, opts)
}
