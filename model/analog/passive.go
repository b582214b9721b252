package analog

// symmetric sets the response of a symmetrical network from the series and cross arms of its equivalent lattice.
func (b *builder) symmetric(arms func(s complex128) (series, cross complex128)) {
	b.response = func(s, load complex128) (complex128, complex128) {
		series, cross := arms(s * (1 + 1e-12)) // just off an exact resonance, where an arm is infinite
		self := (series + cross) / 2
		drive := series*cross + self*load
		return (cross - series) / 2 * load / drive, drive / (self + load)
	}
}

// secondOrderArms returns the lattice's series arm, la parallel to ca, and its cross arm, lb in series with cb.
func (b *builder) secondOrderArms() (la, ca, lb, cb float64) {
	l, c := b.Ohms/b.omega(), 1/(b.Ohms*b.omega())
	return l / b.Q, c * b.Q, l * b.Q, c / b.Q
}

func (b *builder) resonantArms(la, ca, lb, cb complex128) {
	b.symmetric(func(s complex128) (complex128, complex128) { return s * la / (1 + s*s*la*ca), s*lb + 1/(s*cb) })
}

func (b *builder) plainArms(l, c complex128) {
	b.symmetric(func(s complex128) (complex128, complex128) { return s * l, 1 / (s * c) })
}

// latticeFrame draws the rails, and cross arms that drop on the left and right and cross in the middle.
func (b *builder) latticeFrame() {
	b.wire(0, 13, 10, 13)
	b.wire(16, 13, 26, 13)
	b.wire(0, 1, 10, 1)
	b.wire(16, 1, 26, 1)
	b.wire(3, 5.5, 10, 5.5, 19, 3.5, 19, 1)
	b.wire(21, 5.5, 16, 5.5, 7, 3.5, 7, 1)
	b.joints(3, 13, 21, 13, 7, 1, 19, 1)
	b.ports(13, 26, 13)
	b.Terminals = append(b.Terminals, Terminal{"inn", Point{0, 1}}, Terminal{"outn", Point{26, 1}})
}

func latticeFirst(b *builder) {
	b.latticeFrame()
	l, c := b.Ohms/b.omega(), 1/(b.Ohms*b.omega())
	b.part(Inductor, "L1", l, "in", "out", 10, 13, 16, 13)
	b.part(Capacitor, "C1", c, "in", "outn", 3, 13, 3, 5.5)
	b.plainArms(b.part(Inductor, "L2", l, "inn", "outn", 10, 1, 16, 1), b.part(Capacitor, "C2", c, "out", "inn", 21, 13, 21, 5.5))
}

func latticeSecond(b *builder) {
	b.latticeFrame()
	la, ca, lb, cb := b.secondOrderArms()
	b.resonantArms(
		b.part(Inductor, "L1", la, "in", "out", 10, 13, 16, 13),
		b.part(Capacitor, "C1", ca, "in", "out", 10, 16, 16, 16),
		b.part(Inductor, "L3", lb, "in", "x", 3, 13, 3, 9),
		b.part(Capacitor, "C3", cb, "x", "outn", 3, 9, 3, 5.5),
	)
	b.part(Inductor, "L2", la, "inn", "outn", 10, 1, 16, 1)
	b.part(Capacitor, "C2", ca, "inn", "outn", 10, -2, 16, -2)
	b.part(Inductor, "L4", lb, "out", "y", 21, 13, 21, 9)
	b.part(Capacitor, "C4", cb, "y", "inn", 21, 9, 21, 5.5)
	for _, x := range []float64{10, 16} {
		b.wire(x, 13, x, 16)
		b.wire(x, 1, x, -2)
		b.joints(x, 13, x, 1)
	}
}

// tee lays out the two series inductors, and returns the inductance of each arm of the equivalent T
// and the mutual part, which counts against the shunt arm.
func (b *builder) tee(henries, coupling float64) (arm, mutual complex128) {
	kind := Inductor
	b.Coupling = coupling
	if coupling != 0 {
		kind = Winding
	}
	b.part(kind, "L1", henries, "in", "t", 3, 9, 9, 9)
	each := b.part(kind, "L2", henries, "t", "out", 9, 9, 15, 9)
	b.wire(0, 9, 3, 9)
	b.wire(15, 9, 18, 9)
	b.joints(9, 9)
	b.ports(9, 18, 9)
	return each * complex(1+coupling, 0), each * complex(coupling, 0)
}

func teeFirst(b *builder) {
	arm, _ := b.tee(b.Ohms/b.omega()/2, 1)
	b.plainArms(arm, b.part(Capacitor, "C1", 2/(b.Ohms*b.omega()), "t", "0", 9, 9, 9, 4)/2)
	b.ground(9, 4)
}

// bridged builds a second-order T with a capacitor across it. shunt is the inductor in its leg, or 0 for none.
func (b *builder) bridged(henries, coupling, shunt float64) {
	_, ca, _, cb := b.secondOrderArms()
	arm, mutual := b.tee(henries, coupling)
	bridge := b.part(Capacitor, "C1", ca/2, "in", "out", 6, 13, 12, 13)
	b.wire(2, 9, 2, 13, 6, 13)
	b.wire(16, 9, 16, 13, 12, 13)
	b.joints(2, 9, 16, 9)
	leg, node, y := -mutual, "t", 9.0
	if shunt > 0 {
		leg, node, y = leg+b.part(Inductor, "L3", shunt, "t", "x", 9, 9, 9, 5), "x", 5
	}
	b.ground(9, y-4)
	b.resonantArms(arm, 2*bridge, arm+2*leg, b.part(Capacitor, "C2", 2*cb, node, "0", 9, y, 9, y-4)/2)
}

// teeSecond uses one centre-tapped coil, which serves for any Q.
func teeSecond(b *builder) {
	la, _, lb, _ := b.secondOrderArms()
	b.bridged(la/2, 1, lb/2)
}

// bridgedTee needs (lb − la)/2 in its leg. Below Q = 1 that is negative, and coupling supplies it.
func bridgedTee(b *builder) {
	switch la, _, lb, _ := b.secondOrderArms(); {
	case lb > la*(1+1e-9):
		b.bridged(la, 0, (lb-la)/2)
	case lb > la*(1-1e-9):
		b.bridged(la, 0, 0)
	default:
		b.bridged((la+lb)/2, (la-lb)/(la+lb), 0)
	}
}
