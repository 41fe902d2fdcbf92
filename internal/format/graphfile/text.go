package graphfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// maxBytes limits the text of a graph, after any decompression.
const maxBytes = 2_000_000_000

var errTooLong = fmt.Errorf("the text is past the limit of %d GB", maxBytes/1_000_000_000)

// readText returns all of r as text with newlines. Holding it whole lets a file
// be tried as two formats, even from a pipe, and fields be cut from it in place.
func readText(r io.Reader) (string, error) {
	var text strings.Builder
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxBytes {
				return "", errTooLong
			}
			text.Grow(int(info.Size()))
		}
	}
	r, err := unpack(bufio.NewReader(r))
	if err == nil {
		_, err = io.Copy(&text, io.LimitReader(r, maxBytes+1))
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err // the caller names the file
	}
	switch s := text.String(); {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return "", errors.New("the gzip data is cut short")
	case err != nil:
		return "", err
	case len(s) > maxBytes:
		return "", errTooLong
	case strings.TrimSpace(s) == "":
		return "", errors.New("the file is empty")
	case !strings.Contains(s, "\n"):
		return strings.ReplaceAll(s, "\r", "\n"), nil
	default:
		return s, nil
	}
}

// unpack returns the text in r, and refuses what is not text at its start.
func unpack(in *bufio.Reader) (io.Reader, error) {
	var r io.Reader = in
	head, err := in.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(head) == "\x1f\x8b" {
		if r, err = gzip.NewReader(in); err != nil {
			return nil, err
		}
	}
	text := bufio.NewReader(textfile.NewReader(r))
	if head, err = text.Peek(512); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if strings.ContainsAny(string(head), "\x00\x01\x02\x03\x04") {
		return nil, errors.New("this is not text; a spreadsheet must be saved as CSV, and any archive but gzip unpacked")
	}
	return text, nil
}
