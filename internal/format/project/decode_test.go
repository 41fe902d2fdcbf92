package project

import (
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

func TestErrorsNameTheCause(t *testing.T) {
	good := string(contents(t, keptFile))
	for _, c := range []struct{ old, new, want string }{
		{good, " \n", "empty"},
		{good, "\x89PNG", "not a Kerf project"},
		{good, "{}", `"version"`},
		{good, `{"version": 1}`, `no "picture"`},
		{good, good[:200], "cut short"},
		{good, good + "{}", "more text"},
		{"é", "\xe9", "UTF-8"},
		{`"strokes"`, `"stroks"`, `unknown field "stroks"`},
		{`"labels": [`, `"labels": [,`, "line 5: not valid JSON"},
		{`"label": 4`, `"label": 256`, `line 12: "strokes.label" cannot hold this number 256`},
		{`"label": 4, `, ``, `stroke 1: it has no "label"`},
		{`"id": 4, `, ``, `no "id"`},
		{`"id": 4`, `"id": 0`, "label 0 is listed twice"},
		{`#ff0010`, `red`, `label 4: colour "red"`},
		{`[2, 1]`, `[2]`, "stroke 1: point 2"},
		{`[-1, 0, 3, 2]`, `[0, 3, 2]`, "box"},
		{`"radius": 0.5`, `"radius": -1`, "stroke 2: radius -1"},
		{`"stages": 12`, `"stages": 1`, "from 2 to 100"},
		{`1.25`, `-1`, "smoothness -1"},
		{`"width": 3`, `"width": 4`, "it is 3×2, and the picture is 4×2"},
		{`"width": 3`, `"width": 2000000000`, "limit"},
		{`"mask_png": "`, `"mask_png": "AAAA`, "mask_png"},
	} {
		_, err := decode([]byte(strings.Replace(good, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.30q: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestErrorsNameTheObject(t *testing.T) {
	good := string(contents(t, keptFile2))
	for _, c := range []struct{ old, new, want string }{
		{`"version": 2`, `"version": 1`, `need "version": 2`},
		{`"id": 6`, `"id": 5`, `entry 3 of "objects": another object has the id 5`},
		{`"id": 6, "class": 4`, `"id": 6, "class": 9`, "class 9 is not among"},
		{`"id": 6, "class": 4`, `"id": 6`, `no "class"`},
		{`"id": 6, `, `"id": 6, "label": 2, `, "no marks of its own"},
		{`"id": 0, "name": "dog"`, `"id": 4, "name": "dog"`, "class 4 is listed twice"},
		{`"doubt": 0.25`, `"doubt": 2`, "doubt 2"},
		{`"mask": ""`, `"mask": "AAAQ"`, "outside the picture"},
		{`"mask": ""`, `"mask": "AA=="`, "damaged"},
	} {
		_, err := decode([]byte(strings.Replace(good, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.30q: got %v, want %q", c.new, err, c.want)
		}
	}
}

func checkRoundTrip(t *testing.T, p *Project) {
	t.Helper()
	data, err := encode(p)
	must(t, err)
	got, err := decode(data)
	if err != nil || !reflect.DeepEqual(got, p) {
		t.Fatalf("%+v came back as %+v, %v from\n%s", p, got, err, data)
	}
}

func TestRandomProjectsComeBackExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		alphabet := []rune("a\\\"{}[],: \n\x00<é猫🙂")
		for range r.IntN(8) {
			s += string(alphabet[r.IntN(len(alphabet))])
		}
		return s
	}
	for range 200 {
		p := &Project{Picture: text(), Size: image.Pt(1+r.IntN(20), 1+r.IntN(20)), Settings: Settings{Smoothness: r.ExpFloat64()}}
		for _, id := range r.Perm(256)[:r.IntN(5)] {
			p.Labels = append(p.Labels, label.Label{ID: uint8(id), Name: text(), Class: text(), Color: label.Default(uint8(id)).Color})
		}
		var m segment.Marks
		for range r.IntN(4) {
			s := segment.Stroke{Label: uint8(r.IntN(255)), Erase: r.IntN(2) == 0, Radius: r.ExpFloat64()}
			for range r.IntN(4) {
				s.Points = append(s.Points, image.Pt(r.IntN(99)-9, r.IntN(99)-9))
			}
			m.Strokes = append(m.Strokes, s)
		}
		if r.IntN(4) == 0 {
			m.Base = image.NewGray(image.Rectangle{Max: p.Size})
			for i := range m.Base.Pix {
				m.Base.Pix[i] = uint8(r.Uint32())
			}
		}
		must(t, p.AddMarks(m))
		checkRoundTrip(t, p)
	}
}

// FuzzDecode holds that whatever loads can be saved, and loads the same again.
func FuzzDecode(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	const alphabet = `0123456789-.e"{}[],: Az` + "\\\xff"
	kept := [][]byte{contents(f, keptFile), contents(f, keptFile2), contents(f, keptSequence)}
	for i := range 1000 {
		good := kept[i%len(kept)]
		at := r.IntN(len(good) - 2)
		f.Add(slices.Concat(good[:at], []byte{alphabet[r.IntN(len(alphabet))]}, good[at+r.IntN(3):]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := decode(data); err == nil {
			checkRoundTrip(t, p)
		}
	})
}
