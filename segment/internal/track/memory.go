package track

import "github.com/kerf-cut/kerf/segment/internal/numeric"

// The most regions kept of the object, and again of the background.
const keyExemplars, laterExemplars = 600, 220

// Besides its key frames an object remembers a few frames, however many there were.
const recentFrames, oldFrames, oldEvery = 2, 3, 6

const rivalWeight = 0.3 // by which other objects count as background

// A Memory is how an object and its surroundings looked in one frame.
type Memory struct{ Looks, Tokens Exemplars }

// memorise takes exemplars from the object's window, given each region's p.
func (v *view) memorise(o *Object, column int, p []float32, most int) Memory {
	window := o.window(v.picture.Rect)
	own, ground := make([]float32, len(v.Area)), make([]float32, len(v.Area))
	for i := range own {
		own[i], ground[i] = p[i*v.K+column], p[i*v.K]
		ground[i] += rivalWeight * (1 - own[i] - ground[i])
	}
	m := Memory{Looks: sample(&v.looks, v.looks.within(window), o, own, ground, most, v.pixels)}
	if v.embedding != nil {
		each := float32(numeric.Area(v.Window)) / float32(len(v.tokens.X))
		m.Tokens = sample(&v.tokens, v.tokens.within(window), o, v.byToken(own), v.byToken(ground), most, func(int) float32 { return each })
	}
	return m
}

// sample picks evenly among the listed points of the object, and among those of
// the background. Each stands for so many pixels.
func sample(p *points, list []int, o *Object, own, ground []float32, most int, pixels func(int) float32) Exemplars {
	var sides [2][]int
	for _, i := range list {
		if own[i] > 0.2 {
			sides[0] = append(sides[0], i)
		} else if ground[i] > 0.05 {
			sides[1] = append(sides[1], i)
		}
	}
	e := Exemplars{Points: points{Dims: p.Dims}}
	e.Points.Features = make([]float32, 0, p.Dims*(min(len(sides[0]), most)+min(len(sides[1]), most)))
	for _, side := range sides {
		count := min(len(side), most)
		for n := range count {
			i := side[n*len(side)/count]
			weight := pixels(i) / (o.Side * o.Side) * float32(len(side)) / float32(count)
			e.Points.Features = append(e.Points.Features, p.row(i)...)
			e.Points.X, e.Points.Y = append(e.Points.X, (p.X[i]-o.X)/o.Side), append(e.Points.Y, (p.Y[i]-o.Y)/o.Side)
			e.Own, e.Ground = append(e.Own, weight*own[i]), append(e.Ground, weight*ground[i])
		}
	}
	return e
}

// remember adds a frame in which the object was found. It changes no slice in
// place, since earlier states share them.
func (o *Object) remember(m Memory) {
	last := func(list []Memory, most int) []Memory {
		return append([]Memory{m}, list[:min(len(list), most-1)]...)
	}
	o.Recent = last(o.Recent, recentFrames)
	if o.Seen++; o.Seen%oldEvery == 0 {
		o.Old = last(o.Old, oldFrames)
	}
}

func looksOf(lists ...[]Memory) []*Exemplars {
	return partOf(lists, func(m *Memory) *Exemplars { return &m.Looks })
}

func tokensOf(lists ...[]Memory) []*Exemplars {
	return partOf(lists, func(m *Memory) *Exemplars { return &m.Tokens })
}

func partOf(lists [][]Memory, part func(*Memory) *Exemplars) (sets []*Exemplars) {
	for _, list := range lists {
		for i := range list {
			sets = append(sets, part(&list[i]))
		}
	}
	return sets
}
