// Package textfile reads text as editors and spreadsheets save it: in UTF-8, in
// UTF-16 with its byte-order mark, or in an encoding that the user or the file names.
package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Encoding is that of text with no byte-order mark. The zero value is UTF-8.
type Encoding struct{ name string }

// UnmarshalText takes a name of the WHATWG standard, such as gbk or windows-1252.
func (e *Encoding) UnmarshalText(name []byte) error {
	if _, err := htmlindex.Get(string(name)); err != nil {
		return fmt.Errorf("unknown encoding %q: try windows-1252, gbk, shift_jis, euc-kr or utf-16le", name)
	}
	e.name = string(name)
	return nil
}

func (e Encoding) String() string { return cmp.Or(e.name, "UTF-8") }

// xmlCharset leaves out the UTF encodings: a declaration that reads as ASCII is in no UTF-16.
var xmlCharset = regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^uU"'][^"']*)`)

// NewReader returns r as UTF-8 without a byte-order mark. What it gives is yet to pass [Encoding.Check].
func (e Encoding) NewReader(r io.Reader) io.Reader {
	in := bufio.NewReaderSize(r, 16<<10)
	head, err := in.Peek(128)
	if err != nil && !errors.Is(err, io.EOF) {
		return failingReader{err} // Peek has taken it, and r need not give it twice
	}
	if m := xmlCharset.FindSubmatch(head); m != nil && e.name == "" {
		e.name = string(m[1])
	}
	var decoder transform.Transformer = transform.Nop
	if named, err := htmlindex.Get(e.name); err == nil {
		decoder = named.NewDecoder()
	}
	return transform.NewReader(in, unicode.BOMOverride(decoder))
}

// Check returns an error with the first line of a reader's text that was in another encoding.
func (e Encoding) Check(text string) error {
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") && (e.name == "" || !strings.Contains(text, "\ufffd")) {
		return nil
	}
	line := 1 + strings.Count(text[:strings.IndexAny(text, "\x00\ufffd")], "\n")
	return fmt.Errorf("line %d is not in the encoding %s: save the file as UTF-8, or name its own with --encoding, such as windows-1252 or gbk", line, e)
}

// ReadAll returns the text of r, which may have limit bytes. A file past that is
// refused unread. Text that fails [Encoding.Check] is returned with the error.
func (e Encoding) ReadAll(r io.Reader, limit int64) ([]byte, error) {
	errTooLong := fmt.Errorf("the file is past the limit of %d MB", limit>>20)
	var text bytes.Buffer
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Size() > limit {
			return nil, errTooLong
		} else if err == nil {
			text.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if n, err := text.ReadFrom(io.LimitReader(e.NewReader(r), limit+1)); err != nil {
		return nil, err
	} else if n > limit {
		return nil, errTooLong
	}
	return text.Bytes(), e.Check(unsafe.String(unsafe.SliceData(text.Bytes()), text.Len()))
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
