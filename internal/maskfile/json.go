package maskfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// maxText is the size of the largest annotation file, in bytes.
const maxText = 1 << 30

var errNotMask = errors.New("not a mask: it is no picture, and does not begin with { or [ as labelme and COCO JSON do")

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
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular(): // it was used up in looking for a picture
		return nil, errors.New("only a picture can be read from a pipe: save this as a file first")
	case info.Size() > maxText:
		return nil, fmt.Errorf("the file is too large: the limit is %d GiB", maxText>>30)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(textfile.NewReader(f))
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
		err = fmt.Errorf("unexpected %s in %q", e.Value, e.Field[strings.LastIndex(e.Field, ".")+1:])
		if e.Offset > 0 {
			return fmt.Errorf("line %d: %w", line(e.Offset), err)
		}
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
