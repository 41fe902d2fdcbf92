package segment

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/kerf-cut/kerf/segment/internal/bitmap"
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
	// 2 to 100. 0 means 12, or 5 in a sequence, whose cuts start warm.
	Stages int
	// Flat anneals every pixel of the box at every β, instead of regions
	// first. It is far slower, and refuses more than 4 million pixels. A sequence
	// does without it.
	Flat bool
	// Model, unless nil, adds the evidence of the pretrained encoder, which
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
	// an [Instance] it covers only the object's window, and the object is label 1.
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

	doubts []*doubt // one for each window that was solved
}

// Segment labels each pixel of img. To solve one picture more than once, use
// a [Picture].
func Segment(ctx context.Context, img image.Image, m Marks, o Options) (*Result, error) {
	return NewPicture(img).Segment(ctx, m, o)
}

// Segment labels each pixel of the picture. Marked pixels keep their label.
func (p *Picture) Segment(ctx context.Context, m Marks, o Options) (*Result, error) {
	o, err := o.withDefaults()
	if err != nil {
		return nil, err
	}
	bounds := p.img.Rect
	box, err := m.check(bounds)
	if err != nil {
		return nil, err
	}
	marked := m.runs(bounds)
	if m.Base != nil {
		mask := image.NewGray(bounds)
		for y := range bounds.Dy() {
			copy(mask.Pix[y*mask.Stride:], m.Base.Pix[y*m.Base.Stride:][:bounds.Dx()])
		}
		return p.repair(ctx, mask, m.Snap, box, marked, o)
	}
	if len(marked) == 0 && m.Box == nil {
		return nil, ErrNoMarks
	}
	labels := labelsOf(marked)
	switch {
	case m.Box == nil && len(labels) == 1:
		return &Result{Mask: image.NewGray(bounds)}, nil
	case m.Box != nil && (m.Object != 0 || len(labels) == 1):
		object := max(m.Object, 1)
		labels = labelsOf(append(marked, bitmap.Run{Value: object}))
		marked = append(coreOfTinyBox(box, object), marked...)
	}
	if len(labels) > MaxLabels {
		return nil, fmt.Errorf("%w: %d with the background, and one solve takes %d", ErrTooManyLabels, len(labels), MaxLabels)
	}

	cut := p.cutByStrokes
	if m.Box != nil {
		cut = p.cutInBox
	}
	s, err := cut(ctx, box, labels, marked, o)
	if err != nil {
		return nil, err
	}
	return s.result(s.mask(bounds)), nil
}
