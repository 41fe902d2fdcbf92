package segment

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/rle"
)

// Objects returns an object for each label that the marks name in a picture of the given bounds, in
// rising order. The marks of a label are for its object, and against every other. Where labels share
// a cut, the background's marks come first, as an object of label 0.
//
// Known objects, each with a Label and no strokes, are given their marks too.
func (m Marks) Objects(bounds image.Rectangle, known ...Object) ([]Object, error) {
	if err := m.check(bounds); err != nil {
		return nil, err
	}
	scribbled, base := new([256]rle.Mask), new([256]rle.Mask) // by label + 1, and by label
	if m.Scribbles != nil {
		scribbled = rle.Split(atOrigin(m.Scribbles))
	}
	if m.Base != nil {
		base = rle.Split(atOrigin(m.Base))
	}
	byLabel := map[int]*Object{}
	for _, o := range known {
		byLabel[o.Label] = &o
	}
	name := func(label int, shared bool) *Object {
		byLabel[label] = cmp.Or(byLabel[label], &Object{Label: label, Shared: shared})
		return byLabel[label]
	}
	for i, box := range m.Boxes {
		name(i+1, false).Box = box
	}
	clicks := map[int][]Stroke{}
	for i, at := range m.Clicks {
		if len(m.Boxes) > 0 {
			i = m.boxOf(at)
		} else if m.Box != nil || m.Base != nil {
			i = max(int(m.Object), 1) - 1
		}
		name(i+1, m.Box != nil || m.Base != nil)
		clicks[i+1] = append(clicks[i+1], Click(at, 1))
	}
	for label := 1; label < Ignore; label++ {
		if !base[label].Empty() {
			name(label, true).Base = base[label].Alpha()
		} else if !scribbled[label+1].Empty() || slices.ContainsFunc(m.Strokes, func(s Stroke) bool { return int(s.Label) == label && !s.Erase }) {
			name(label, true)
		}
	}
	mending := m.Base != nil || slices.ContainsFunc(known, func(o Object) bool { return o.Base != nil })
	if m.Box != nil && !mending {
		if m.Object != 0 || len(byLabel) == 0 {
			name(max(int(m.Object), 1), true)
		}
		for _, o := range byLabel {
			o.Box, o.Shared = *m.Box, len(byLabel) > 1 || len(known) > 0 && o.Shared
		}
	}
	if !mending && (len(byLabel) == 0 || slices.ContainsFunc(slices.Collect(maps.Values(byLabel)), func(o *Object) bool { return o.Shared })) {
		name(0, true)
	}
	var objects []Object
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		o := byLabel[label]
		if mending {
			o.Base, o.Snap, o.Within = cmp.Or(o.Base, new(image.Alpha)), m.Snap, *cmp.Or(m.Box, &o.Within)
		}
		m.deal(o, scribbled)
		o.Strokes = append(o.Strokes, clicks[label]...)
		objects = append(objects, *o)
	}
	return objects, nil
}

// deal gives an object the marks that bear on it.
func (m Marks) deal(o *Object, scribbled *[256]rle.Mask) {
	var own, against rle.Mask
	if o.Label < Ignore {
		own = scribbled[o.Label+1]
	}
	reach := own.Bounds().Union(o.Box)
	if o.Base != nil {
		reach = reach.Union(o.Base.Rect)
	}
	for _, s := range m.Strokes {
		if int(s.Label) == o.Label && !s.Erase {
			reach = reach.Union(s.Bounds())
		}
	}
	// A shared label loses to the others by itself, and in a shared cut the background has an object of its own.
	opposes := func(label int) bool { return label != o.Label && (!o.Shared || label == 0 && o.Base != nil) }
	reach = padded(reach, correctionMargin)
	for label, mask := range scribbled[1:] {
		if !mask.Empty() && opposes(label) {
			against = against.Union(mask.Clip(reach))
		}
	}
	if o.Label == 0 {
		own, against = rle.Mask{}, own
	}
	if area := own.Bounds().Union(against.Bounds()); !area.Empty() {
		o.Scribbles = image.NewGray(area)
		own.Paint(o.Scribbles, MarkFor)
		against.Paint(o.Scribbles, MarkAgainst)
	}
	for _, s := range m.Strokes {
		switch label := int(s.Label); {
		case !s.Bounds().Overlaps(reach) && (label != 0 || !o.Shared || o.Base != nil): // where the background's stand among its own says their order
			continue
		case label == o.Label && !s.Erase:
			s.Label = min(s.Label, 1)
		case opposes(label):
			s.Label = 0
		case o.Scribbles == nil && o.Strokes == nil:
			continue
		default:
			s.Label, s.Erase = 0, true
		}
		o.Strokes = append(o.Strokes, s)
	}
}

// Segment labels each pixel of img. To solve one picture more than once, use
// a [Picture].
func Segment(ctx context.Context, img image.Image, m Marks, o Options) (*Result, error) {
	return NewPicture(img).Segment(ctx, m, o)
}

// Segment labels each pixel of the picture, by [Picture.SegmentObjects]. Marked pixels keep
// their label. Where two objects overlap, the smaller shows.
func (p *Picture) Segment(ctx context.Context, m Marks, o Options) (*Result, error) {
	objects, err := m.Objects(p.img.Rect)
	if err != nil {
		return nil, err
	} else if m.Base == nil && m.Box == nil && m.Boxes == nil && !slices.ContainsFunc(objects, func(o Object) bool {
		return !o.marked(MarkFor, p.img.Rect).Empty() || !o.marked(MarkAgainst, p.img.Rect).Empty()
	}) {
		return nil, ErrNoMarks
	} else if len(objects) > 0 && objects[len(objects)-1].Label >= Ignore {
		return nil, fmt.Errorf("%w: a mask holds %d boxes or clicks", ErrTooManyLabels, Ignore-1)
	}
	mask := image.NewGray(p.img.Rect)
	if m.Base != nil {
		ignored := rle.Split(atOrigin(m.Base))[Ignore].Subtract(rle.Mask{}.Union(rle.Split(m.Paint(p.img.Rect))[:]...))
		defer ignored.Paint(mask, Ignore)
	}
	instances, err := p.SegmentObjects(ctx, objects, o)
	if err != nil {
		return nil, err
	}
	masks, order, results := make([]rle.Mask, len(objects)), make([]int, len(objects)), make([]*Result, len(objects))
	for i, in := range instances {
		masks[i], order[i], results[i] = rle.FromAlpha(in.Mask), i, in.Result
	}
	slices.SortStableFunc(order, func(i, j int) int { return masks[j].Area() - masks[i].Area() })
	for _, i := range order {
		masks[i].Paint(mask, uint8(objects[i].Label))
	}
	r := Join(results...)
	r.Mask = mask
	return r, nil
}
