package soundfile

// granule is the side information of one channel in half of an MPEG-1 frame.
type granule struct {
	side []byte
	at   int // in bits
}

const granuleBits = 59

func granules(h mp3Header, frame []byte) []granule {
	from, to := h.sideInfo()
	all := make([]granule, 2*h.channels())
	for i := range all {
		all[i] = granule{frame[from:to], 8*(to-from) - granuleBits*(len(all)-i)}
	}
	return all
}

func (g granule) whole() bitField { return bitField{g.side, g.at, granuleBits} }
func (g granule) gain() bitField  { return bitField{g.side, g.at + 21, 8} }

func (g granule) mixedBlocks() bool {
	const switchedShortMixed = 0b1_10_1
	return bitField{g.side, g.at + 33, 4}.get() == switchedShortMixed
}

// bitField is a run of bits, the highest first.
type bitField struct {
	data      []byte
	at, count int
}

func (f bitField) get() (value int) {
	for i := f.at; i < f.at+f.count; i++ {
		value = value<<1 | int(f.data[i/8]>>(7-i%8)&1)
	}
	return value
}

func (f bitField) set(value int) {
	for i := f.at + f.count - 1; i >= f.at; i-- {
		place := 7 - i%8
		f.data[i/8] = f.data[i/8]&^(1<<place) | byte(value&1)<<place
		value >>= 1
	}
}
