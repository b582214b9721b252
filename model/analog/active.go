package analog

import (
	"fmt"
	"math"
)

const gainOhms = 10e3

// The JFET of the SPICE decks. Near zero drain voltage it is a resistor of 1/(2·beta·(gate − pinch-off)).
const (
	fetPinchOffVolts = -3.0
	fetBeta          = 0.5e-3
	fetLeastOhms     = -1 / (2 * fetBeta * fetPinchOffVolts)
	fetUsualOhms     = 2e3
	fetMostOhms      = 100e3 // beyond this the gate is within 10 mV of pinch-off
)

// capacitor returns the chosen C, or else a stock value that makes 1/(w0·C) about the given resistance.
func (b *builder) capacitor(ohms float64) float64 {
	if b.Farads != 0 {
		return nearest(b.Farads, b.values)
	}
	return nearest(nearest(1/(b.omega()*ohms), []float64{100, 150, 220, 330, 470, 680, 1000}), b.values)
}

// firstOrder adds what the first-order stages share: a gain of −1 from the input, and of 2 from node p.
// divider adds the resistance and the capacitor that feed p, and returns their time constant.
func (b *builder) firstOrder(series, shunt string, divider func() complex128) {
	b.part(Resistor, "R1", gainOhms, "in", "m")
	b.part(Resistor, "R2", gainOhms, "m", "out")
	b.opAmp("U1", "p", "m", "out")
	rc, sign := divider(), complex(1, 0)
	if b.inverts = series == "C1"; b.inverts {
		sign = -1
	}
	b.response = func(s, load complex128) (complex128, complex128) { return sign * (1 - s*rc) / (1 + s*rc), load }
	b.drawFirstOrder(series, shunt)
}

func opAmpLowPass(b *builder) {
	c := b.capacitor(gainOhms)
	b.firstOrder("R3", "C1", func() complex128 {
		return b.part(Resistor, "R3", 1/(b.omega()*c), "in", "p") * b.part(Capacitor, "C1", c, "p", "0")
	})
}

func opAmpHighPass(b *builder) {
	c := b.capacitor(gainOhms)
	b.firstOrder("C1", "R3", func() complex128 {
		return b.part(Resistor, "R3", 1/(b.omega()*c), "p", "0") * b.part(Capacitor, "C1", c, "in", "p")
	})
}

func opAmpFET(b *builder) {
	c := b.capacitor(fetUsualOhms)
	ohms := 1 / (b.omega() * c)
	if ohms < fetLeastOhms || ohms > fetMostOhms {
		b.err = fmt.Errorf("with %s the JFET would have to be %s, outside its %s to %s; choose C near %s, "+
			"or use opamp-hp", Engineering(c, "F"), Engineering(ohms, "Ω"), Engineering(fetLeastOhms, "Ω"),
			Engineering(fetMostOhms, "Ω"), Engineering(1/(b.omega()*fetUsualOhms), "F"))
	}
	b.firstOrder("C1", "J1", func() complex128 {
		b.part(JFET, "J1", fetPinchOffVolts+1/(2*fetBeta*ohms), "p", "0")
		return complex(ohms, 0) * b.part(Capacitor, "C1", c, "in", "p")
	})
}

// multipleFeedback subtracts a band-pass from a share k = Q²/(1+Q²) of the input, which leaves
// an all-pass of gain k. The second op-amp has the divider's values in its feedback, so it makes up exactly 1/k.
func multipleFeedback(b *builder) {
	c, q := b.capacitor(gainOhms), b.Q
	r1 := b.part(Resistor, "R1", 1/(2*q*b.omega()*c), "in", "a")
	r2 := b.part(Resistor, "R2", 2*q/(b.omega()*c), "m", "b")
	farads := b.part(Capacitor, "C1", c, "a", "m")
	b.part(Capacitor, "C2", c, "a", "b")
	lower := nearest(gainOhms*math.Min(q, 10), b.values)
	r3 := b.part(Resistor, "R3", lower/(q*q), "in", "p")
	r4 := b.part(Resistor, "R4", lower, "p", "0")
	b.part(Resistor, "R5", lower/(q*q), "n", "out")
	b.part(Resistor, "R6", lower, "0", "n")
	b.opAmp("U1", "p", "m", "b")
	b.opAmp("U2", "b", "n", "out")
	b.response = func(s, load complex128) (complex128, complex128) {
		bandPass := s * r2 * farads / (s*s*r1*r2*farads*farads + 2*s*r1*farads + 1)
		return 1 - r3/r4*bandPass, load
	}
	b.drawMultipleFeedback()
}
