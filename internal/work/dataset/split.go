package dataset

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// sides are the splits that pictures are divided among.
var sides = [3]string{"train", "val", "test"}

// Shares are the parts of a set for training, validation and testing, in any unit.
type Shares [3]float64

// DefaultShares are for a format that needs pictures to validate on.
var DefaultShares = Shares{80, 20}

// UnmarshalText reads two or three shares, as in 80/10/10.
func (s *Shares) UnmarshalText(text []byte) error {
	words := strings.Split(string(text), "/")
	*s = Shares{}
	for i := 0; i < len(words) && len(words) <= len(s); i++ {
		var err error
		if s[i], err = strconv.ParseFloat(strings.TrimSpace(words[i]), 64); err != nil || !(s[i] >= 0 && s[i] <= 1e9) {
			s[0] = 0
			break
		}
	}
	if s[0] == 0 || len(words) < 2 {
		return fmt.Errorf("the split %q is not the shares of train, val and perhaps test, such as 80/10/10", text)
	}
	return nil
}

func (s Shares) of(side, n int) float64 { return float64(n) * s[side] / (s[0] + s[1] + s[2]) }

// division is what a folder remembers, so that every run and shard deals alike.
type division struct {
	Shares [3]float64     `json:"shares"`
	Sides  map[string]int `json:"sides"` // by key
}

// divide sets the splits of d's entries, if they are to be divided. remember is for the pass that writes them.
func divide(ctx context.Context, d *annotation.DataSet, folder *run.Folder, o Options) (remember func(*run.Pass) error, err error) {
	has := func(side string) bool {
		return slices.ContainsFunc(d.Entries, func(e annotation.Entry) bool { return codec.SplitOf(e.Split) == side })
	}
	asked := o.Split != Shares{}
	if !asked && (!o.Format.Has(format.NeedsVal) || has("train") && has("val")) {
		return func(*run.Pass) error { return nil }, nil
	}
	// The folder is looked at first: a shard that is filling it has saved its division by then.
	placed := placedByOthers(ctx, folder, o.Format)
	var old division
	if text, err := os.ReadFile(folder.Private("splits.json")); err == nil {
		_ = json.Unmarshal(text, &old) // a damaged one is as none
	}
	dealer := dealer{shares: cmp.Or(o.Split, old.Shares, DefaultShares)}
	if dealer.shares[1] == 0 && !asked {
		dealer.shares = DefaultShares
	}
	keepsTest := !asked && (has("train") || has("val"))
	seen := map[string]int{}
	for i, e := range d.Entries {
		seen[e.Name]++
		c := &card{entry: i, name: e.Name, key: fmt.Sprintf("%q %d", e.Name, seen[e.Name]), side: -1}
		if side, ok := placed[codec.Bare(e.Name)]; ok && seen[e.Name] == 1 {
			c.side = side
		} else if side, ok := old.Sides[c.key]; ok && side >= 0 && side < len(sides) {
			c.side = side
		}
		if !keepsTest || codec.SplitOf(e.Split) != "test" {
			dealer.cards = append(dealer.cards, c)
		}
	}
	err = run.Workers{Count: o.Workers.Count}.Each(ctx, len(dealer.cards), func(_ context.Context, i int) error {
		c := dealer.cards[i]
		if p, err := d.Entries[c.entry].Read(); err == nil { // one that fails is reported later
			for _, object := range p.Objects {
				c.classes = append(c.classes, object.Class)
			}
		}
		slices.Sort(c.classes)
		c.classes = slices.Compact(c.classes)
		return nil
	})
	dealer.deal(old.Sides != nil && old.Shares != dealer.shares)
	next := division{dealer.shares, map[string]int{}}
	for _, c := range dealer.cards {
		d.Entries[c.entry].Split, next.Sides[c.key] = sides[c.side], c.side
	}
	return func(out *run.Pass) (err error) {
		if !out.Rehearsal {
			_, err = files.Put(folder.Private("splits.json"), jsonfile.Value(next))
		}
		return err
	}, err
}

// placedByOthers returns the sides of the folder's pictures that Kerf did not put where they are.
func placedByOthers(ctx context.Context, folder *run.Folder, f format.Format) map[string]int {
	placed := map[string]int{}
	l, err := codec.List(ctx, folder.Dir, codec.AnyDepth)
	if err != nil {
		return nil // writing will tell
	}
	ours := folder.Owners(string(f))
	for _, path := range l.Pictures() {
		_, own := ours[filepath.Join(folder.Dir, l.Name(path))]
		if split, name := codec.CutSplit(l.Name(path)); split != "" && !own && f.IsMember(l.Name(path)) {
			placed[codec.Bare(strings.TrimPrefix(name, "images/"))] = slices.Index(sides[:], split)
		}
	}
	return placed
}
