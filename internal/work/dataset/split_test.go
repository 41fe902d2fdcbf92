package dataset

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/segment"
)

func hand(n int, name string, classes func(i int) []int) (cards []*card) {
	for i := range n {
		cards = append(cards, &card{entry: i, name: fmt.Sprintf(name, i), classes: classes(i), side: -1})
	}
	return cards
}

func TestEachClassIsDealtInTheShares(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, classes := range []int{3, 20, 150} {
		d := dealer{Shares{80, 10, 10}, hand(500, "%d.jpg", func(int) []int {
			return slices.Compact([]int{random.IntN(classes), classes + int(random.ExpFloat64()*2)})
		})}
		d.deal(false)
		if n := count(d.cards); max(n[1], n[2]) > 60 || min(n[1], n[2]) < 40 {
			t.Errorf("%d classes: the sides have %v", classes, n)
		}
		for class := range classes + 8 {
			own := slices.DeleteFunc(slices.Clone(d.cards), func(c *card) bool { return !slices.Contains(c.classes, class) })
			if n := count(own); len(own) > 0 && n[0] == 0 || len(own) >= 10 && len(own) < 40 && classes < 100 && min(n[1], n[2]) == 0 {
				t.Errorf("class %d of %d has %v", class, classes, n)
			}
		}
	}
}

func TestFramesGoInBlocks(t *testing.T) {
	d := dealer{Shares{80, 10, 10}, hand(100, "clip_%d.png", func(int) []int { return []int{1} })}
	d.deal(false)
	for _, c := range d.cards {
		if c.side != max(c.entry/10-7, 0) {
			t.Fatalf("%s is in %s", c.name, sides[c.side])
		}
	}
}

func TestAPictureKeepsItsSide(t *testing.T) {
	out := t.TempDir()
	sidesOf := func(n int, o Options) map[string]string {
		o.Format, o.Out = "yolo", out
		export(t, open(t, boxes(t, n)), o)
		found := map[string]string{}
		for _, e := range open(t, out).Entries {
			found[e.Name] += e.Split
		}
		return found
	}
	first := sidesOf(10, Options{})
	for _, folder := range []string{"images/%s/0.png", "labels/%s/0.txt"} { // by hand
		if err := os.Rename(filepath.Join(out, fmt.Sprintf(folder, "train")), filepath.Join(out, fmt.Sprintf(folder, "val"))); err != nil {
			t.Fatal(err)
		}
	}
	first["0.png"] = "val"
	more := sidesOf(20, Options{})
	for name, side := range first {
		if more[name] != side {
			t.Errorf("%s went from %s to %s", name, side, more[name])
		}
	}
	tally := func(found map[string]string) string {
		all := strings.Join(slices.Collect(maps.Values(found)), " ")
		return fmt.Sprint(strings.Count(all, "train"), strings.Count(all, "val"), strings.Count(all, "test"))
	}
	if again := sidesOf(20, Options{Split: Shares{50, 25, 25}}); tally(more) != "16 4 0" || tally(again) != "10 5 5" {
		t.Errorf("got %s and %s", tally(more), tally(again))
	}
}

func TestCOCOGetsAFileForEachSplit(t *testing.T) {
	out, _ := export(t, open(t, boxes(t, 10)), Options{Format: "coco", Split: Shares{80, 10, 10}, CopyPictures: true, Polygons: true, Cut: &segment.Options{}})
	for side, want := range map[string]int{"train": 8, "val": 1, "test": 1} {
		d := open(t, filepath.Join(out, "instances_"+side+".json"))
		if p := must(d.Entries[0].Read()); len(d.Entries) != want || !strings.HasPrefix(d.Entries[0].Path, out) || p.Objects[0].Vertices() == nil {
			t.Errorf("%s:\n%s", side, sketch(d))
		}
	}
}
