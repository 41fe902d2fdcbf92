package dataset

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// leastMatch is the IoU from which an object counts as found.
const leastMatch = 0.5

// Score compares a data set with the truth. Pictures and classes are matched by name,
// and the objects of a class one to one, the best overlap first.
type Score struct {
	Tally
	Classes []ClassScore `json:"classes"`
	// Cases are all true and extra objects, the worst first.
	Cases    []Case   `json:"cases"`
	Warnings []string `json:"warnings"`
}

// Tally sums up some objects.
type Tally struct {
	IoU     float64 `json:"iou"`     // the mean over the true objects; 0 for one that nothing overlaps
	Objects int     `json:"objects"` // in the truth
	Missed  int     `json:"missed"`  // of those, with an IoU under leastMatch
	Extra   int     `json:"extra"`   // in the source, with no such match
}

// ClassScore is the Tally of one class.
type ClassScore struct {
	Name string `json:"name"`
	Tally
}

// A Case is a true object and its match, or an object that has none.
type Case struct {
	Picture string  `json:"picture"`
	Class   string  `json:"class"`
	IoU     float64 `json:"iou"`
	TruthID *int    `json:"truth_id"` // nil for an extra one
	ID      *int    `json:"id"`       // nil if nothing overlaps it
	Box     [4]int  `json:"box"`

	Entry int `json:"-"` // the picture's place in the source, or -1
}

// Verdict is "missed", "extra", or "" for an object that was found.
func (c Case) Verdict() string {
	if c.TruthID == nil {
		return "extra"
	} else if c.IoU < leastMatch {
		return "missed"
	}
	return ""
}

func (t *Tally) add(c Case) {
	if c.TruthID != nil {
		t.Objects++
		t.IoU += (c.IoU - t.IoU) / float64(t.Objects)
	}
	if c.TruthID != nil && c.IoU < leastMatch {
		t.Missed++
	}
	if c.ID != nil && c.IoU < leastMatch {
		t.Extra++
	}
}

