package analog

import (
	"fmt"
	"math"
)

const gainOhms = 10e3

// The JFET of the decks. Near zero drain voltage it is a resistor of 1/(2·beta·(gate − pinch-off)).
const (
	fetPinchOffVolts = -3.0
	fetBeta          = 0.5e-3
	fetLeastOhms     = -1 / (2 * fetBeta * fetPinchOffVolts)
	fetMostOhms      = 100e3 // beyond this the gate is within 10 mV of pinch-off
)

// capacitor returns the chosen C, or else a stock value that makes 1/(w0·C) about the given resistance.
func (b *builder) capacitor(ohms float64) float64 {
	if b.Farads != 0 {
		return nearest(b.Farads, b.values)
	}
	return nearest(nearest(1/(b.omega()*ohms), []float64{100, 150, 220, 330, 470, 680, 1000}), b.values)
}

// inverter lays out what the first-order stages share: a gain of −1 from the input, and of 2 from node p.
func (b *builder) inverter() {
	b.part(Resistor, "R1", gainOhms, "in", "m", 2, 10, 7, 10)
	b.part(Resistor, "R2", gainOhms, "m", "out", 10, 10, 15, 10)
	b.opAmp("U1", "p", "m", "out", 11, 6)
	b.wire(0, 7, 2, 7)
	b.wire(2, 10, 2, 5)
	b.wire(7, 10, 10, 10)
	b.wire(9, 10, 9, 7, 11, 7)
	b.wire(7, 5, 11, 5)
	b.wire(15, 10, 16, 10, 16, 6)
	b.wire(15, 6, 18, 6)
	b.joints(2, 7, 9, 10, 8, 5, 16, 6)
	b.ground(8, 1)
	b.ports(7, 18, 6)
}

func (b *builder) firstOrderResponse(rc complex128, highPass bool) {
	b.inverts = highPass
	b.response = func(s, load complex128) (complex128, complex128) {
		gain := (1 - s*rc) / (1 + s*rc)
		if highPass {
			gain = -gain
		}
		return gain, load
	}
}

func opAmpLowPass(b *builder) {
	b.inverter()
	c := b.capacitor(gainOhms)
	r := b.part(Resistor, "R3", 1/(b.omega()*c), "in", "p", 2, 5, 7, 5)
	b.firstOrderResponse(r*b.part(Capacitor, "C1", c, "p", "0", 8, 5, 8, 1), false)
}

func opAmpHighPass(b *builder) {
	b.inverter()
	c := b.capacitor(gainOhms)
	r := b.part(Resistor, "R3", 1/(b.omega()*c), "p", "0", 8, 5, 8, 1)
	b.firstOrderResponse(r*b.part(Capacitor, "C1", c, "in", "p", 2, 5, 7, 5), true)
}

func opAmpFET(b *builder) {
	b.inverter()
	c := b.capacitor(2e3)
	ohms := 1 / (b.omega() * c)
	if ohms < fetLeastOhms || ohms > fetMostOhms {
		b.err = fmt.Errorf("with %s the JFET would have to be %s, outside its %s to %s; choose C near %s, or use opamp-hp, which can realise it",
			Engineering(c, "F"), Engineering(ohms, "Ω"), Engineering(fetLeastOhms, "Ω"), Engineering(fetMostOhms, "Ω"), Engineering(1/(b.omega()*2e3), "F"))
	}
	b.part(JFET, "J1", fetPinchOffVolts+1/(2*fetBeta*ohms), "p", "0", 8, 5, 8, 1)
	b.firstOrderResponse(complex(ohms, 0)*b.part(Capacitor, "C1", c, "in", "p", 2, 5, 7, 5), true)
}

// multipleFeedback subtracts a band-pass from a share k = Q²/(1+Q²) of the input, which leaves
// an all-pass of gain k. The second op-amp has the divider's values in its feedback, so it makes up exactly 1/k.
func multipleFeedback(b *builder) {
	c, q := b.capacitor(gainOhms), b.Q
	r1 := b.part(Resistor, "R1", 1/(2*q*b.omega()*c), "in", "a", 2, 9, 7, 9)
	r2 := b.part(Resistor, "R2", 2*q/(b.omega()*c), "m", "b", 13, 11.5, 18, 11.5)
	farads := b.part(Capacitor, "C1", c, "a", "m", 7, 9, 12, 9)
	b.part(Capacitor, "C2", c, "a", "b", 9, 14.5, 16, 14.5)
	lower := nearest(gainOhms*math.Min(q, 10), b.values)
	r3 := b.part(Resistor, "R3", lower/(q*q), "in", "p", 2, 5, 7, 5)
	r4 := b.part(Resistor, "R4", lower, "p", "0", 8, 5, 8, 1)
	b.part(Resistor, "R5", lower/(q*q), "n", "out", 26, 11.5, 31, 11.5)
	b.part(Resistor, "R6", lower, "0", "n", 21, 11.5, 26, 11.5)
	b.opAmp("U1", "p", "m", "b", 14, 8)
	b.opAmp("U2", "b", "n", "out", 27, 8)
	b.wire(0, 7, 2, 7)
	b.wire(2, 9, 2, 5)
	b.wire(7, 9, 7, 14.5, 9, 14.5)
	b.wire(12, 9, 14, 9)
	b.wire(12.5, 9, 12.5, 11.5, 13, 11.5)
	b.wire(16, 14.5, 19, 14.5, 19, 7, 27, 7)
	b.wire(18, 11.5, 19, 11.5)
	b.wire(18, 8, 19, 8)
	b.wire(7, 5, 13, 5, 13, 7, 14, 7)
	b.wire(21, 11.5, 21, 10.5)
	b.wire(26, 11.5, 26, 9, 27, 9)
	b.wire(31, 11.5, 32, 11.5, 32, 8)
	b.wire(31, 8, 34, 8)
	b.joints(2, 7, 7, 9, 12.5, 9, 19, 11.5, 19, 8, 8, 5, 26, 11.5, 32, 8)
	b.ground(8, 1, 21, 10.5)
	b.ports(7, 34, 8)
	b.response = func(s, load complex128) (complex128, complex128) {
		bandPass := s * r2 * farads / (s*s*r1*r2*farads*farads + 2*s*r1*farads + 1)
		return 1 - r3/r4*bandPass, load
	}
}
