package jsonfile

import (
	"encoding/json"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

func TestFaultsAreWorded(t *testing.T) {
	read := func(text string) error {
		compact, err := Compact([]byte(text))
		if err != nil {
			return err
		}
		f := Split(compact)
		for _, err := range []error{Read(f, "name", new(string)), Read(f, "x", new([]Coordinate)), Read(f, "width", new(Length))} {
			if err != nil {
				return err
			}
		}
		return nil
	}
	if err := read(`{"x": ["1.5"], "width": 375.0, "name": null}`); err != nil {
		t.Error(err)
	}
	for text, want := range map[string]string{
		`{"name": 7}`:    `unexpected number in "name"`,
		`{"x": [null]}`:  `unexpected null in "x"`,
		`{"width": 1.5}`: `unexpected 1.5 in "width"`,
		"{\n\n":          "line 3: broken JSON: unexpected end of JSON input",
	} {
		if err := read(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestFieldsAgreeWithTheDecoder(t *testing.T) {
	word := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune(`"\,:[]{}é😀`))))
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.MapOf(word, rapid.SliceOfN(rapid.MapOf(word, word), 1, 3)).Draw(t, "object")
		text, _ := json.MarshalIndent(want, "", " ")
		compact, err := Compact(text)
		if err != nil {
			t.Fatal(err)
		}
		fields := Split(compact)
		for i, f := range fields {
			if len(Elements(f.Value)) != len(want[f.Key]) {
				t.Fatalf("%q has %d elements", f.Key, len(Elements(f.Value)))
			}
			fields[i].Value = Array(Elements(f.Value))
		}
		got, ascii := map[string][]map[string]string{}, ASCII(fields.Text())
		if err := json.Unmarshal(ascii, &got); err != nil || !reflect.DeepEqual(got, want) || len([]rune(string(ascii))) != len(ascii) {
			t.Fatalf("%s came back as %s: %v", text, ascii, err)
		}
	})
}
