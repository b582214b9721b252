package soundfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// WAV's format tags.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagExtensible = 0xfffe
)

// wavHeader is what precedes the sound.
type wavHeader struct {
	Info
	order      binary.ByteOrder
	tag, width int   // width is in bytes per sample
	dataBytes  int64 // −1 when it is a placeholder
}

func openWAV(in io.Reader, size int64) (*Reader, error) {
	h, err := readWAVHeader(in, size)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, fmt.Errorf("%w: it ends before the sound begins", ErrTruncated)
	} else if err != nil {
		return nil, err
	}
	decode := sampleDecoder(h.tag, h.width, h.order)
	if decode == nil {
		return nil, errUnsupported{fmt.Sprintf("a WAV with encoding %#x and %d bytes a sample", h.tag, h.width)}
	}
	frameBytes := h.width * h.Channels
	if h.Frames = -1; h.dataBytes >= 0 {
		h.Frames = h.dataBytes / int64(frameBytes)
		in = io.LimitReader(in, h.Frames*int64(frameBytes))
	}
	raw := make([]byte, max(1, 1<<16/frameBytes)*frameBytes)
	samples := make([]float64, len(raw)/h.width)
	return &Reader{Info: h.Info, next: func() ([]float64, error) {
		n, err := io.ReadFull(in, raw)
		if errors.Is(err, io.ErrUnexpectedEOF) && n%frameBytes <= frameBytes%2 { // a pad byte may follow
			err = io.EOF
		}
		out := samples[:n/frameBytes*h.Channels]
		decode(out, raw)
		return out, err
	}}, nil
}

func readWAVHeader(in io.Reader, size int64) (wavHeader, error) {
	h := wavHeader{order: binary.LittleEndian}
	var head [12]byte
	if _, err := io.ReadFull(in, head[:]); err != nil {
		return h, err
	}
	switch string(head[:4]) {
	case "RIFX":
		h.order = binary.BigEndian
	case "RIFF", "RF64", "BW64":
	default:
		return h, errUnsupported{formatName(head[:])}
	}
	riffEnd, longData := 8+int64(h.order.Uint32(head[4:])), int64(-1)
	for at := int64(12); ; {
		if _, err := io.ReadFull(in, head[:8]); err != nil {
			return h, err
		}
		name, length := string(head[:4]), int64(h.order.Uint32(head[4:]))
		if at += 8; name == "data" {
			if h.Channels == 0 {
				return h, errUnsupported{"a WAV with no format chunk before its sound"}
			}
			h.dataBytes = dataLength(length, longData, at, riffEnd, size)
			return h, nil
		}
		var body [40]byte
		kept := min(length, int64(len(body)))
		if _, err := io.ReadFull(in, body[:kept]); err != nil {
			return h, err
		}
		if _, err := io.CopyN(io.Discard, in, length-kept+length%2); err != nil {
			return h, err
		}
		at += length + length%2
		switch name {
		case "ds64":
			longData = int64(h.order.Uint64(body[8:]) & math.MaxInt64)
		case "fmt ":
			if err := h.readFormat(body[:]); err != nil {
				return h, err
			}
		}
	}
}

// dataLength tells a real length from the placeholders that programs leave when they write to a pipe.
func dataLength(length, longData, at, riffEnd, size int64) int64 {
	placeholder := length >= 0xffff0000 || length >= 0x7fff0000 && length <= 0x80000000
	switch {
	case length == math.MaxUint32 && longData > 0:
		return longData
	case placeholder && (size < 0 || at+length > size || riffEnd != size):
		return -1
	case length == 0 && (riffEnd <= at || riffEnd >= 0x7fff0000):
		return -1
	}
	return length
}

func (h *wavHeader) readFormat(body []byte) error {
	h.tag, h.Channels, h.RateHz = int(h.order.Uint16(body)), int(h.order.Uint16(body[2:])), int(h.order.Uint32(body[4:]))
	if err := h.validate(); err != nil {
		return err
	}
	// Samples of 20 bits, say, fill the top of their bytes, so the size of a frame is what counts.
	frameBytes := int(h.order.Uint16(body[12:]))
	if h.width = (int(h.order.Uint16(body[14:])) + 7) / 8; frameBytes%h.Channels == 0 {
		h.width = max(h.width, frameBytes/h.Channels)
	}
	if h.tag == tagExtensible {
		h.ChannelMask = h.order.Uint32(body[20:])
		h.tag = int(h.order.Uint16(body[24:]) | h.order.Uint16(body[26:])) // writers of RIFX differ on which half holds it
	}
	return nil
}
