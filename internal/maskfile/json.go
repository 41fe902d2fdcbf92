package maskfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/textfile"
)

// maxText is the size of the largest annotation file, in bytes.
const maxText = 1 << 30

var errNotMask = errors.New("not a mask: Kerf reads mask pictures, labelme JSON and COCO JSON")

func loadJSON(path string, o Options) (*Mask, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	m, err := parseJSON(text, o)
	if err == nil && m.Picture != "" && !filepath.IsAbs(m.Picture) {
		m.Picture = filepath.Join(filepath.Dir(path), m.Picture)
	}
	return m, err
}

func readText(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > maxText {
		return nil, fmt.Errorf("the file is too large: the limit is %d GiB", maxText>>30)
	}
	return io.ReadAll(io.LimitReader(textfile.NewReader(bufio.NewReader(f)), maxText))
}

// parseJSON tells labelme from COCO by their keys.
func parseJSON(text []byte, o Options) (*Mask, error) {
	start := bytes.TrimSpace(text)
	switch {
	case len(start) == 0 || start[0] != '{' && start[0] != '[':
		return nil, errNotMask
	case o.GrabCut:
		return nil, errors.New("a GrabCut mask is a picture, but this is JSON")
	case !utf8.Valid(text):
		return nil, errors.New("the text is not UTF-8: save the file again as UTF-8")
	}
	var file struct {
		labelmeFile
		cocoFile
	}
	if start[0] == '[' {
		if err := json.Unmarshal(text, &file.Annotations); err != nil {
			return nil, explainJSON(text, err)
		}
		file.listImages()
		return file.cocoFile.mask(o)
	}
	switch err := json.Unmarshal(text, &file); {
	case err != nil:
		return nil, explainJSON(text, err)
	case file.Shapes != nil:
		return file.labelmeFile.mask(o)
	case file.Annotations != nil:
		return file.cocoFile.mask(o)
	}
	return nil, errors.New(`not a mask: the JSON has neither labelme's "shapes" nor COCO's "annotations"`)
}

// explainJSON words a decoding error without Go's type names, and adds its line.
func explainJSON(text []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n")) }
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: broken JSON: %w", line(e.Offset), err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: unexpected %s in %q", line(e.Offset), e.Value, e.Field[strings.LastIndex(e.Field, ".")+1:])
	}
	return err
}

// localPath reads a path that may have been written on Windows.
func localPath(written string) string {
	return filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
}

func encodeJSON[T any](w io.Writer, file T, indent string) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", indent)
	return enc.Encode(file)
}
