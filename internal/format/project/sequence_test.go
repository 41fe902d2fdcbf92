package project

import (
	"image"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
)

// keptSequence must load forever, with its propagated frame still up to date.
const keptSequence = "testdata/sequence.kerf"

func TestTheKeptSequenceComesBackExactly(t *testing.T) {
	text := contents(t, keptSequence)
	p, err := decode(text)
	must(t, err)
	if c := p.Propagated(); c == nil || c.Basis != p.Sequence.Basis(1) || c.Settings.Model != "dinov2" {
		t.Errorf("the frame shown has %+v, and its basis is %s", c, p.Sequence.Basis(1))
	}
	row := func(y, width int) rle.Mask { return rle.FromRect(image.Rect(0, y, width, y+1)) }
	for frame, want := range [][2]rle.Mask{{row(0, 2)}, {row(0, 3), row(1, 1)}, {}, {1: row(1, 1)}, {}} {
		if shown := p.Showing(frame); !shown.Object(1).Mask.Equal(want[0]) || !shown.Object(3).Mask.Equal(want[1]) || !shown.Object(3).Hidden {
			t.Errorf("frame %d has %+v and %+v", frame, shown.Object(1), shown.Object(3))
		}
	}
	if got := p.Item(nil).Mask.Pix; string(got) != "\x01\x01\x01\x03\x00\x00" {
		t.Errorf("the label map %v does not hold the ids", got)
	}
	checkRoundTrip(t, p)
}

func TestErrorsNameTheFrame(t *testing.T) {
	good := string(contents(t, keptSequence))
	for _, c := range []struct{ old, new, want string }{
		{`"frames": 5`, `"frames": 0`, "from 1 to 1000000 frames"},
		{`"frames": 5`, `"frames": 2000000000`, "from 1 to 1000000 frames"},
		{`"shown": 1`, `"shown": 5`, "the frame shown, 5"},
		{`"frame": 3`, `"frame": -1`, "key frame -1: it is not among"},
		{`"frame": 4`, `"frame": 3`, "propagated frame 3: it is listed twice"},
		{`{"id": 1, "class": 4},`, `{"id": 1, "class": 4, "box": [0, 0, 1, 1]},`, `belong under "keys"`},
		{`{"id": 1, "class": 4},`, ``, "key frame 0: \"objects\" at the top level has no object 1"},
		{`"3": "AgAC"`, `"2": "AgAC"`, "propagated frame 1: \"objects\" has no object 2"},
		{`"AAAG"`, `"AAAQ"`, "propagated frame 1: it has pixels outside"},
		{`"AAAG"`, `"AA=="`, "damaged"},
		{`"AAAE"`, `"AAAQ"`, "key frame 0: entry 1"},
		{`"doubt": 0.25`, `"doubt": "x"`, `"sequence.carried.doubt" cannot hold`},
		{`"doubt": 0.25`, `"doubt": 3`, "doubt 3"},
		{`{"model": true}`, `{"stages": 1}`, "propagated frame 1: stages is 1"},
	} {
		_, err := decode([]byte(strings.Replace(good, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.40q: got %v, want %q", c.new, err, c.want)
		}
	}
}

// BenchmarkLongSequence is what each autosave of 5,000 frames with an object 300 rows high costs.
func BenchmarkLongSequence(b *testing.B) {
	p, err := decode(contents(b, keptSequence))
	if err != nil {
		b.Fatal(err)
	}
	text, _ := rle.FromRect(image.Rect(200, 100, 600, 400)).MarshalText()
	p.Size, p.Sequence.Len = image.Pt(854, 480), 5000
	for len(p.Sequence.Propagated) < p.Sequence.Len {
		p.Sequence.Propagated = append(p.Sequence.Propagated, &Propagated{Masks: map[int]string{1: string(text)}})
	}
	b.ReportAllocs()
	for b.Loop() {
		data, err := encode(p)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(data))/1e6, "MB/file")
	}
}
