package soundfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
)

// mp3Header is the first four bytes of a frame of MPEG Layer III (ISO 11172-3 and 13818-3).
type mp3Header uint32

const (
	mp3HeaderBytes = 4
	maxFrameBytes  = 1441
	mpeg1          = 3 // the other versions are 2 for MPEG-2, and 0 for MPEG-2.5
)

func headerAt(data []byte) (h mp3Header, valid bool) {
	if len(data) < mp3HeaderBytes {
		return 0, false
	}
	const sync, layer3 = 0x7ff, 1
	h = mp3Header(binary.BigEndian.Uint32(data))
	return h, h>>21 == sync && h.version() != 1 && h>>17&3 == layer3 && h.kilobits() > 0 && h>>10&3 != 3
}

func (h mp3Header) version() int  { return int(h >> 19 & 3) }
func (h mp3Header) channels() int { return [4]int{2, 2, 2, 1}[h>>6&3] }
func (h mp3Header) rateHz() int {
	return [4]int{44100, 48000, 32000}[h>>10&3] / [4]int{4, 1, 2, 1}[h.version()]
}

func (h mp3Header) intensityStereo() bool {
	const jointStereo = 1
	return h>>6&3 == jointStereo && h>>4&1 == 1
}

func (h mp3Header) kilobits() int {
	if h.version() == mpeg1 {
		return [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}[h>>12&15]
	}
	return [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}[h>>12&15]
}

func (h mp3Header) samples() int64 {
	if h.version() == mpeg1 {
		return 1152
	}
	return 576
}

func (h mp3Header) size() int {
	padding := int(h >> 9 & 1)
	return int(h.samples())/8*1000*h.kilobits()/h.rateHz() + padding
}

// sideInfo gives the bounds, within a frame, of the part that says how to decode the rest.
func (h mp3Header) sideInfo() (from, to int) {
	from = mp3HeaderBytes
	if hasChecksum := h>>16&1 == 0; hasChecksum {
		from += 2
	}
	if h.version() == mpeg1 {
		return from, from + [3]int{1: 17, 2: 32}[h.channels()]
	}
	return from, from + [3]int{1: 9, 2: 17}[h.channels()]
}

// mp3Frames gives a file's frames, without the tags that stand before, between and after them.
type mp3Frames struct {
	in      *bufio.Reader
	started bool
}

func newMP3Frames(file *io.SectionReader) *mp3Frames {
	return &mp3Frames{in: bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 1<<16)}
}

// next returns a frame, which is valid until it is called again.
func (f *mp3Frames) next() (mp3Header, []byte, error) {
	h, err := f.seek()
	if err != nil {
		return 0, nil, err
	}
	f.started = true
	frame, err := f.in.Peek(h.size())
	if err != nil {
		return 0, nil, fmt.Errorf("%w: it ends within a frame", ErrTruncated)
	}
	_, _ = f.in.Discard(len(frame)) // they are in the buffer
	return h, frame, nil
}

// seek moves to the next frame. What it passes over must be tags or zeros, unless no sound follows,
// or it is the end of a frame that the file was cut from.
func (f *mp3Frames) seek() (mp3Header, error) {
	const id3v1Bytes, apeHeaderBytes, apeIsHeader = 128, 32, 0x20
	junk, lost := 0, false
	for {
		data, err := f.in.Peek(4 * maxFrameBytes)
		h, valid := headerAt(data)
		skip := 1
		switch {
		case len(data) == 0:
			return 0, err
		case !f.started && junk > maxFrameBytes:
			return 0, errUnsupported{unknownFormat}
		case valid && (junk == 0 && (f.started || startsRun(data, 2)) || startsRun(data, 3)):
			if lost {
				return 0, fmt.Errorf("the file is damaged: %d bytes between its frames are not sound", junk)
			}
			return h, nil
		case id3Size(data) > 0 && junk == 0:
			skip = int(id3Size(data))
		case bytes.HasPrefix(data, []byte("TAG")) && junk == 0:
			skip = id3v1Bytes
		case bytes.HasPrefix(data, []byte("APETAGEX")) && len(data) >= apeHeaderBytes:
			skip, junk, lost = apeHeaderBytes, 0, false // a footer owns what came before it
			if data[23]&apeIsHeader != 0 {
				skip += int(min(binary.LittleEndian.Uint32(data[12:]), 1<<30))
			}
		case bytes.HasPrefix(data, []byte("LYRICS200")):
			skip, junk, lost = len("LYRICS200"), 0, false
		case data[0] != 0 || junk > 0:
			junk++
			lost = f.started
		}
		_, _ = f.in.Discard(skip) // an early end shows at the next Peek
	}
}

// startsRun tells frames from bytes that only look like one: each must lead to the next, or to the end.
func startsRun(data []byte, count int) bool {
	first, _ := headerAt(data)
	for i := range count {
		h, valid := headerAt(data)
		if !valid || h.rateHz() != first.rateHz() {
			return i > 0 && (len(data) == 0 || isTag(data))
		}
		if len(data) < h.size() {
			return i > 0
		}
		data = data[h.size():]
	}
	return true
}

// xingTag is what encoders write in a first frame that holds no sound.
type xingTag struct {
	frames         int64 // −1 when it is not given
	delay, padding int64 // the samples that the encoder added, or −1
}

func readXing(h mp3Header, frame []byte) (tag xingTag, found bool) {
	tag = xingTag{-1, -1, -1}
	from, to := h.sideInfo()
	at := to - from + mp3HeaderBytes // as if there were no checksum
	if len(frame) < at+16 {
		return tag, false
	}
	if len(frame) >= 54 && string(frame[36:40]) == "VBRI" { // Fraunhofer's
		return tag, true
	}
	if name := string(frame[at : at+4]); name != "Xing" && name != "Info" {
		return tag, false
	}
	const hasFrames, hasAll, encoderAt, delayAt = 1, 15, 120, 21
	flags := frame[at+7]
	if flags&hasFrames != 0 {
		tag.frames = int64(binary.BigEndian.Uint32(frame[at+8:]))
	}
	encoder := frame[min(at+encoderAt, len(frame)):]
	known := bytes.HasPrefix(encoder, []byte("LAME")) || bytes.HasPrefix(encoder, []byte("Lav"))
	if flags&hasAll == hasAll && known && len(encoder) >= delayAt+3 {
		both := encoder[delayAt:]
		tag.delay = int64(both[0])<<4 | int64(both[1]>>4)
		tag.padding = int64(both[1]&15)<<8 | int64(both[2])
	}
	return tag, true
}
