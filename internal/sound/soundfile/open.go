package soundfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
)

// errUnsupported means that we have no decoder for a file, so that ffmpeg must read it.
type errUnsupported struct{ format string }

func (e errUnsupported) Error() string { return e.format }

// Open opens a file, or standard input for "-", and tells its format by content. Errors do not repeat the path.
func Open(ctx context.Context, path string) (*Reader, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		file, err = os.Open(path)
		if err != nil {
			return nil, errors.Unwrap(err)
		}
	}
	r, err := openFile(ctx, file, path)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	r.closers = append(r.closers, func() { _ = file.Close() })
	return r, nil
}

func openFile(ctx context.Context, file *os.File, path string) (*Reader, error) {
	stat, err := file.Stat()
	if err == nil && stat.Mode().IsRegular() && path != "-" {
		return decode(ctx, io.NewSectionReader(file, 0, stat.Size()), path)
	}
	return OpenStream(ctx, file)
}

// OpenStream is [Open] for what can be read only once. A plain WAV streams. Anything else goes to disk first.
func OpenStream(ctx context.Context, file io.Reader) (*Reader, error) {
	var seen bytes.Buffer
	in := &struct{ io.Reader }{io.TeeReader(file, &seen)}
	r, err := openWAV(in, -1)
	if err != nil {
		return spool(ctx, io.MultiReader(&seen, file))
	}
	in.Reader = file // the header has been accepted, so nothing more need be kept
	return r, nil
}

// spool copies a stream to a temporary file, and opens that.
func spool(ctx context.Context, stream io.Reader) (*Reader, error) {
	file, err := os.CreateTemp("", "apzexplorer")
	if err != nil {
		return nil, err
	}
	remove := func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}
	stop := context.AfterFunc(ctx, remove) // the copy may be stuck on its pipe
	size, err := io.Copy(file, stream)
	stop()
	var r *Reader
	if err == nil {
		r, err = decode(ctx, io.NewSectionReader(file, 0, size), file.Name())
	}
	if err != nil {
		remove()
		return nil, err
	}
	r.closers = append(r.closers, remove)
	return r, nil
}

// decode picks the reader for a file. path is where ffmpeg finds it.
func decode(ctx context.Context, file *io.SectionReader, path string) (r *Reader, err error) {
	defer recoverDamage(&err)
	start := int64(0)
	for size := id3Size(peek(file, 0, 10)); size > 0; size = id3Size(peek(file, start, 10)) {
		start += size
	}
	file = io.NewSectionReader(file, start, max(0, file.Size()-start))
	head, frames := peek(file, 0, 12), int64(-1)
	switch {
	case len(head) < 12:
		return nil, errors.New("it is empty, or too short to be a sound file")
	case string(head[8:]) == "WAVE":
		r, err = openWAV(file, file.Size())
	case string(head[:4]) == "fLaC":
		r, frames, err = openFLAC(file)
	case string(head[:4]) == "OggS":
		r, err = openOgg(ctx, file)
	case declaredBytes(head) > file.Size()+1:
		err = errShort(file.Size(), declaredBytes(head), "bytes")
	case formatName(head) == unknownFormat:
		r, err = openMP3(ctx, file)
	default:
		err = errUnsupported{formatName(head)}
	}
	var compressed errCompressedWAV
	var unsupported errUnsupported
	switch {
	case errors.As(err, &compressed):
		r, err = openCompressedWAV(ctx, file, compressed)
	case errors.As(err, &unsupported):
		r, err = ffmpeg{format: unsupported.format, path: path, frames: frames}.open(ctx)
	}
	if err != nil {
		return nil, err
	}
	return r, r.validate()
}

// peek returns up to count bytes from a place. A file that cannot be read shows as one that ends.
func peek(file io.ReaderAt, at int64, count int) []byte {
	data := make([]byte, count)
	n, _ := file.ReadAt(data, at)
	return data[:n]
}

// id3Size is the length of the ID3v2 tag that data begins with, or 0. It is given in seven-bit bytes.
func id3Size(data []byte) int64 {
	const headerBytes, footerFlag = 10, 0x10
	if len(data) < headerBytes || string(data[:3]) != "ID3" {
		return 0
	}
	size := headerBytes + int64(data[6])<<21 + int64(data[7])<<14 + int64(data[8])<<7 + int64(data[9])
	if data[5]&footerFlag != 0 {
		size += headerBytes
	}
	return size
}

// declaredBytes is the size that an AIFF or AU file gives itself, or 0. ffmpeg does not notice when these are cut.
func declaredBytes(head []byte) int64 {
	const placeholder = 0x7f000000 // and above, from a program that wrote to a pipe
	first := int64(binary.BigEndian.Uint32(head[4:]))
	second := int64(binary.BigEndian.Uint32(head[8:]))
	switch {
	case string(head[:4]) == "FORM" && first < placeholder:
		return first // which some writers count from the start, and others from after itself
	case string(head[:4]) == ".snd" && second < placeholder:
		return first + second
	}
	return 0
}

const unknownFormat = "of an unknown format"

func formatName(head []byte) string {
	for mark, name := range map[string]string{
		"FORM": "AIFF", "ftyp": "MP4 (AAC or ALAC)", "caff": "CAF", "wvpk": "WavPack", "RIFF": "AVI or other RIFF",
		"\x1a\x45\xdf\xa3": "Matroska or WebM", "\x30\x26\xb2\x75": "WMA", ".snd": "Sun AU", "riff": "Wave64",
	} {
		if bytes.HasPrefix(head, []byte(mark)) || bytes.HasPrefix(head[4:], []byte(mark)) {
			return name
		}
	}
	return unknownFormat
}
