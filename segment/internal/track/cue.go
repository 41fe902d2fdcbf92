package track

import "github.com/kerf-cut/kerf/segment/internal/numeric"

// A cue is a source of evidence whose worth differs from object to object. Colour
// tells a swan from the water, but not one cell from the next.
type cue int

const (
	anywhereLooks cue = iota // first, since its reliability weighs others
	keyLooks
	recentLooks
	motion
	bulkMotion
	allTokens
	keyTokens
	keyFrame
	cueCount
)

var cueTable = [cueCount]struct {
	name   string
	weight float32
	// odds returns the log-odds at each region, or nil if the cue has nothing to say.
	odds func(*scene, subject) []float32
}{
	anywhereLooks: {"looks in key frames", 0.4, (*scene).anywhereLooks},
	keyLooks:      {"looks in key frames", 0.7, (*scene).keyLooks},
	recentLooks:   {"recent looks", 0.2, (*scene).recentLooks},
	motion:        {"motion", 0.5, (*scene).motion},
	bulkMotion:    {"motion", 2.5, (*scene).bulkMotion},
	allTokens:     {"tokens", 0.5, (*scene).allTokens},
	keyTokens:     {"tokens", 1.2, (*scene).keyTokens},
	keyFrame:      {"the key frame", 0.6, (*scene).keyFrame},
}

const (
	gapRate, middleRate = 0.08, 0.15 // at which a reliability follows the frames
	reliabilityPower    = 0.7        // of the gap in a cue's weight
	centring            = 0.9        // the share of the middle that is taken off
	keyLift             = 0.15       // for what has changed since the key frame
	alike               = 0.3        // an object less distinct than this has no look of its own
	tokenLift           = 0.4        // a token that is half object mostly votes against
	tokenLeast          = 0.1        // the tokens' weight on an object that has no look of its own
	besideModel         = 0.7        // the weight of all that is not from the model, where there is one

	nearMargin = 0.1 // round the box, in sizes: where a cue's reliability is judged
	usualGap   = 3   // a cue with this gap has its plain weight. Odds are clamped to it too
	tokenGap   = 4
)

// Reliability is how a cue has served an object: the gap between its mean odds inside
// and round the object, and the middle of those two.
type Reliability struct{ Gap, Middle float32 }

// distinct says from 0 to 1 whether the object has a look of its own.
func (o *Object) distinct() float32 {
	return numeric.Clamp(o.Reliability[anywhereLooks].Gap/usualGap, 0, 1)
}

// modelShare says from 0 to 1 how far the model is heeded. One cell among many is no object to it.
func (s *scene) modelShare(o *Object) float32 {
	if s.embedding == nil {
		return 0
	}
	return numeric.Clamp((o.distinct()-alike)/(1-alike), 0, 1)
}

// plain returns the weight of the evidence that needs no model.
func (s *scene) plain(o subject) float32 { return 1 - (1-besideModel)*s.modelShare(o.Object) }

// addCue adds a cue's odds, centred and weighed by its reliability.
func (s *scene) addCue(o subject, c cue, odds []float32) {
	if o.Hidden == 0 && o.Whole {
		s.judge(o, c, odds)
	}
	reliability := o.Reliability[c]
	gap, shift := max(reliability.Gap, 0.1), -centring*reliability.Middle
	weight := cueTable[c].weight * numeric.Pow(gap/usualGap, reliabilityPower)
	// Recent looks and tokens also know where the object was, so they always seem to have reliability.
	switch c {
	case allTokens, keyTokens:
		weight *= gap / tokenGap * max(s.modelShare(o.Object), tokenLeast)
		shift += tokenLift
	case recentLooks:
		weight *= s.plain(o) * max(o.distinct(), 0.1)
	case keyFrame:
		weight, shift = weight*s.plain(o), shift+keyLift*reliability.Gap
	default:
		weight *= s.plain(o)
	}
	for i := range odds {
		odds[i] += shift
	}
	s.add(cueTable[c].name, o.column, weight, odds)
}

// judge updates a cue's reliability by how it agrees with the frame before.
func (s *scene) judge(o subject, c cue, odds []float32) {
	var inside, outside, insideArea, outsideArea float32
	for _, i := range o.near {
		v := numeric.Clamp(odds[i], -usualGap, usualGap)
		own, ground := s.Area[i]*s.prior[o.column][i], s.Area[i]*s.prior[0][i]
		inside, insideArea = inside+own*v, insideArea+own
		outside, outsideArea = outside+ground*v, outsideArea+ground
	}
	inside, outside = inside/(insideArea+1e-3), outside/(outsideArea+1e-3)
	if c == keyFrame { // a background that stays is worth knowing, however the object changes
		inside = max(inside, -outside)
	}
	m, first := &o.Reliability[c], 1/float32(1+o.Seen)
	rate := max(middleRate, first)
	if c != anywhereLooks {
		// Where an object has no look of its own, a shift in the odds is the light's doing.
		rate = max(rate, numeric.Clamp(2*(0.83-o.distinct()), 0, 1))
	}
	m.Gap += max(gapRate, first) * (inside - outside - m.Gap)
	m.Middle += rate * ((inside+outside)/2 - m.Middle)
}
