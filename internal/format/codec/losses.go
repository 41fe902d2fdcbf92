package codec

import (
	"maps"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation"
)

// Tally adds up losses, so that each kind is said once. It is safe for concurrent use.
type Tally struct {
	mu     sync.Mutex
	counts map[string]int
}

// Add counts n more of a kind.
func (t *Tally) Add(what string, n int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	if n > 0 {
		t.counts[what] += n
	}
}

// Lines returns a sentence for each kind.
func (t *Tally) Lines() (lines []string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, what := range slices.Sorted(maps.Keys(t.counts)) {
		lines = append(lines, annotation.Loss{What: what, Count: t.counts[what]}.String())
	}
	return lines
}

// Drop counts things that a format has no place for.
func (t *Tally) Drop(c *Codec, things string, n int) {
	t.Add(things+" left out, as the format "+c.Name+" cannot hold them", n)
}

// CountPixels adds what a format's traits say that it loses of the objects' pixels.
func (t *Tally) CountPixels(c *Codec, p *annotation.Picture) {
	if c.Traits&LabelMap != 0 {
		t.Add("objects partly or wholly covered by others, as the format "+c.Name+" has no overlaps", p.Overlapping())
	}
}

// CountFields adds what a format's traits say that it loses of the objects' other fields.
func (t *Tally) CountFields(c *Codec, p *annotation.Picture) {
	for _, o := range p.Objects {
		if o.Origin != nil && o.Origin.KeyPoints > 0 && !o.From(c.Name) {
			t.Drop(c, "key points", o.Origin.KeyPoints)
		} else if o.Origin != nil && o.Origin.Extra && !o.From(c.Name) {
			t.Drop(c, "objects' extra fields", 1)
		}
		if o.Score != nil && c.Traits&KeepsFields == 0 {
			t.Drop(c, "scores", 1)
		}
		if o.Group != "" && c.Traits&KeepsFields == 0 {
			t.Drop(c, "group ids", 1)
		}
	}
}
