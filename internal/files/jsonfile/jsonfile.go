// Package jsonfile reads JSON as other people's scripts write it, and words its
// faults for users.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Decode is json.Unmarshal with errors that a user can act on.
func Decode[T any](text []byte, into *T) error {
	return explain(text, json.Unmarshal(text, into))
}

// explain words a decoding error without Go's type names, and adds its line.
func explain(text []byte, err error) error {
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

// Encode writes a file, on one line if indent is "". It leaves <, > and & as they are.
func Encode[T any](w io.Writer, file T, indent string) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", indent)
	return enc.Encode(file)
}
