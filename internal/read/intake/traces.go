package intake

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"

	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/sound/soundfile"
	"apzexplorer/internal/text"
)

// Traces counts the different measurements in the file, among which [parse.Options.Channel] chooses.
// It is 1 for an ordinary file, for identical channels, when the columns are named, and when the file cannot be read.
func (f File) Traces(ctx context.Context) int {
	if f.IsSound() {
		return f.differentChannels(ctx)
	}
	source, err := text.Borrow(f.Data)
	if err != nil || f.Options.Columns != "" {
		return 1
	}
	return measured.Traces(source)
}

// differentChannels compares a hash of each channel, so that it need not hold the samples. Silence does not count.
func (f File) differentChannels(ctx context.Context) int {
	file, err := soundfile.OpenStream(ctx, bytes.NewReader(f.Data))
	if err != nil {
		return 1
	}
	defer file.Close()
	hashes := make([]uint64, file.Channels)
	block := make([]float64, 1024*file.Channels)
	for total := 0; !errors.Is(err, io.EOF); {
		if err != nil || ctx.Err() != nil || total > measured.MaxImpulseSamples {
			return 1
		}
		var frames int
		frames, err = file.Read(block)
		for i, v := range block[:frames*file.Channels] {
			if v != 0 {
				const multiplier = 0x9e3779b97f4a7c15 // odd, with its bits well mixed
				hash := (hashes[i%file.Channels] ^ math.Float64bits(v) + uint64(total+i/file.Channels)) * multiplier
				hashes[i%file.Channels] = hash ^ hash>>32
			}
		}
		total += frames
	}
	different := map[uint64]bool{}
	for _, hash := range hashes {
		if hash != 0 {
			different[hash] = true
		}
	}
	return max(1, len(different))
}
