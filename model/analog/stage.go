package analog

import "fmt"

// Kind is a sort of part.
type Kind int

// The kinds of part. A winding is an inductor that is coupled to the stage's other winding.
const (
	Resistor Kind = iota
	Capacitor
	Inductor
	Winding
	OpAmp
	JFET
)

// Point is a place on a schematic's grid, with y upwards.
type Point struct{ X, Y float64 }

// Part is one component, for the netlist and the drawing alike.
type Part struct {
	Kind  Kind
	Name  string
	Value float64 // ohms, farads or henries; a JFET's gate voltage
	// From and To are its ends. An op-amp's inputs are one step above (−) and below (+) From.
	From, To Point

	nodes []string // an op-amp's are +, − and output; "0" is ground
}

// Label is the part's value with its unit.
func (p Part) Label() string {
	switch p.Kind {
	case OpAmp:
		return ""
	case JFET:
		return fmt.Sprintf("gate %.3f V", p.Value)
	default:
		return Engineering(p.Value, [...]string{"Ω", "F", "H", "H"}[p.Kind])
	}
}

// Terminal is a labelled end of a stage.
type Terminal struct {
	Name string
	At   Point
}

// Stage is the circuit of one section, which stands Repeat times in series.
type Stage struct {
	Section
	Parts     []Part
	Wires     [][]Point
	Joints    []Point
	Grounds   []Point
	Terminals []Terminal
	Coupling  float64 // between the two windings, whose dots are at From

	inverts bool
	// response gives the voltage gain into a load, and the load that the stage makes in turn.
	response func(s, load complex128) (gain, input complex128)
}

// Title describes the stage in a line.
func (s Stage) Title() string {
	title := fmt.Sprintf("Section %d: %s", s.Index+1, Engineering(s.FreqHz, "Hz"))
	if s.Q != 0 {
		title += fmt.Sprintf(", Q %.3g", s.Q)
	}
	if s.Coupling != 0 {
		title += fmt.Sprintf(", coupling %.3g", s.Coupling)
	}
	if s.Repeat > 1 {
		title += fmt.Sprintf(", %d in series", s.Repeat)
	}
	return title
}

// builder makes one stage: first its netlist, then the drawing of that.
type builder struct {
	Stage
	Options
	values []float64 // one decade of the series that parts are rounded to, or nil
	err    error
}

// part adds a two-ended part, and returns its value as rounded. Windings are made to order, so they stay exact.
func (b *builder) part(kind Kind, name string, value float64, from, to string) complex128 {
	if kind != Winding && kind != JFET {
		value = nearest(value, b.values)
	}
	b.Parts = append(b.Parts, Part{Kind: kind, Name: name, Value: value, nodes: []string{from, to}})
	return complex(value, 0)
}

func (b *builder) opAmp(name, plus, minus, out string) {
	b.Parts = append(b.Parts, Part{Kind: OpAmp, Name: name, nodes: []string{plus, minus, out}})
}
