// Package jsonfile reads JSON as other people's scripts write it, and words its
// faults for users.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
)

// Decode is json.Unmarshal with errors that a user can act on.
func Decode[T any](text []byte, into *T) error {
	return explain(text, json.Unmarshal(text, into))
}

// Object is a JSON object that was decoded as several structs at once.
type Object struct {
	union reflect.Value        // a struct with the fields of them all
	first map[reflect.Type]int // where the fields of each begin in it
}

// DecodeObject reads text in one pass as each of the given structs, so that a
// large file of unknown kind is parsed only once. Their fields must be exported
// and tagged, and no two may have the same key.
func DecodeObject(text []byte, structs ...reflect.Type) (Object, error) {
	o := Object{first: map[reflect.Type]int{}}
	var fields []reflect.StructField
	for _, t := range structs {
		o.first[t] = len(fields)
		for f := range t.Fields() {
			fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(len(fields)), Type: f.Type, Tag: f.Tag})
		}
	}
	o.union = reflect.New(reflect.StructOf(fields)).Elem()
	return o, explain(text, json.Unmarshal(text, o.union.Addr().Interface()))
}

// As returns the object as one of the structs that it was decoded as. For any
// other, and for the zero Object, the struct is empty.
func As[T any](o Object) *T {
	out := new(T)
	v := reflect.ValueOf(out).Elem()
	if first, ok := o.first[v.Type()]; ok {
		for i := range v.NumField() {
			v.Field(i).Set(o.union.Field(first + i))
		}
	}
	return out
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
