package analog

// latticeResponse sets a symmetrical network's response from the series and cross arms of its equivalent lattice.
func (b *builder) latticeResponse(arms func(s complex128) (series, cross complex128)) {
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

func (b *builder) secondOrderResponse(la, ca, lb, cb complex128) {
	b.latticeResponse(func(s complex128) (complex128, complex128) { return s * la / (1 + s*s*la*ca), s*lb + 1/(s*cb) })
}

func (b *builder) firstOrderResponse(l, c complex128) {
	b.latticeResponse(func(s complex128) (complex128, complex128) { return s * l, 1 / (s * c) })
}

// latticeFirst is Zobel's constant-resistance lattice: inductors in the rails, capacitors across.
func latticeFirst(b *builder) {
	l, c := b.Ohms/b.omega(), 1/(b.Ohms*b.omega())
	henries := b.part(Inductor, "L1", l, "in", "out")
	farads := b.part(Capacitor, "C1", c, "in", "outn")
	b.part(Inductor, "L2", l, "inn", "outn")
	b.part(Capacitor, "C2", c, "out", "inn")
	b.firstOrderResponse(henries, farads)
	b.drawLatticeFirst()
}

func latticeSecond(b *builder) {
	la, ca, lb, cb := b.secondOrderArms()
	seriesL := b.part(Inductor, "L1", la, "in", "out")
	seriesC := b.part(Capacitor, "C1", ca, "in", "out")
	crossL := b.part(Inductor, "L3", lb, "in", "x")
	crossC := b.part(Capacitor, "C3", cb, "x", "outn")
	b.part(Inductor, "L2", la, "inn", "outn")
	b.part(Capacitor, "C2", ca, "inn", "outn")
	b.part(Inductor, "L4", lb, "out", "y")
	b.part(Capacitor, "C4", cb, "y", "inn")
	b.secondOrderResponse(seriesL, seriesC, crossL, crossC)
	b.drawLatticeSecond()
}

// tee adds the two series inductors, and returns the inductance of each arm of the equivalent T
// and the mutual part, which counts against the shunt arm.
func (b *builder) tee(henries, coupling float64) (arm, mutual complex128) {
	kind := Inductor
	b.Coupling = coupling
	if coupling != 0 {
		kind = Winding
	}
	b.part(kind, "L1", henries, "in", "t")
	each := b.part(kind, "L2", henries, "t", "out")
	return each * complex(1+coupling, 0), each * complex(coupling, 0)
}

func teeFirst(b *builder) {
	arm, _ := b.tee(b.Ohms/b.omega()/2, 1)
	leg := b.part(Capacitor, "C1", 2/(b.Ohms*b.omega()), "t", "0")
	b.firstOrderResponse(arm, leg/2)
	b.drawTeeFirst()
}

// bridged builds a second-order T with a capacitor across it. shunt is the inductor in its leg, or 0 for none.
func (b *builder) bridged(henries, coupling, shunt float64) {
	_, ca, _, cb := b.secondOrderArms()
	arm, mutual := b.tee(henries, coupling)
	bridge := b.part(Capacitor, "C1", ca/2, "in", "out")
	legL, node := -mutual, "t"
	if shunt > 0 {
		legL += b.part(Inductor, "L3", shunt, "t", "x")
		node = "x"
	}
	legC := b.part(Capacitor, "C2", 2*cb, node, "0")
	b.secondOrderResponse(arm, 2*bridge, arm+2*legL, legC/2)
	b.drawBridgedTee(shunt > 0)
}

// teeSecond uses one centre-tapped coil, which serves for any Q.
func teeSecond(b *builder) {
	la, _, lb, _ := b.secondOrderArms()
	b.bridged(la/2, 1, lb/2)
}

// bridgedTee needs (lb − la)/2 in its leg. Below Q = 1 that is negative, and coupling supplies it.
func bridgedTee(b *builder) {
	la, _, lb, _ := b.secondOrderArms()
	switch {
	case lb > la*(1+1e-9):
		b.bridged(la, 0, (lb-la)/2)
	case lb > la*(1-1e-9):
		b.bridged(la, 0, 0)
	default:
		b.bridged((la+lb)/2, (la-lb)/(la+lb), 0)
	}
}
