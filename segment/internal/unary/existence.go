package unary

import "github.com/kerf-cut/kerf/segment/internal/seeds"

// leastFill is the share of its box below which an object counts as lost. A crack has more.
const leastFill = 0.004

// existence says that a box holds something: for as long as the object is lost,
// it gets a push that grows from stage to stage.
type existence struct {
	*seeds.Seeds
	gain, push float32
}

func (*existence) name() string { return "the box holds something" }

func (e *existence) add(score, p []float32, _ float32) {
	var object, box float32
	for i, area := range e.Area {
		if !e.IsBlank[i] {
			object, box = object+area*(1-p[i*e.K]), box+area
		}
	}
	if object < leastFill*box {
		e.push += e.gain * (1 + e.push)
	}
	for i := range e.Area {
		score[i*e.K] -= e.push
	}
}
