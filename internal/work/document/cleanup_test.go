package document

import (
	"image"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/rle"
)

// drawn returns a document with an object for each digit in some rows.
func drawn(rows string) *Document {
	lines := strings.Fields(rows)
	p := &project.Project{Size: image.Pt(len(lines[0]), len(lines)), Classes: StartingClasses()}
	for id := 1; strings.ContainsRune(rows, rune('0'+id)); id++ {
		var mask rle.Mask
		for i, c := range strings.Join(lines, "") {
			if at := image.Pt(i%p.Size.X, i/p.Size.X); int(c-'0') == id {
				mask = mask.Union(rle.FromRect(image.Rectangle{at, at.Add(image.Pt(1, 1))}))
			}
		}
		p.Objects = append(p.Objects, &project.Object{ID: id, Class: 1})
		p.Objects[id-1].Give(mask)
	}
	return New(p, "")
}

func rowsOf(p *project.Project) string {
	rows := []byte(strings.Repeat(strings.Repeat(".", p.Size.X)+" ", p.Size.Y))
	for _, o := range p.Objects {
		for _, r := range o.Mask.Runs() {
			for x := r.X0; x < r.X1; x++ {
				rows[int(r.Y)*(p.Size.X+1)+int(x)] = byte('0' + o.ID)
			}
		}
	}
	return strings.TrimSpace(string(rows))
}

func TestCleanUps(t *testing.T) {
	for name, c := range map[string]struct {
		before string
		change Change
		after  string
	}{
		"specks":                 {"1111111.1 1111111.. 1111111..", RemoveSpecks(1), "1111111.. 1111111.. 1111111.."},
		"holes, but a neighbour": {"11111. 1.121. 11111.", FillHoles(1), "11111. 11121. 11111."},
		"a bay is no hole":       {"111 1.1 1.1", FillHoles(1), "111 1.1 1.1"},
		"growing":                {".12.", Grow(1), "112."},
		"shrinking":              {"111. 111.", Shrink(1), "11.. 11.."},
		"shrinking leaves some":  {".1.", Shrink(1), ".1."},
		"pieces":                 {"1.11", SplitPieces(1), "2.11"},
		"a line":                 {"11111111 11111111", SplitAlong(rle.FromRect(image.Rect(4, 0, 5, 2)), 1), "11112222 11112222"},
		"a lock":                 {".1.", SetLocked(true, 1).Then(Grow(1)).Then(Delete(1)), ".1."},
	} {
		d := drawn(c.before)
		if got := rowsOf(commit(d, c.change)); got != c.after {
			t.Errorf("%s: got %s, want %s", name, got, c.after)
		}
		if d.Undo(); rowsOf(d.Current()) != c.before {
			t.Errorf("%s: undone, it is %s", name, rowsOf(d.Current()))
		}
	}
}

func TestFrontAndBackDecideWhatTwoClaim(t *testing.T) {
	d := drawn("1122")
	d.Current().Objects[0].Claim, d.Current().Objects[1].Claim = span(0, 3), span(2, 4)
	for _, step := range []struct {
		change Change
		want   string
	}{{ToFront(1), "1112"}, {ToBack(1), "1122"}, {SetLocked(true, 2).Then(ToFront(1)), "1122"}} {
		if got := rowsOf(commit(d, step.change)); got != step.want {
			t.Errorf("%s: got %s, want %s", step.change.Name, got, step.want)
		}
	}
}
