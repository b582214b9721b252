package soundfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/hajimehoshi/go-mp3"
)

// decoderDelay is the number of frames by which every MP3 decoder lags.
const decoderDelay = 529

func openMP3(in *bufio.Reader) (*Reader, error) {
	first, _ := in.Peek(256) // a shorter file gives what there is, and fails below
	r := &Reader{Info: Info{Channels: 2}}
	if first[3]>>6 == 3 {
		r.Channels = 1 // the library doubles a mono file
	}
	var skip int64
	skip, r.Frames = gapless(first)
	decoder, err := mp3.NewDecoder(in)
	if err != nil {
		return nil, errUnsupported{"a kind of MP3 that is not built in"}
	}
	r.RateHz = decoder.SampleRate()
	_, _ = io.CopyN(io.Discard, decoder, 4*skip) // an early end shows at the first read
	var stream io.Reader = decoder
	if r.Frames >= 0 {
		stream = io.LimitReader(decoder, 4*r.Frames)
	}
	raw, samples := make([]byte, 4*4096), make([]float64, 0, 2*4096)
	r.next = func() ([]float64, error) {
		n, err := io.ReadFull(stream, raw)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			err = io.EOF
		}
		out := samples
		for at := 0; at < n/4*4; at += 4 / r.Channels {
			out = append(out, float64(int16(binary.LittleEndian.Uint16(raw[at:])))/32768)
		}
		return out, err
	}
	return r, nil
}

// gapless reads the Xing or Info tag that encoders put in a silent first frame. It returns how many
// frames of sound to skip, and how many then make up the original, or −1.
func gapless(first []byte) (skip, frames int64) {
	at := max(bytes.Index(first[:min(len(first), 44)], []byte("Xing")), bytes.Index(first[:min(len(first), 44)], []byte("Info")))
	if at < 0 || len(first) < 256 || first[at+7]&1 == 0 {
		return 0, -1
	}
	perFrame := int64(576) << (first[1] >> 3 & 1)
	frames = perFrame * int64(binary.BigEndian.Uint32(first[at+8:]))
	encoder := first[at+120:]
	if first[at+7]&15 != 15 || !bytes.HasPrefix(encoder, []byte("LAME")) && !bytes.HasPrefix(encoder, []byte("Lav")) {
		return perFrame, frames
	}
	delay, padding := int64(encoder[21])<<4|int64(encoder[22]>>4), int64(encoder[22]&15)<<8|int64(encoder[23])
	return perFrame + delay + decoderDelay, max(0, frames-delay-max(padding, decoderDelay))
}
