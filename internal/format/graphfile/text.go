package graphfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/graphfile/memory"
)

// maxBytes limits the text of a graph, after any decompression.
const maxBytes = 2_000_000_000

var errTooLong = fmt.Errorf("the text is past the limit of %d GB", maxBytes/1_000_000_000)

// readText returns all of r as UTF-8 with newlines. Holding it whole lets a file be
// tried as two formats, even from a pipe, and fields be cut from it in place.
func readText(r io.Reader, encoding textfile.Encoding) (string, error) {
	text, err := load(r, encoding)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err // the caller names the file
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return "", errors.New("the gzip data is cut short")
	case err != nil:
		return "", err
	case strings.TrimSpace(text) == "":
		return "", errors.New("the file is empty")
	}
	if !strings.Contains(strings.TrimSpace(text), "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	return text, encoding.Check(text)
}

// load takes a file or a stream, which may be gzipped.
func load(r io.Reader, encoding textfile.Encoding) (string, error) {
	var size int64
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	in := bufio.NewReader(r)
	if head, _ := in.Peek(2); string(head) == "\x1f\x8b" {
		packed, err := gather(in, size)
		if err != nil {
			return "", err
		}
		// A few megabytes can hold more text than there is memory, so it is first only counted.
		zip, err := gzip.NewReader(strings.NewReader(packed))
		if err == nil {
			size, err = io.Copy(io.Discard, io.LimitReader(zip, maxBytes+1))
		}
		if err != nil {
			return "", err
		}
		_ = zip.Reset(strings.NewReader(packed)) // it was read once
		in = bufio.NewReader(zip)
	}
	in = bufio.NewReader(encoding.NewReader(in))
	if head, _ := in.Peek(512); strings.ContainsAny(string(head), "\x00\x01\x02\x03\x04") {
		return "", errors.New("this is not text; a spreadsheet must be saved as CSV, any archive but gzip unpacked, and UTF-16 with no mark named by --encoding")
	}
	return gather(in, size)
}

// gather reads all of r, which is expected to have that size.
func gather(r io.Reader, size int64) (string, error) {
	if size > maxBytes {
		return "", errTooLong
	} else if err := memory.Check(size, "holding the text"); err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(size))
	n, err := io.Copy(&text, io.LimitReader(r, maxBytes+1))
	if n > maxBytes {
		return "", errTooLong
	}
	return text.String(), err
}
