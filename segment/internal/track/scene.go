package track

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/track/flow"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

const (
	// The most pixels of the flow to the frame before, and to the key frame.
	stepPixels, keyPixels = 70_000, 30_000

	smoothShare = 0.5 // of the edge-aware filter in an object's scores
)

// absent is the score of an object outside its window.
const absent = -8

// A scene is a view with all that speaks for its objects.
type scene struct {
	*view
	Step
	objects     []*Object // by column, less 1
	other       *image.Gray
	before, key warp
	prior       [][]float32 // by column and region: p in the frame before
	trust       []float32   // by region: in the flow from there

	dx, dy       []float32 // and the flow itself
	groundMisfit func() []float32

	terms []unary.Term
	total [][]float32 // by column and region: the sum of the terms
	edges unary.Belief
	small model.Network
}

// weigh gathers the evidence for a group. Other is the mask of step.Other, or nil.
func (c Tracker) weigh(ctx context.Context, step Step, g group, before past, other *image.Gray) (*scene, error) {
	var toBefore, toKey *flow.Field
	var flowing sync.WaitGroup
	breadth := g.breadth(step.To.Picture.Rect)
	flowing.Go(func() { toBefore = flow.Between(step.To.Picture, step.From.Picture, g.window, int(stepPixels*breadth)) })
	flowing.Go(func() { toKey = flow.Between(step.To.Picture, step.Key.Picture, g.window, int(keyPixels*breadth)) })
	v, err := c.look(ctx, step.To, g)
	if flowing.Wait(); err != nil {
		return nil, err
	}
	s := &scene{view: v, Step: step, objects: g.objects, other: other, total: make([][]float32, v.K)}
	flowing.Go(v.PrepareSmoothing)
	s.before, s.key = v.warp(before, toBefore), v.warp(past{mask: step.KeyMask}, toKey)
	s.small, s.edges = c.Small, unary.Belief{Traits: model.Traits{Blur: 1.1}, Odds: make([]*model.Odds, v.K)}
	s.trust, s.dx, s.dy = v.means(s.before.trust), v.means(s.before.dx), v.means(s.before.dy)
	s.groundMisfit = sync.OnceValue(func() []float32 { return s.misfit(0) })
	for _, plane := range s.before.p {
		s.prior = append(s.prior, v.means(plane))
	}
	for j := 1; j < s.K; j++ {
		s.total[j], s.edges.Odds[j] = make([]float32, len(s.Area)), &model.Odds{Window: v.Window, Side: v.side, Values: make([]float32, len(s.region))}
		s.weighObject(j, before.mask)
	}
	flowing.Wait()
	for j := 1; j < s.K; j++ {
		if err := s.askNetworks(ctx, j); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// A subject is one object of a scene.
type subject struct {
	*Object
	column  int
	regions []int // those in its window
	near    []int // those in and just round its box
}

// weighObject adds all that can be said of an object without a network.
func (s *scene) weighObject(j int, maskBefore *image.Gray) {
	o := subject{Object: s.objects[j-1], column: j}
	o.regions, o.near = s.looks.within(o.window(s.picture.Rect)), s.looks.within(o.around(nearMargin))
	var cues [cueCount][]float32
	var distance []float32
	parallel.For(len(cues)+1, 1, func(c, _ int) {
		if c == len(cues) {
			distance = s.distance(o)
		} else {
			cues[c] = cueTable[c].odds(s, o)
		}
	})
	s.addFrameBefore(o, maskBefore)
	s.addOtherPass(o)
	for c, odds := range cues {
		if odds != nil {
			s.addCue(o, cue(c), odds)
		}
	}
	s.add("distance", j, 1, distance)

	change := s.smoothed(s.total[j])
	for i := range change {
		change[i] -= s.total[j][i]
	}
	s.add("edge-aware filter", j, smoothShare, change)
	outside := numeric.Filled(len(s.Area), absent)
	for _, i := range o.regions {
		outside[i] = 0
	}
	s.add("distance", j, 1, outside)
}

// add adds an object's odds at each region to the term of that name.
func (s *scene) add(name string, column int, weight float32, odds []float32) {
	at := slices.IndexFunc(s.terms, func(t unary.Term) bool { return t.Name == name })
	if at < 0 {
		at, s.terms = len(s.terms), append(s.terms, unary.Term{Name: name, Scores: make([]float32, len(odds)*s.K)})
	}
	for i, v := range odds {
		s.terms[at].Scores[i*s.K+column] += weight * v
		s.total[column][i] += weight * v
	}
}

// addEdges adds an object's odds at each cell to what places its outline.
func (s *scene) addEdges(column int, weight float32, plane []float32) {
	for cell, v := range plane {
		s.edges.Odds[column].Values[cell] += weight * v
	}
}

// problem returns the cut, which starts from the p of the frame before.
func (s *scene) problem() Problem {
	start := make([]float32, len(s.Area)*s.K)
	for j, column := range s.prior {
		for i, q := range column {
			start[i*s.K+j] = q
		}
	}
	return Problem{s.Seeds, unary.Tracked(s.Seeds, s.terms, start), s.edges}
}

// learn updates the objects from the cut.
func (s *scene) learn(answer Answer, found *[256]rle.Mask) {
	for i, o := range s.objects {
		s.updateDoubt(o, i+1, answer)
		o.follow(found[o.Label])
		o.Covered = !o.Whole && o.overlaps(found)
		if o.Hidden == 0 && o.Whole {
			o.remember(s.memorise(o, i+1, answer.Hard, laterExemplars))
		}
	}
}
