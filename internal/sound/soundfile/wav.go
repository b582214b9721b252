package soundfile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"apzexplorer/internal/sound/wav"
)

// wavHeader is what precedes the sound.
type wavHeader struct {
	Info
	order      binary.ByteOrder
	tag, width int   // width is in bytes per sample
	blockBytes int64 // a frame, or in a compressed file the unit that is decoded
	dataAt     int64
	dataBytes  int64 // −1 when it is a placeholder
}

var errNoSound = fmt.Errorf("%w: it ends before the sound begins", ErrTruncated)

// openWAV streams the plain encodings. size is the stream's length in bytes, or −1.
func openWAV(stream io.Reader, size int64) (*Reader, error) {
	h, err := readWAVHeader(stream, size)
	if ended(err) {
		return nil, errNoSound
	} else if err != nil {
		return nil, err
	}
	decode := sampleDecoder(h.tag, h.width, h.order)
	if decode == nil {
		return nil, errCompressedWAV{h}
	}
	in, frameBytes := stream, h.width*h.Channels
	h.Frames = -1
	if h.dataBytes >= 0 {
		h.Frames = h.dataBytes / int64(frameBytes)
		in = io.LimitReader(stream, h.dataBytes)
	}
	mostFrames := max(1, 1<<17/frameBytes)
	raw, spare := make([]byte, mostFrames*frameBytes), []float64(nil)
	return &Reader{Info: h.Info, next: func(room []float64) ([]float64, error) {
		if len(room)/h.Channels < min(mostFrames, 1024) { // too little for a read of its own
			spare = slices.Grow(spare[:0], mostFrames*h.Channels)
			room = spare[:mostFrames*h.Channels]
		}
		n, err := io.ReadFull(in, raw[:min(mostFrames, len(room)/h.Channels)*frameBytes])
		switch {
		case ended(err) && h.Frames >= 0:
			err = checkAfterData(stream)
		case ended(err) && n%frameBytes <= frameBytes%2: // a pad byte may follow
			err = io.EOF
		}
		out := room[:n/frameBytes*h.Channels]
		decode(out, raw)
		return out, err
	}}, nil
}

// checkAfterData returns io.EOF unless there is sound past the length that the header gives.
// A recorder that crashed leaves that, as do files joined end to end, and a size that wrapped at 4 GiB.
func checkAfterData(stream io.Reader) error {
	const slack = 1024 // less than this is some program's padding
	in := bufio.NewReader(stream)
	for {
		b, err := in.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			_ = in.UnreadByte() // it has just been read
			break
		}
	}
	rest, _ := in.Peek(slack)
	if len(rest) < slack || startsChunk(rest) || startsChunk(rest[1:]) && !bytes.HasPrefix(rest, []byte("RIFF")) {
		return io.EOF
	}
	return errors.New("more sound follows than its header says, so it was not closed properly or is several files " +
		"joined; sox --ignore-length IN OUT.wav copies all of it")
}

// startsChunk reports whether data begins with a tag, or with a chunk's name and a length that metadata could have.
func startsChunk(data []byte) bool {
	if bytes.HasPrefix(data, []byte("ID3")) || bytes.HasPrefix(data, []byte("APETAGEX")) {
		return true
	}
	isText := !bytes.ContainsFunc(data[:4], func(r rune) bool { return r < ' ' || r > '~' })
	return isText && string(data[:4]) != "RIFF" && (data[7] < 2 || data[4] < 2)
}

// errCompressedWAV means that ffmpeg must decode a WAV's samples.
type errCompressedWAV struct{ wavHeader }

func (e errCompressedWAV) Error() string { return fmt.Sprintf("a WAV with encoding %#x", e.tag) }

// openCompressedWAV gives ffmpeg the sound's true length. It would take a placeholder, or a pad byte that was
// counted, for damage.
func openCompressedWAV(ctx context.Context, file *io.SectionReader, e errCompressedWAV) (*Reader, error) {
	length, present := e.dataBytes, file.Size()-e.dataAt
	if length > present+1 {
		return nil, errShort(present, length, "bytes of sound")
	}
	if length < 0 || length > present {
		length = present
	}
	if e.blockBytes > 1 && length%e.blockBytes == 1 {
		length--
	}
	field := make([]byte, 4)
	e.order.PutUint32(field, uint32(min(length, math.MaxUint32)))
	input := io.MultiReader(io.NewSectionReader(file, 0, e.dataAt-4), bytes.NewReader(field),
		io.NewSectionReader(file, e.dataAt, length))
	return ffmpeg{format: e.Error(), input: input}.open(ctx)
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
		at += 8
		if name == "data" {
			if h.Channels == 0 {
				return h, errUnsupported{"a WAV with no format chunk before its sound"}
			}
			h.dataAt, h.dataBytes = at, dataLength(length, longData, at, riffEnd, size)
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
	h.tag, h.Channels = int(h.order.Uint16(body)), int(h.order.Uint16(body[2:]))
	h.RateHz = int(h.order.Uint32(body[4:]))
	if err := h.validate(); err != nil {
		return err
	}
	// Samples of 20 bits, say, fill the top of their bytes, so the size of a frame is what counts.
	frameBytes := int(h.order.Uint16(body[12:]))
	h.blockBytes, h.width = int64(frameBytes), (int(h.order.Uint16(body[14:]))+7)/8
	if frameBytes%h.Channels == 0 {
		h.width = max(h.width, frameBytes/h.Channels)
	}
	if h.tag == wav.TagExtensible {
		h.ChannelMask = h.order.Uint32(body[20:])
		// Writers of RIFX differ on which half of the field holds the tag.
		h.tag = int(h.order.Uint16(body[24:]) | h.order.Uint16(body[26:]))
	}
	return nil
}
