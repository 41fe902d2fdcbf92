package scenario

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"strings"

	"github.com/kerf-cut/kerf/internal/files/textfile"
)

const maxBytes = 1000 << 20

// name is a node's name, written as a string or a number.
type name string

func (n *name) UnmarshalJSON(text []byte) error {
	var number json.Number
	if text[0] != '"' && json.Unmarshal(text, &number) == nil {
		*n = name(number)
		return nil
	}
	if json.Unmarshal(text, (*string)(n)) != nil {
		return fmt.Errorf("a node's name must be a string or a number, not %.40s", text)
	}
	*n = name(strings.TrimSpace(string(*n)))
	return nil
}

// decode also returns the first field that it does not know, in quotes: a
// slip such as "drfit" would otherwise pass for a drift of 0.
func decode(r io.Reader, encoding textfile.Encoding) (doc *document, unknown string, err error) {
	text, err := encoding.ReadAll(r, maxBytes)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err // the caller names the file
	}
	switch {
	case err != nil:
		return nil, "", err
	case len(bytes.TrimSpace(text)) == 0:
		return nil, "", errors.New("the file is empty")
	}
	doc = &document{}
	strict := json.NewDecoder(bytes.NewReader(text))
	strict.DisallowUnknownFields()
	if err = strict.Decode(doc); err == nil && len(bytes.TrimSpace(text[strict.InputOffset():])) == 0 {
		return doc, "", nil
	}
	if err != nil {
		unknown = strings.TrimPrefix(err.Error(), "json: unknown field ")
	}
	doc = &document{}
	if err := json.Unmarshal(text, doc); err != nil {
		return nil, "", explain(err, text)
	}
	return doc, unknown, nil
}

// explain restates an error of encoding/json with a line and without Go's types.
func explain(err error, text []byte) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:max(offset-1, 0)], []byte("\n")) }
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", line(e.Offset), err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		want := map[reflect.Kind]string{
			reflect.Float64: "a finite number", reflect.Bool: "true or false", reflect.String: "a string",
			reflect.Slice: "a list", reflect.Struct: "an object",
		}[e.Type.Kind()]
		what := "the scenario"
		if e.Field != "" {
			what = fmt.Sprintf("%q", e.Field)
		}
		return fmt.Errorf("line %d: %s must be %s, not this %s", line(e.Offset), what, want, e.Value)
	}
	return err
}
