package graphfile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/charmap"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
)

const (
	// maxBytes limits the text of a graph, after any decompression.
	maxBytes = 2_000_000_000
	// blindBytes is how much of a gzip is kept before its length is known.
	blindBytes = memory.Small
	// pieceBytes is the step in which a text of unknown length is read.
	pieceBytes = 32 << 20
)

var errTooLong = fmt.Errorf("the text is past the limit of %d GB", maxBytes/1_000_000_000)

// readText returns all of r as UTF-8 with newlines, and whether it was in a
// legacy code page. Holding it whole lets a file be tried as two formats, even
// from a pipe, and fields be cut from it in place.
func readText(r io.Reader, progress func(done, total int) error) (text string, legacy bool, err error) {
	text, err = loader{progress}.load(r)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err // the caller names the file
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return "", false, errors.New("the gzip data is cut short")
	case err != nil:
		return "", false, err
	case strings.TrimSpace(text) == "":
		return "", false, errors.New("the file is empty")
	}
	if !strings.Contains(strings.TrimSpace(text), "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	if legacy = isLegacy(text); legacy {
		if err = memory.Check(3*int64(len(text)), "decoding the text"); err == nil {
			text, err = charmap.Windows1252.NewDecoder().String(text)
		}
	}
	return text, legacy, err
}

// isLegacy reports whether most of the bytes past ASCII are not UTF-8. Where
// most are, the rest is damage, which the names that it touches will report.
func isLegacy(text string) bool {
	if utf8.ValidString(text) {
		return false
	}
	balance := 0
	for _, r := range text {
		if r == utf8.RuneError {
			balance++
		} else if r >= utf8.RuneSelf {
			balance -= utf8.RuneLen(r)
		}
	}
	return balance > 0
}

// loader gets a text into memory, if it is within the limit and there is room.
type loader struct {
	progress func(done, total int) error
}

func (l loader) load(r io.Reader) (string, error) {
	var file *io.SectionReader // nil for a stream
	var size int64
	if f, ok := r.(*os.File); ok {
		info, err := f.Stat()
		if at, errSeek := f.Seek(0, io.SeekCurrent); err == nil && errSeek == nil && info.Mode().IsRegular() {
			size = max(0, info.Size()-at)
			file = io.NewSectionReader(f, at, size)
		}
	}
	if size > maxBytes {
		return "", errTooLong
	}
	in := bufio.NewReader(r)
	head, err := in.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if string(head) != "\x1f\x8b" {
		return l.text(in, size)
	}
	if file == nil {
		packed, err := l.gather(in, 0)
		if err != nil {
			return "", err
		}
		file = io.NewSectionReader(strings.NewReader(packed), 0, int64(len(packed)))
	}
	return l.unpack(file)
}

// unpack measures a large gzip before it keeps any more of it: a few megabytes
// can hold more text than there is memory.
func (l loader) unpack(packed *io.SectionReader) (string, error) {
	zip, err := gzip.NewReader(packed)
	if err != nil {
		return "", err
	}
	start := &io.LimitedReader{R: zip, N: blindBytes}
	if text, err := l.text(start, 0); err != nil || start.N > 0 {
		return text, err
	}
	size, err := l.measure(zip, packed)
	if err != nil {
		return "", err
	}
	if size > maxBytes {
		return "", errTooLong
	}
	if err := zip.Reset(io.NewSectionReader(packed, 0, packed.Size())); err != nil {
		return "", err
	}
	return l.text(zip, size)
}

// measure returns the length of a gzip's text, of which blindBytes are read, or
// any length past the limit. The last four bytes state it, unless the file is cut
// short, is of many members or is past 4 GB, so its start must bear them out.
func (l loader) measure(zip io.Reader, packed *io.SectionReader) (int64, error) {
	var tail [4]byte
	used, _ := packed.Seek(0, io.SeekCurrent)
	_, _ = packed.ReadAt(tail[:], packed.Size()-4)
	stated := int64(binary.LittleEndian.Uint32(tail[:]))
	if projected := blindBytes * packed.Size() / used; math.Abs(float64(stated-projected)) < 0.2*float64(projected) {
		return stated, nil
	}
	size := int64(blindBytes)
	for size <= maxBytes {
		n, err := io.CopyN(io.Discard, zip, pieceBytes)
		if size += n; errors.Is(err, io.EOF) {
			break
		} else if err = cmp.Or(err, l.report(size)); err != nil {
			return 0, err
		}
	}
	return size, nil
}

// text is gather for text, and refuses what is none at its start.
func (l loader) text(r io.Reader, size int64) (string, error) {
	in := bufio.NewReader(textfile.NewReader(r))
	head, err := in.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if strings.ContainsAny(string(head), "\x00\x01\x02\x03\x04") {
		return "", errors.New("this is not text; a spreadsheet must be saved as CSV, and any archive but gzip unpacked")
	}
	return l.gather(in, size)
}

// gather reads all of r, in one piece if it has the expected size.
func (l loader) gather(r io.Reader, size int64) (string, error) {
	const what = "holding the text"
	var pieces []string
	for total, room := int64(0), max(size+1, 1<<16); ; room = min(total, pieceBytes) {
		if err := memory.Check(room, what); err != nil {
			return "", err
		}
		var piece strings.Builder
		piece.Grow(int(room))
		n, err := io.CopyN(&piece, r, room)
		if pieces, total = append(pieces, piece.String()), total+n; total > maxBytes {
			return "", errTooLong
		}
		if errors.Is(err, io.EOF) {
			if err := memory.Check(total, what); err != nil && len(pieces) > 1 {
				return "", err
			}
			return strings.Join(pieces, ""), nil
		}
		if err == nil {
			err = l.report(total)
		}
		if err != nil {
			return "", err
		}
	}
}

func (l loader) report(done int64) error {
	if l.progress == nil {
		return nil
	}
	return l.progress(int(done), 0)
}
