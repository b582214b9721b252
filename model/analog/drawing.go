package analog

import "slices"

// opAmpWidth runs from an op-amp's inputs to its output, in grid steps.
const opAmpWidth = 4

func (p Point) right(steps float64) Point { return Point{p.X + steps, p.Y} }
func (p Point) up(steps float64) Point    { return Point{p.X, p.Y + steps} }
func (p Point) down(steps float64) Point  { return Point{p.X, p.Y - steps} }

// level is the point above or below p that is level with another.
func (p Point) level(other Point) Point { return Point{p.X, other.Y} }

// place gives a part of the netlist its two ends.
func (b *builder) place(name string, from, to Point) {
	i := slices.IndexFunc(b.Parts, func(p Part) bool { return p.Name == name })
	b.Parts[i].From, b.Parts[i].To = from, to
}

// placeOpAmp returns where its wires meet it.
func (b *builder) placeOpAmp(name string, at Point) (plus, minus, output Point) {
	output = at.right(opAmpWidth)
	b.place(name, at, output)
	return at.down(1), at.up(1), output
}

func (b *builder) wire(through ...Point) { b.Wires = append(b.Wires, through) }
func (b *builder) joints(at ...Point)    { b.Joints = append(b.Joints, at...) }
func (b *builder) ground(at ...Point)    { b.Grounds = append(b.Grounds, at...) }

func (b *builder) terminal(name string, at Point) {
	b.Terminals = append(b.Terminals, Terminal{name, at})
}

// Every active stage begins alike: the input forks, and its lower branch is a divider that feeds node p.
var (
	activeIn    = Point{0, 7}
	activeFork  = Point{2, 7}
	dividerFrom = Point{2, 5}
	dividerTo   = Point{7, 5}
	dividerTap  = Point{8, 5}
	dividerFoot = Point{8, 1}
)

func (b *builder) drawDivider(series, shunt string) {
	b.place(series, dividerFrom, dividerTo)
	b.place(shunt, dividerTap, dividerFoot)
	b.ground(dividerFoot)
	b.terminal("in", activeIn)
}

func (b *builder) drawFirstOrder(series, shunt string) {
	upper, summing := Point{2, 10}, Point{9, 10}
	inputEnd, feedbackFrom, feedbackTo := upper.right(5), summing.right(1), summing.right(6)
	b.drawDivider(series, shunt)
	b.place("R1", upper, inputEnd)
	b.place("R2", feedbackFrom, feedbackTo)
	plus, minus, output := b.placeOpAmp("U1", Point{11, 6})
	loop, out := output.right(1), output.right(3)
	b.wire(activeIn, activeFork)
	b.wire(upper, dividerFrom)
	b.wire(inputEnd, feedbackFrom)
	b.wire(summing, summing.level(minus), minus)
	b.wire(dividerTo, plus)
	b.wire(feedbackTo, loop.level(feedbackTo), loop)
	b.wire(output, out)
	b.joints(activeFork, summing, dividerTap, loop)
	b.terminal("out", out)
}

func (b *builder) drawMultipleFeedback() {
	upper, nodeA, nodeM := Point{2, 9}, Point{7, 9}, Point{12.5, 9}
	r2From, r2To := Point{13, 11.5}, Point{18, 11.5}
	c2From, c2To := Point{9, 14.5}, Point{16, 14.5}
	r6From, nodeN, r5To := Point{21, 11.5}, Point{26, 11.5}, Point{31, 11.5}
	c1To := nodeA.right(5)
	b.drawDivider("R3", "R4")
	b.place("R1", upper, nodeA)
	b.place("R2", r2From, r2To)
	b.place("C1", nodeA, c1To)
	b.place("C2", c2From, c2To)
	b.place("R5", nodeN, r5To)
	b.place("R6", r6From, nodeN)
	plus1, minus1, output1 := b.placeOpAmp("U1", Point{14, 8})
	plus2, minus2, output2 := b.placeOpAmp("U2", Point{27, 8})
	nodeB, loop, out := output1.right(1), output2.right(1), output2.right(3)
	riser := plus1.right(-1)
	b.wire(activeIn, activeFork)
	b.wire(upper, dividerFrom)
	b.wire(nodeA, nodeA.level(c2From), c2From)
	b.wire(c1To, minus1)
	b.wire(nodeM, nodeM.level(r2From), r2From)
	b.wire(c2To, nodeB.level(c2To), nodeB.level(plus2), plus2)
	b.wire(r2To, nodeB.level(r2To))
	b.wire(output1, nodeB)
	b.wire(dividerTo, riser.level(dividerTo), riser, plus1)
	b.wire(r6From, r6From.down(1))
	b.wire(nodeN, nodeN.level(minus2), minus2)
	b.wire(r5To, loop.level(r5To), loop)
	b.wire(output2, out)
	b.joints(activeFork, nodeA, nodeM, nodeB.level(r2To), nodeB, dividerTap, nodeN, loop)
	b.ground(r6From.down(1))
	b.terminal("out", out)
}

