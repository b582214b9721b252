package soundfile

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
)

func openOgg(ctx context.Context, file *io.SectionReader) (*Reader, error) {
	links, end := oggLinks(file)
	return ffmpeg{format: "Ogg (Vorbis or Opus)", demuxer: "ogg"}.openChain(ctx, links, end)
}

// oggLinks walks the pages (RFC 3533), and splits them where new streams begin. end is io.EOF,
// or says what is wrong after the last whole page. The flag that ends a stream is not asked for: voice
// recorders leave it out.
func oggLinks(file *io.SectionReader) (links []io.Reader, end error) {
	const headerBytes, maxHeaderBytes, beginsStream = 27, 27 + 255, 0x2
	in := bufio.NewReader(io.NewSectionReader(file, 0, file.Size()))
	start, at, beginning := int64(0), int64(0), true
	end = io.EOF
	for at < file.Size() {
		page, _ := in.Peek(maxHeaderBytes)
		if !bytes.HasPrefix(page, []byte("OggS")[:min(4, len(page))]) {
			if contains(in, "OggS") {
				end = fmt.Errorf("the file is damaged at byte %d", at)
			}
			break
		}
		size := file.Size() + 1
		if len(page) >= headerBytes && len(page) >= headerBytes+int(page[headerBytes-1]) {
			segments := page[headerBytes:][:page[headerBytes-1]]
			size = headerBytes + int64(len(segments))
			for _, segment := range segments {
				size += int64(segment)
			}
		}
		if at+size > file.Size() {
			end = fmt.Errorf("%w: it ends within a page", ErrTruncated)
			break
		}
		begins := page[5]&beginsStream != 0
		if begins && !beginning {
			links = append(links, io.NewSectionReader(file, start, at-start))
			start = at
		}
		beginning = begins
		at += size
		_, _ = in.Discard(int(size)) // a failure shows at the next page
	}
	return append(links, io.NewSectionReader(file, start, at-start)), end
}

// contains reports whether the rest of a stream holds a mark.
func contains(in *bufio.Reader, mark string) bool {
	for {
		data, err := in.Peek(in.Size())
		found := bytes.Contains(data, []byte(mark))
		if found || err != nil {
			return found
		}
		_, _ = in.Discard(len(data) - len(mark)) // they are in the buffer
	}
}
