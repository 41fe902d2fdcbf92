package segment

import (
	"fmt"
	"image"
	"math"
)

const (
	defaultStages = 12
	maxStages     = 100
	maxSmoothness = 1000
)

// Options tune a solve. The zero value gives the defaults.
type Options struct {
	// Smoothness multiplies the cost of a boundary. 0 means 1, and 0.25 to 4
	// is the useful range.
	Smoothness float64
	// Stages is the number of β stages before the descent to the pixels, from
	// 2 to 100. 0 means 12, or 6 in a sequence.
	Stages int
	// Flat anneals every pixel of the box at every β, instead of regions
	// first. It is far slower, and refuses more than 4 million pixels. A sequence
	// does without it.
	Flat bool
	// Model, unless nil, takes the place of the built-in networks, and
	// knows everyday objects. A mask to correct does without it.
	Model *Model
	// Observe, unless nil, receives each stage as it ends, on the solving
	// goroutine. It may keep the stage.
	Observe func(*Stage)
}

func (o Options) withDefaults() (Options, error) {
	if o.Smoothness == 0 {
		o.Smoothness = 1
	}
	if o.Stages == 0 {
		o.Stages = defaultStages
	}
	if math.IsNaN(o.Smoothness) || o.Smoothness < 0 || o.Smoothness > maxSmoothness {
		return o, fmt.Errorf("smoothness %g is not between 0 and %d", o.Smoothness, maxSmoothness)
	}
	if o.Stages < 2 || o.Stages > maxStages {
		return o, fmt.Errorf("the number of stages, %d, is not between 2 and %d", o.Stages, maxStages)
	}
	return o, nil
}

// Result is a segmentation and how it came about.
type Result struct {
	// Mask holds each pixel's label, with its top left pixel at the origin. In
	// an [Instance] it covers only the window that was solved.
	Mask *image.Gray
	// Stages run from nearly uniform to hard. There are none if the marks
	// left nothing to solve, as with a Base and no strokes. With a Base they
	// show the last solve, of which the mask takes only what may change.
	Stages []*Stage
	// Nodes counts the regions and pixels that were annealed.
	Nodes int
	// Evidence holds the unary terms of the last stage on the regions.
	Evidence []Evidence
	// Warnings say where the marks left little to go on, and what mark would help.
	Warnings []string

	solves []*solve // one for each window
}
