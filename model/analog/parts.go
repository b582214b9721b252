package analog

import (
	"bytes"
	"fmt"
)

// PartsList returns CSV with a row for each part of each section. Values are in the unit given, with no prefix.
func (c *Circuit) PartsList() []byte {
	var list bytes.Buffer
	list.WriteString("section,part,kind,value,unit,quantity,note\n")
	for _, stage := range c.Stages {
		for _, part := range stage.Parts {
			kind := [...]string{"resistor", "capacitor", "inductor", "inductor", "op-amp", "jfet"}[part.Kind]
			value := fmt.Sprintf("%.6g", part.Value)
			unit := [...]string{"ohm", "F", "H", "H", "", ""}[part.Kind]
			note := ""
			switch part.Kind {
			case Winding:
				note = fmt.Sprintf("L1 and L2 share a core with coupling %.6g", stage.Coupling)
			case JFET:
				value = ""
				note = fmt.Sprintf("gate at %.4f V for a pinch-off of %g V", part.Value, fetPinchOffVolts)
			case OpAmp:
				value = ""
			default:
			}
			fmt.Fprintf(&list, "%d,%s,%s,%s,%s,%d,%s\n", stage.Index+1, part.Name, kind, value, unit,
				stage.Repeat, note)
		}
	}
	if c.Topology.Passive {
		fmt.Fprintf(&list, ",Rload,resistor,%g,ohm,1,the load R0\n", c.Options.Ohms)
	}
	return list.Bytes()
}
