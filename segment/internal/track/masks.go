package track

import "image"

// The weights of the frame before.
const (
	blindWeight  = 0.5 // whatever the flow's trust
	movedWeight  = 1.5 // at full trust
	stillWeight  = 4   // and more where the pixels are the very same
	stillGap     = 3   // the flow's gap that halves that
	rigidWeight  = 0.3 // of the mask shifted whole, where there is no trust
	rivalShare   = 0.3 // by which another object's p counts against
	hiddenWeight = 0.3
	beforeEdges  = 1 // in placing the outline
)

// Those of the key frame, and of the pass from the other side.
const (
	keyGap, keyEdges = 15, 0.5
	otherWeight      = 4
	otherLimit       = 1.2 // above 1; the nearer to it, the more a surer pass overrules
)

const keyOdds = 5 // of a perfect match in the key frame

// addFrameBefore adds the soft assignments of the frame before, moved by the flow.
func (s *scene) addFrameBefore(o subject, mask *image.Gray) {
	w, plane := &s.before, make([]float32, len(s.region))
	for cell := range plane {
		gap, own, ground := w.gap[cell]/stillGap, w.p[o.column][cell], w.p[0][cell]
		plane[cell] = (blindWeight + w.trust[cell]*(movedWeight+stillWeight/(1+gap*gap))) * (own - ground - rivalShare*(1-own-ground))
		if o.Hidden > 0 {
			plane[cell] *= hiddenWeight
			continue
		}
		rigid := rigidWeight * (1 - w.trust[cell])
		if x, y := s.centre(cell); mask.GrayAt(int(x-o.VX), int(y-o.VY)).Y != o.Label {
			rigid = -rigid
		}
		plane[cell] += rigid
	}
	s.add("the frame before", o.column, s.plain(o), s.means(plane))
	s.addEdges(o.column, beforeEdges, plane)
}

// keyFrame returns the key frame's mask, moved by a flow straight from there.
// That cannot drift, and holds for as long as the object or its background looks the same.
func (s *scene) keyFrame(o subject) []float32 {
	w, plane := &s.key, make([]float32, len(s.region))
	for cell := range plane {
		gap := w.gap[cell] / keyGap
		plane[cell] = keyOdds * w.trust[cell] / (1 + gap*gap) * (2*w.p[o.column][cell] - 1)
	}
	s.addEdges(o.column, keyEdges, plane)
	return s.means(plane)
}

// addOtherPass adds the mask that the pass from the key frame ahead found here.
func (s *scene) addOtherPass(o subject) {
	if s.other == nil {
		return
	}
	lean, plane, edges := s.lean(o.Object), make([]float32, len(s.region)), s.edges.Odds[o.column].Values
	for cell := range plane {
		x, y := s.centre(cell)
		switch s.other.GrayAt(int(x), int(y)).Y {
		case o.Label:
			plane[cell] = otherWeight
		case 0:
			plane[cell] = -otherWeight
		}
		edges[cell] += lean * (plane[cell] - edges[cell])
	}
	s.add("the key frame ahead", o.column, lean/(otherLimit-lean), s.means(plane))
}