// The lattice has a gap in each rail for its series arm. The cross arms drop on the left and right.
var (
	upperFrom, upperTo  = Point{10, 13}, Point{16, 13}
	lowerFrom, lowerTo  = Point{10, 1}, Point{16, 1}
	leftTop, leftFoot   = Point{3, 13}, Point{3, 5.5}
	rightTop, rightFoot = Point{21, 13}, Point{21, 5.5}
)

func (b *builder) drawLatticeFrame() {
	in, out, inReturn, outReturn := Point{0, 13}, Point{26, 13}, Point{0, 1}, Point{26, 1}
	leftLanding, rightLanding := Point{7, 1}, Point{19, 1}
	b.place("L1", upperFrom, upperTo)
	b.place("L2", lowerFrom, lowerTo)
	b.wire(in, upperFrom)
	b.wire(upperTo, out)
	b.wire(inReturn, lowerFrom)
	b.wire(lowerTo, outReturn)
	b.wire(leftFoot, upperFrom.level(leftFoot), rightLanding.up(2.5), rightLanding)
	b.wire(rightFoot, upperTo.level(rightFoot), leftLanding.up(2.5), leftLanding)
	b.joints(leftTop, rightTop, leftLanding, rightLanding)
	b.terminal("in", in)
	b.terminal("out", out)
	b.terminal("inn", inReturn)
	b.terminal("outn", outReturn)
}

func (b *builder) drawLatticeFirst() {
	b.drawLatticeFrame()
	b.place("C1", leftTop, leftFoot)
	b.place("C2", rightTop, rightFoot)
}

func (b *builder) drawLatticeSecond() {
	const aside, coil = 3, 4
	b.drawLatticeFrame()
	b.place("C1", upperFrom.up(aside), upperTo.up(aside))
	b.place("C2", lowerFrom.down(aside), lowerTo.down(aside))
	b.place("L3", leftTop, leftTop.down(coil))
	b.place("C3", leftTop.down(coil), leftFoot)
	b.place("L4", rightTop, rightTop.down(coil))
	b.place("C4", rightTop.down(coil), rightFoot)
	for _, upper := range []Point{upperFrom, upperTo} {
		lower := upper.level(lowerFrom)
		b.wire(upper, upper.up(aside))
		b.wire(lower, lower.down(aside))
		b.joints(upper, lower)
	}
}

// drawTee draws the two series inductors, and returns the tap between them.
func (b *builder) drawTee() (tap Point) {
	in, tap, out := Point{0, 9}, Point{9, 9}, Point{18, 9}
	left, right := tap.right(-6), tap.right(6)
	b.place("L1", left, tap)
	b.place("L2", tap, right)
	b.wire(in, left)
	b.wire(right, out)
	b.joints(tap)
	b.terminal("in", in)
	b.terminal("out", out)
	return tap
}

func (b *builder) drawTeeFirst() {
	tap := b.drawTee()
	b.place("C1", tap, tap.down(5))
	b.ground(tap.down(5))
}

func (b *builder) drawBridgedTee(withLegCoil bool) {
	const partLength = 4
	leg := b.drawTee()
	left, right := leg.right(-7), leg.right(7)
	bridgeFrom, bridgeTo := Point{6, 13}, Point{12, 13}
	b.place("C1", bridgeFrom, bridgeTo)
	b.wire(left, left.level(bridgeFrom), bridgeFrom)
	b.wire(right, right.level(bridgeTo), bridgeTo)
	b.joints(left, right)
	if withLegCoil {
		b.place("L3", leg, leg.down(partLength))
		leg = leg.down(partLength)
	}
	b.place("C2", leg, leg.down(partLength))
	b.ground(leg.down(partLength))
}