// Compare scores a set. Objects that score under minScore, which may be nil for the default, are left out of it.
func Compare(ctx context.Context, source, truth *annotation.DataSet, minScore *float64, workers run.Workers) (*Score, error) {
	all := source
	source, truth = labelled(source, cmp.Or(minScore, new(format.DefaultMinScore))), labelled(truth, nil)
	places := pairPictures(source, truth)
	if !slices.ContainsFunc(places, func(place int) bool { return place >= 0 }) {
		return nil, fmt.Errorf("%s and %s have no picture of the same name", source.Source, truth.Source)
	}
	var notes codec.Tally
	cases := make([][]Case, len(truth.Entries))
	err := workers.Each(ctx, len(cases), func(_ context.Context, i int) error {
		want, err := truth.Entries[i].Read()
		if err != nil {
			return err
		}
		have := &annotation.Picture{Size: want.Size}
		if places[i] < 0 {
			notes.Add("pictures of the truth that the source lacks, whose objects count as missed", 1)
		} else if have, err = source.Entries[places[i]].Read(); err != nil {
			return err
		} else if err := annotation.CheckSize("annotation", have.Size, want.Size); err != nil {
			return fmt.Errorf("%s: %w", pictureName(source, places[i]), err)
		}
		for _, loss := range have.Losses {
			notes.Add(loss.What, loss.Count)
		}
		cases[i] = match(have, want, source.Classes, truth.Classes, &notes)
		for j := range cases[i] {
			cases[i][j].Picture, cases[i][j].Entry = pictureName(truth, i), places[i]
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s := &Score{Cases: append([]Case{}, slices.Concat(cases...)...), Classes: []ClassScore{}}
	var kept []int
	for i, e := range all.Entries {
		if !e.Unlabelled {
			kept = append(kept, i)
		}
	}
	for i, c := range s.Cases {
		at := slices.IndexFunc(s.Classes, func(class ClassScore) bool { return class.Name == c.Class })
		if at < 0 {
			at, s.Classes = len(s.Classes), append(s.Classes, ClassScore{Name: c.Class})
		}
		s.add(c)
		if s.Classes[at].add(c); c.Entry >= 0 {
			s.Cases[i].Entry = kept[c.Entry]
		}
	}
	slices.SortStableFunc(s.Cases, func(a, b Case) int { return cmp.Compare(a.IoU, b.IoU) })
	slices.SortStableFunc(s.Classes, func(a, b ClassScore) int { return cmp.Compare(a.IoU, b.IoU) })
	notes.Add("pictures that the truth lacks, which are not scored", len(source.Entries)-len(slices.DeleteFunc(places, func(place int) bool { return place < 0 })))
	for _, c := range s.Classes {
		if _, known := truth.Classes.Named(c.Name); !known {
			notes.Add(fmt.Sprintf("objects of the class %q, which the truth does not have", c.Name), c.Extra)
		}
	}
	s.Warnings = append([]string{}, notes.Lines()...)
	return s, nil
}

// pairPictures returns for each true picture its place in the source, or -1. It goes by the
// most of a name that is unique on both sides: with its split, its folders, or alone.
func pairPictures(source, truth *annotation.DataSet) []int {
	places, taken := slices.Repeat([]int{-1}, len(truth.Entries)), map[int]bool{}
	for _, keyOf := range []func(annotation.Entry) string{
		func(e annotation.Entry) string { return codec.SplitOf(e.Split) + "/" + codec.Bare(e.Name) },
		func(e annotation.Entry) string { return codec.Bare(e.Name) },
		func(e annotation.Entry) string { return files.Fold(files.PlainName(codec.Stem(e.Name))) },
		func(e annotation.Entry) string { return strings.TrimLeft(codec.Stem(e.Name), "0") }, // a model's results know 000042.jpg as 42
	} {
		index := func(d *annotation.DataSet) map[string][]int {
			byKey := map[string][]int{}
			for i, e := range d.Entries {
				byKey[keyOf(e)] = append(byKey[keyOf(e)], i)
			}
			return byKey
		}
		theirs := index(source)
		for key, ours := range index(truth) {
			if len(ours) == 1 && len(theirs[key]) == 1 && places[ours[0]] < 0 && !taken[theirs[key][0]] {
				places[ours[0]], taken[theirs[key][0]] = theirs[key][0], true
			}
		}
	}
	return places
}

// match pairs the objects of one picture. The truth's crowds and "ignore" pixels count for nothing.
func match(have, want *annotation.Picture, haveClasses, wantClasses annotation.Classes, notes *codec.Tally) (cases []Case) {
	blind := want.Ignore
	for _, o := range want.Objects {
		if o.Crowd {
			blind = blind.Union(o.Mask)
		}
	}
	isCrowd := func(o annotation.Object) bool { return o.Crowd || o.Box.Empty() }
	found, truths := slices.DeleteFunc(have.Objects, isCrowd), slices.DeleteFunc(want.Objects, isCrowd)
	type pair struct {
		truth, found int
		iou          float64
	}
	var pairs []pair
	near := annotation.NewBoxIndex(found)
	for i, t := range truths {
		for _, j := range near.Overlapping(t.Box) {
			if haveClasses.Get(found[j].Class).Name != wantClasses.Get(t.Class).Name {
				continue
			} else if iou := overlap(&found[j], &t, want.Ignore); iou > 0 {
				pairs = append(pairs, pair{i, j, iou})
			}
		}
		cases = append(cases, Case{Class: wantClasses.Get(t.Class).Name, TruthID: &t.ID, Box: corners(t.Box)})
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.iou, a.iou) })
	used := make([]bool, len(found))
	for _, p := range pairs {
		if c := &cases[p.truth]; c.ID == nil && !used[p.found] {
			if c.ID, c.IoU, used[p.found] = &found[p.found].ID, p.iou, true; found[p.found].BoxOnly() || truths[p.truth].BoxOnly() {
				notes.Add("objects compared by their boxes, as one side has no mask", 1)
			}
		}
	}
	for j, o := range found {
		if !used[j] && 2*o.Mask.Intersect(blind).Area() <= o.Mask.Area() {
			cases = append(cases, Case{Class: haveClasses.Get(o.Class).Name, ID: &o.ID, Box: corners(o.Box)})
		}
	}
	return cases
}

func corners(r image.Rectangle) [4]int { return [4]int{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

func overlap(a, b *annotation.Object, ignore rle.Mask) float64 {
	if a.BoxOnly() || b.BoxOnly() {
		return annotation.BoxOverlap(a.Box, b.Box)
	}
	// What the truth both ignores and gives to the object still counts.
	both, beyond := a.Mask.Intersect(b.Mask).Area(), a.Mask.Subtract(b.Mask)
	return float64(both) / float64(max(b.Mask.Area()+beyond.Area()-beyond.Intersect(ignore).Area(), 1))
}
