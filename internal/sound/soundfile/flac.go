package soundfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/mewkiz/flac"
	"github.com/mewkiz/flac/meta"
)

// flacMasks gives the loudspeaker positions that FLAC assigns to each number of channels (RFC 9639), as WAV
// writes them.
var flacMasks = map[int]uint32{3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f}

// openFLAC also returns the length that the header promises, for a file that must go to ffmpeg.
func openFLAC(file *io.SectionReader) (*Reader, int64, error) {
	quietenFLAC()
	in := bufio.NewReaderSize(file, 1<<16) // which the library takes as its own buffer
	stream, err := flac.New(in)
	if ended(err) {
		return nil, 0, errNoSound
	} else if err != nil {
		return nil, 0, fmt.Errorf("its FLAC header is damaged: %w", err)
	}
	header := stream.Info
	r := &Reader{Info: Info{
		RateHz: int(header.SampleRate), Channels: int(header.NChannels), Frames: int64(header.NSamples),
	}}
	if !slices.Contains([]uint8{8, 12, 16, 20, 24}, header.BitsPerSample) {
		return nil, r.Frames, errUnsupported{fmt.Sprintf("a %d-bit FLAC", header.BitsPerSample)}
	}
	if r.Frames == 0 {
		r.Frames = -1
	}
	r.ChannelMask = flacMask(file, r.Channels)
	scale, decoded := math.Ldexp(1, 1-int(header.BitsPerSample)), int64(0)
	var samples []float64
	r.next = func([]float64) ([]float64, error) {
		ahead, _ := in.Peek(4)
		isFrame := len(ahead) >= 2 && ahead[0] == 0xff && ahead[1]&0xfe == 0xf8
		mayEnd := decoded >= r.Frames && (r.Frames >= 0 || len(ahead) == 0 || isTag(ahead))
		if !isFrame && mayEnd {
			if contains(in, "fLaC\x00\x00\x00\x22") {
				return nil, errors.New("it is several FLAC files joined end to end; render each one")
			}
			return nil, io.EOF
		}
		frame, err := stream.ParseNext()
		if err != nil {
			return nil, err
		}
		if len(frame.Subframes) != r.Channels || frame.BitsPerSample != header.BitsPerSample {
			return nil, errors.New("the number of channels or of bits changes")
		}
		samples, decoded = samples[:0], decoded+int64(frame.BlockSize)
		for i := range int(frame.BlockSize) {
			for _, channel := range frame.Subframes {
				samples = append(samples, float64(channel.Samples[i])*scale)
			}
		}
		return samples, nil
	}
	return r, r.Frames, nil
}

func isTag(data []byte) bool {
	return bytes.HasPrefix(data, []byte("TAG")) || bytes.HasPrefix(data, []byte("ID3")) ||
		bytes.HasPrefix(data, []byte("APET"))
}

// flacMask is the layout that a comment gives, or else the usual one.
func flacMask(file *io.SectionReader, channels int) uint32 {
	const blockHeaderBytes, key = 4, "WAVEFORMATEXTENSIBLE_CHANNEL_MASK="
	for at, last := int64(len("fLaC")), false; !last; {
		block, err := meta.New(io.NewSectionReader(file, at, blockHeaderBytes))
		if err != nil {
			break
		}
		at += blockHeaderBytes
		if block.Type == meta.TypeVorbisComment {
			// We search the block, since the library would allocate whatever a damaged one asks for.
			// The four bytes before a comment are its length.
			body := peek(file, at, int(block.Length))
			if found := bytes.Index(body, []byte(key)); found >= 4 {
				comment := string(peek(bytes.NewReader(body), int64(found), int(body[found-4])))
				if mask, err := strconv.ParseUint(strings.TrimPrefix(comment, key), 0, 32); err == nil {
					return uint32(mask)
				}
			}
		}
		at, last = at+block.Length, block.IsLast
	}
	return flacMasks[channels]
}

// quietenFLAC drops the line that the library logs for every frame at 24 and 176.4 kHz. It has no switch.
var quietenFLAC = sync.OnceFunc(func() { log.SetOutput(flacLogFilter{log.Writer()}) })

type flacLogFilter struct{ io.Writer }

func (f flacLogFilter) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("The flac library test cases")) {
		return len(line), nil
	}
	return f.Writer.Write(line)
}
