package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

// Fields is a JSON object whose values are still text, in their order, so that
// a file can be changed in places and stay as it was elsewhere.
type Fields []Field

// Field is a key and its value.
type Field struct {
	Key   string
	Value []byte
}

// Compact checks a file's text, and returns it without white space. The
// functions that split text take only what it returns, or parts of that.
func Compact(text []byte) ([]byte, error) {

	var out bytes.Buffer
	if json.Compact(&out, text) != nil {
		return nil, Decode(text, new(json.RawMessage)) // which finds the line
	}
	if out.Len() < len(text)*3/4 {
		return bytes.Clone(out.Bytes()), nil
	}
	return out.Bytes(), nil
}

// Split returns the fields of an object, which share its memory, or nil for any other value.
func Split(object []byte) Fields {
	parts := pieces(object, '{')
	var f Fields
	for ; len(parts) >= 2; parts = parts[2:] {
		f = append(f, Field{unquote(parts[0]), parts[1]})
	}
	return f
}

// Elements returns those of an array, which share its memory, or nil for any other value.
func Elements(array []byte) [][]byte { return pieces(array, '[') }

// pieces returns the keys and values within an object or an array.
func pieces(text []byte, open byte) (parts [][]byte) {
	if len(text) <= 2 || text[0] != open {
		return nil
	}
	d := jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	for _, err := d.ReadToken(); err == nil; {
		var part jsontext.Value
		if part, err = d.ReadValue(); err == nil {
			parts = append(parts, slices.Clip(text[int(d.InputOffset())-len(part):d.InputOffset()]))
		}
	}
	return parts
}

func unquote(quoted []byte) (s string) {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return string(quoted[1 : len(quoted)-1])
	}
	_ = json.Unmarshal(quoted, &s) // it is a valid string
	return s
}

// Get returns the value of a key, or nil if it is absent or null. As in other
// readers, the last of a repeated key counts.
func (f Fields) Get(key string) []byte {
	for _, field := range slices.Backward(f) {
		if field.Key == key && string(field.Value) == "null" {
			break
		} else if field.Key == key {
			return field.Value
		}
	}
	return nil
}

// Word returns a string's contents, or the text of any other value.
func (f Fields) Word(key string) string {
	value := f.Get(key)
	if len(value) > 0 && value[0] == '"' {
		return unquote(value)
	}
	return string(value)
}

// Read decodes the value of a key, unless it is absent or null. Errors name the key.
func Read[T any](f Fields, key string, into *T) error {
	value := f.Get(key)
	if value == nil {
		return nil
	}
	err := json.Unmarshal(value, into)
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("unexpected %s in %q", e.Value, key)
	} else if err != nil {
		return fmt.Errorf("%q: %w", key, err)
	}
	return nil
}

// HasOther reports whether a key that is not listed has a value that says something.
func (f Fields) HasOther(keys ...string) bool {
	return slices.ContainsFunc(f, func(field Field) bool {
		switch string(field.Value) {
		case "null", `""`, "{}", "[]", "false", "0":
			return false
		}
		return !slices.Contains(keys, field.Key) && !strings.HasPrefix(field.Key, "kerf_")
	})
}

// Set replaces the value of a key in its place, or appends it. A nil value deletes it.
func (f *Fields) Set(key string, value []byte) {
	at := slices.IndexFunc(*f, func(field Field) bool { return field.Key == key })
	*f = slices.DeleteFunc(*f, func(field Field) bool { return field.Key == key })
	if at < 0 {
		at = len(*f)
	}
	if value != nil {
		*f = slices.Insert(*f, at, Field{key, value})
	}
}

// Default sets a key that is absent or null.
func (f *Fields) Default(key string, value []byte) {
	if f.Get(key) == nil {
		f.Set(key, value)
	}
}

// Text returns the object as JSON.
func (f Fields) Text() []byte {
	text := []byte{'{'}
	for i, field := range f {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(append(text, Value(field.Key)...), ':'), field.Value...)
	}
	return append(text, '}')
}

// Array returns the elements as JSON.
func Array(elements [][]byte) []byte {
	return slices.Concat([]byte{'['}, bytes.Join(elements, []byte{','}), []byte{']'})
}

// Value returns v as JSON, or null if JSON cannot hold it.
func Value[T any](v T) []byte {
	var text bytes.Buffer
	if Encode(&text, v, "") != nil {
		return []byte("null")
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}

// ASCII escapes all other characters in JSON text, which then reads the same in
// any code page.
func ASCII(text []byte) []byte {
	first := slices.IndexFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
	if first < 0 {
		return text
	}
	out := append(make([]byte, 0, len(text)+len(text)/16), text[:first]...)
	for _, r := range string(text[first:]) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = append(append(out, `\u`...), strconv.FormatUint(1<<16|uint64(unit), 16)[1:]...)
		}
	}
	return out
}
