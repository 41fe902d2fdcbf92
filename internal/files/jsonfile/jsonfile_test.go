package jsonfile

import (
	"reflect"
	"testing"
)

type (
	sized struct {
		Width Length `json:"width"`
	}
	placed struct {
		Name string     `json:"name"`
		X    Coordinate `json:"x"`
	}
)

func decode(text string) (Object, error) {
	return DecodeObject([]byte(text), reflect.TypeFor[sized](), reflect.TypeFor[placed]())
}

func TestOneObjectAsSeveralStructs(t *testing.T) {
	o, err := decode(`{"x": "1.5", "width": 375.0, "name": "a", "other": []}`)
	if err != nil || *As[sized](o) != (sized{375}) || *As[placed](o) != (placed{"a", 1.5}) {
		t.Errorf("got %v and %v, error %v", As[sized](o), As[placed](o), err)
	}
	if got := As[sized](Object{}); got.Width != 0 {
		t.Errorf("no object gave %v", got)
	}
}

func TestFaultsAreWorded(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"name\": 7}": `line 2: unexpected number in "name"`,
		`{"x": null}`:     `unexpected null in "x"`,
		`{"width": 1.5}`:  `unexpected 1.5 in "width"`,
		"{\n\n":           "line 3: broken JSON: unexpected end of JSON input",
	} {
		if _, err := decode(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
