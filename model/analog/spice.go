package analog

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// Deck returns a complete SPICE deck. Its network runs from node in to node out,
// or to out against outn for the balanced lattice.
func (c *Circuit) Deck() []byte {
	var deck bytes.Buffer
	balanced, count := c.Topology.Name == "lattice", 0
	for _, stage := range c.Stages {
		count += stage.Repeat
	}
	polarity, output, loadReturn := "normal: the output follows the analog twin", "out", "0"
	if c.Inverted {
		polarity = "inverted: the output is the negative of the analog twin's"
	}
	if balanced {
		output, loadReturn = "out,outn", "outn"
	}
	fmt.Fprintf(&deck, "* All-pass network from apzexplorer: %s, %s values\n* Polarity: %s\n", c.Topology.Name,
		c.Options.Series, polarity)
	fmt.Fprintf(&deck, "* The response is v(%s)/v(in). Run with: ngspice -b FILE\n\nVin in 0 DC 0 AC 1\n", output)

	number := 0
	for _, stage := range c.Stages {
		for range stage.Repeat {
			number++
			fmt.Fprintf(&deck, "\n* Stage %d: section %d, %.6g Hz, order %d\n", number, stage.Index+1, stage.FreqHz,
				len(stage.Poles()))
			writeStage(&deck, stage, number, count)
		}
	}
	loadOhms := 100e3
	if c.Topology.Passive {
		loadOhms = c.Options.Ohms
	}
	fmt.Fprintf(&deck, "\nRload out %s %g\n", loadReturn, loadOhms)
	if c.has(OpAmp) {
		deck.WriteString("\n* An ideal op-amp. Put a maker's model here to see what its bandwidth does.\n" +
			".subckt opamp plus minus output\nE1 output 0 plus minus 1e9\n.ends opamp\n")
	}
	if c.has(JFET) {
		fmt.Fprintf(&deck,
			"\n* Each Vgate source tunes its stage. Real JFETs differ widely from this one and from each other.\n"+
				".model tuner NJF(VTO=%g BETA=%g)\n", fetPinchOffVolts, fetBeta)
	}
	low, high := c.Twin.spanHz()
	fmt.Fprintf(&deck, "\n.ac dec 100 %g %g\n.print ac vdb(%s) vp(%s)\n.end\n", low, high, output, output)
	return deck.Bytes()
}

func (c *Circuit) has(kind Kind) bool {
	return slices.ContainsFunc(c.Stages, func(s Stage) bool {
		return slices.ContainsFunc(s.Parts, func(p Part) bool { return p.Kind == kind })
	})
}

// writeStage writes the number-th of count stages, with its parts and inner nodes numbered after it.
func writeStage(deck *bytes.Buffer, stage Stage, number, count int) {
	ports := map[string]string{
		"0":  "0",
		"in": fmt.Sprintf("s%d", number-1), "inn": fmt.Sprintf("s%dn", number-1),
		"out": fmt.Sprintf("s%d", number), "outn": fmt.Sprintf("s%dn", number),
	}
	if number == 1 {
		ports["in"], ports["inn"] = "in", "0"
	}
	if number == count {
		ports["out"], ports["outn"] = "out", "outn"
	}
	for _, part := range stage.Parts {
		name, nodes := fmt.Sprintf("%s_%d", part.Name, number), make([]string, len(part.nodes))
		for i, node := range part.nodes {
			nodes[i] = ports[node]
			if nodes[i] == "" {
				nodes[i] = fmt.Sprintf("%s%d", node, number)
			}
		}
		switch part.Kind {
		case OpAmp:
			fmt.Fprintf(deck, "X%s %s opamp\n", name, strings.Join(nodes, " "))
		case JFET:
			fmt.Fprintf(deck, "%s %s gate%d %s tuner\nVgate_%[3]d gate%[3]d 0 DC %.12[5]g\n", name, nodes[0], number,
				nodes[1], part.Value)
		default:
			fmt.Fprintf(deck, "%s %s %.12g\n", name, strings.Join(nodes, " "), part.Value)
		}
	}
	if stage.Coupling != 0 {
		fmt.Fprintf(deck, "K1_%d L1_%[1]d L2_%[1]d %.12g\n", number, stage.Coupling)
	}
}
