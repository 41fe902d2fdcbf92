package track

import "github.com/kerf-cut/kerf/segment/internal/numeric"

const (
	driftRate   = 0.025 // the share of what the cut changes in the moved mask that is taken to be wrong
	modelRelief = 0.5   // the share of that which the model spares
	breakDrift  = 0.5   // more, where next to nothing of the moved mask is left
	hiddenDrift = 0.02  // for each frame in which the object is not seen
	weakLead    = 2     // log-odds nearer to 0 than this are weak
	weakShare   = 0.5   // of those regions' area is taken to be wrong
	leastDrift  = 0.005 // added to each pass's, to compare them
)

// updateDoubt estimates 1 − IoU from two things: the drift, which is what went
// wrong since the key frame, and how much of this cut rests on weak evidence.
func (s *scene) updateDoubt(o *Object, column int, answer Answer) {
	var both, either, found, weak float32
	lead := s.lead(column)
	for i := range s.Area {
		now, before, pixels := answer.Hard[i*s.K+column], s.prior[column][i], s.pixels(i)
		both, either, found = both+pixels*min(now, before), either+pixels*max(now, before), found+pixels*now
		if max(lead[i], -lead[i]) < weakLead {
			weak += pixels
		}
	}
	loss := float32(hiddenDrift)
	if o.Hidden == 0 {
		change := 1 - both/max(either, 1)
		loss = driftRate * (1 - modelRelief*s.modelShare(o)) * change
		if o.Whole {
			loss += breakDrift * numeric.Pow(max(change, 0.1), 8)
		}
	}
	o.Drift += (1 - o.Drift) * loss
	drift := o.Drift
	if s.Other != nil {
		lean := s.lean(o)
		drift = (1-lean)*drift + lean*s.Other.Drift[o.Label]
	}
	o.Doubt = 1 - (1-drift)*(1-weakShare*weak/(weak+max(found, o.Side*o.Side, 1)))
}

// lean returns the other pass's share in the weight on an object: more as this one has drifted more.
func (s *scene) lean(o *Object) float32 {
	return (o.Drift + leastDrift) / (o.Drift + s.Other.Drift[o.Label] + 2*leastDrift)
}

// MeanDoubt returns the mean over the objects, or 0 if there are none.
func (f *State) MeanDoubt() (mean float64) {
	for _, o := range f.Objects {
		mean += float64(o.Doubt)
	}
	return mean / float64(max(len(f.Objects), 1))
}
