package track

import (
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	driftRate  = 0.04  // the share of a frame's own doubt that is taken to stay wrong
	breakDrift = 0.5   // more, where next to nothing of the mask lies where it was expected
	leastDrift = 0.005 // added to each pass's, to compare them
	// An object is plainly in view if its tracker is so sure, and is another's if they overlap by this IoU.
	plainly, sameObject = 0.7, 0.5
	// Under this IoU with where it was expected, it has jumped.
	overlapping = 0.1
)

func iou(a, b rle.Mask) float32 {
	both := a.Intersect(b).Area()
	return float32(both) / float32(max(a.Area()+b.Area()-both, 1))
}

// agreement returns the IoU of a mask with where odds are positive.
func agreement(odds *model.Odds, mask rle.Mask) float32 {
	var both, claimed float32
	for i, share := range model.Cover(mask, odds.Window, odds.Side) {
		if odds.Values[i] > 0 {
			both, claimed = both+share, claimed+1
		}
	}
	area := float32(mask.Area()) * float32(len(odds.Values)) / float32(numeric.Area(odds.Window))
	return min(both/max(claimed+area-both, 1e-3), 1)
}

// updateDoubt estimates 1 − IoU from two things: the drift, which is what went wrong since the key frame, and how
// sure the tracker is of this very mask. A jump adds to the drift by the share of the object that made it, so
// slipping behind something adds little. But whether an object that is not seen is really gone is always in doubt.
func (o *subject) updateDoubt(found rle.Mask, other *Outcome) {
	sure := float32(1 - breakDrift)
	if !found.Empty() {
		sure = o.sighting.Score * agreement(o.sighting.Odds, found)
		o.Drift += (1 - o.Drift) * driftRate * (1 - sure) * (1 - sure)
	}
	jump := 1 - max(iou(o.before.Moved(o.Motion), found), iou(o.before, found))
	o.Drift += (1 - o.Drift) * breakDrift * numeric.Pow(max(jump, 0.1), 8) * min(float32(max(o.before.Area(), found.Area()))/o.Area, 1)
	drift := o.Drift
	if other != nil {
		lean := o.lean(other)
		drift = (1-lean)*drift + lean*other.Drift[o.Label]
	}
	if o.Doubt = 1 - (1-drift)*sure; found.Empty() && o.Passing {
		o.Doubt = 0
	}
}

// lean returns the other pass's share in the weight on an object: more as this one has drifted more.
func (o *Object) lean(other *Outcome) float32 {
	return (o.distrust() + leastDrift) / (o.distrust() + other.Drift[o.Label] + 2*leastDrift)
}

// distrust is the drift, or more while the object is not seen.
func (o *Object) distrust() float32 {
	if o.Hidden > 0 {
		return max(o.Drift, breakDrift)
	}
	return o.Drift
}

// Doubt returns that of the most doubtful object, or 0 if there are none.
func (s *State) Doubt() (most float64) {
	for _, o := range s.Objects {
		most = max(most, float64(o.Doubt))
	}
	return most
}

// A Conflict is an object that is plainly in view, where a mask has another label: 0 for the background.
type Conflict struct{ Label, Instead int }

// Conflicts compares the objects that were followed here with the step's Other, which must not be nil.
func (s *Search) Conflicts() (conflicts []Conflict) {
	for _, o := range s.subjects {
		own := o.sighting
		if !o.isWhole(o.before) || o.Drift >= breakDrift || own.Score < plainly || agreement(own.Odds, o.other) > 1-plainly {
			continue
		}
		c := Conflict{Label: o.Label}
		for _, label := range slices.Sorted(maps.Keys(s.step.Other.Masks)) {
			if agreement(own.Odds, s.step.Other.mask(label)) > sameObject {
				c.Instead = label
			}
		}
		if c.Instead != 0 || o.Passing {
			conflicts = append(conflicts, c)
		}
	}
	return conflicts
}
