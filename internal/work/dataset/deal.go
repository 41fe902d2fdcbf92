package dataset

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
)

// card is a picture that is dealt to a side.
type card struct {
	entry     int
	name, key string
	classes   []int
	side      int // -1 until it has one
}

// dealer divides pictures by iterative stratification, after Sechidis, Tsoumakas and
// Vlahavas: the rarest class is dealt first, in its shares, and then the next.
type dealer struct {
	shares Shares
	cards  []*card
}

// deal gives each card a side. Those that have one keep it, but with rebalance a side gives up its surplus.
func (d *dealer) deal(rebalance bool) {
	d.order()
	for side := 0; rebalance && side < len(sides); side++ {
		surplus := count(d.cards)[side] - int(math.Ceil(d.shares.of(side, len(d.cards))))
		for _, c := range slices.Backward(d.cards) {
			if c.side == side && surplus > 0 {
				c.side, surplus = -1, surplus-1
			}
		}
	}
	fresh := slices.DeleteFunc(slices.Clone(d.cards), func(c *card) bool { return c.side >= 0 })
	byClass := map[int][]*card{}
	for _, c := range d.cards {
		for _, class := range c.classes {
			byClass[class] = append(byClass[class], c)
		}
	}
	rarest := slices.SortedFunc(maps.Keys(byClass), func(a, b int) int { return cmp.Or(len(byClass[a])-len(byClass[b]), a-b) })
	all := count(d.cards)
	for _, class := range rarest {
		d.dealAmong(byClass[class], &all)
	}
	d.dealAmong(d.cards, &all)
	// However few pictures there are, a side with a share gets one, if training can spare it.
	for side := 1; side < len(sides); side++ {
		for _, c := range slices.Backward(fresh) {
			if d.shares[side] > 0 && all[side] == 0 && c.side == 0 && all[0] > 1 {
				c.side, all[side], all[0] = side, 1, all[0]-1
			}
		}
	}
}

// order shuffles the cards, but keeps those of one name and rising numbers in a row.
// Sides are dealt in blocks, so a video's frames or a burst of photos stay together.
func (d *dealer) order() {
	series := map[*card][sha256.Size]byte{}
	for _, c := range d.cards {
		series[c] = sha256.Sum256([]byte(c.name[:strings.IndexAny(c.name+"0", "0123456789")]))
	}

	slices.SortStableFunc(d.cards, func(a, b *card) int {
		if x, y := series[a], series[b]; x != y {
			return bytes.Compare(x[:], y[:])
		}
		return files.Natural(a.name, b.name)
	})
}

func count(cards []*card) (n [3]int) {
	for _, c := range cards {
		if c.side >= 0 {
			n[c.side]++
		}
	}
	return n
}

// dealAmong brings a group as near to the shares as its undealt cards allow. Where rounding
// leaves a choice, the side that is behind among all the cards so far wins.
func (d *dealer) dealAmong(group []*card, all *[3]int) {
	had, dealt := count(group), all[0]+all[1]+all[2]
	var need [3]float64
	for side := range need {
		const most = 0.99
		need[side] = d.shares.of(side, len(group)) - float64(had[side]) + min(max(d.shares.of(side, dealt)-float64(all[side]), -most), most)/2
		if d.shares[side] == 0 {
			need[side] = math.Inf(-1)
		}
	}
	var gets [3]int
	for range len(group) - had[0] - had[1] - had[2] {
		side := slices.Index(need[:], slices.Max(need[:]))
		if had[0]+gets[0] == 0 { // a class that training never sees cannot be learned
			side = 0
		}
		gets[side]++
		need[side]--
	}
	for _, c := range group {
		if c.side < 0 {
			c.side = slices.IndexFunc(gets[:], func(n int) bool { return n > 0 })
			gets[c.side]--
			all[c.side]++
		}
	}
}
