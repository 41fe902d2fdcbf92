package segment

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
	"github.com/kerf-cut/kerf/segment/internal/unary"
)

const (
	boxMargin = 0.2 // the background kept around a box, as a share of its mean side
	minMargin = 4   // and its least, in pixels
)

// cutMarks are the marks of the objects that share one cut, by column. Column 0 is the background.
type cutMarks struct {
	box    image.Rectangle // or empty
	labels []uint8
	marked []rle.Mask
	// members has those of each of a column's objects, of which there are several only past MaxLabels.
	members [][]rle.Mask

	// Only a cut of one object has these. The strokes give its marks their order.
	strokes       []Stroke
	lasso, others rle.Mask
	size          int
}

// extent returns the bounds of the marks for objects.
func (m cutMarks) extent() (r image.Rectangle) {
	for _, marked := range m.marked[1:] {
		r = r.Union(marked.Bounds())
	}
	return r
}

// cut is the one way from marks to claims. It solves one object, or several that share a cut, among all of a picture.
func (p *Picture) cut(ctx context.Context, objects, all []Object, o Options) ([]*Instance, error) {
	if objects[0].Base != nil {
		in, err := p.mend(ctx, objects[0], all, o)
		return []*Instance{in}, err
	}
	m, columns, err := p.gather(objects)
	if err != nil {
		return nil, err
	}
	result := &Result{Mask: new(image.Gray)}
	if len(m.labels) > 1 {
		s, err := p.solveMarks(ctx, m, o)
		if err != nil {
			return nil, err
		}
		result = s.result()
	}
	claims, doubt, instances := rle.Split(result.Mask), result.Doubt(), make([]*Instance, len(objects))
	dealt := make([][]rle.Mask, len(m.labels))
	for i, column := range columns {
		if instances[i] = (&Instance{Claim: new(image.Alpha), Box: m.box, Result: result, Doubt: doubt}); column == 0 {
			continue
		} else if dealt[column] == nil {
			dealt[column] = dealOut(claims[m.labels[column]], m.members[column])
		}
		instances[i].Claim, dealt[column] = dealt[column][0].Alpha(), dealt[column][1:]
	}
	return instances, nil
}

// gather returns the objects' marks, and the column of each: 0 if nothing speaks for it.
func (p *Picture) gather(objects []Object) (m cutMarks, columns []int, err error) {
	m, columns = cutMarks{labels: []uint8{0}, marked: make([]rle.Mask, 1), members: make([][]rle.Mask, 1)}, make([]int, len(objects))
	for i, object := range objects {
		if object.Box != (image.Rectangle{}) {
			if err := checkBox(object.Box, p.img.Rect); err != nil {
				return m, nil, err
			}
			m.box = m.box.Union(object.Box.Intersect(p.img.Rect))
		}
		own := object.marked(MarkFor, p.img.Rect)
		if own.Empty() && object.Box.Empty() {
			continue
		} else if columns[i] = len(m.labels); len(m.labels) == MaxLabels {
			columns[i] = farthestColumn(m.members, own)
		} else {
			m.labels, m.marked, m.members = append(m.labels, object.freeLabel(m.labels)), append(m.marked, rle.Mask{}), append(m.members, nil)
		}
		m.marked[columns[i]], m.members[columns[i]] = m.marked[columns[i]].Union(own), append(m.members[columns[i]], own)
	}
	within := p.img.Rect
	if !m.box.Empty() {
		m.box = m.box.Union(m.extent())
		within = windowFor(m.box, within)
	}
	for _, object := range objects {
		m.marked[0] = m.marked[0].Union(object.marked(MarkAgainst, within))
	}
	if len(m.marked) == 2 {
		one := objects[slices.Index(columns, 1)]
		m.strokes, m.others, m.size = one.Strokes, rle.FromAlpha(one.Avoid), one.Size
		if m.lasso = inLasso(one.Lasso, m.box); !m.lasso.Empty() {
			m.lasso = m.lasso.Union(m.marked[1])
		}
		m.marked[1] = m.marked[1].Union(coreOfTinyBox(m.box).Subtract(m.marked[0]))
	}
	m.marked[0] = m.marked[0].Subtract(rle.Mask{}.Union(m.marked[1:]...))
	return m, columns, nil
}

// solveMarks anneals in the part of the picture where the networks find the objects.
func (p *Picture) solveMarks(ctx context.Context, m cutMarks, o Options) (s *solve, err error) {
	var ahead sync.WaitGroup
	defer ahead.Wait()
	if !m.box.Empty() { // few boxes are loose, so this is nearly always the graph that the cut needs
		ahead.Go(func() { p.graph(windowFor(m.box, p.img.Rect), m.box) })
	}
	serving, err := o.Model.serving(ctx, PhotoModel)
	if err != nil {
		return nil, err
	}
	area, beliefs, err := p.locate(ctx, m, serving.Networks)
	if err != nil {
		return nil, err
	}
	if window := windowFor(area, p.img.Rect); m.box.Empty() {
		window = beliefs[0].Odds[1].Window.Union(area)
		known := seeds.New(p.graph(window, window), m.labels, p.transparent, m.marked...)
		s, err = anneal(ctx, known, unary.Strokes(known, beliefs, turn(m.marked).clicked()), beliefs, o)
	} else {
		region := rle.FromRect(area)
		if !m.lasso.Empty() {
			region = m.lasso.Clip(area)
		}
		known := seeds.New(p.graph(window, area), m.labels, rle.FromRect(window).Subtract(region).Union(p.transparent.Clip(window)), m.marked...)
		s, err = anneal(ctx, known, unary.Box(known, beliefs, o.Stages), beliefs, o)
	}
	if err == nil {
		s.boxed, s.beliefs, s.model = !m.box.Empty(), beliefs, o.Model.Name()
		s.warn()
	}
	return s, err
}

// padded returns r with a margin of a share of its mean side.
func padded(r image.Rectangle, share float32) image.Rectangle {
	return r.Inset(-max(minMargin, int(share*float32(r.Dx()+r.Dy())/2)))
}

// windowFor returns a box with a margin of background.
func windowFor(box, bounds image.Rectangle) image.Rectangle {
	return padded(box, boxMargin).Intersect(bounds)
}

// coreOfTinyBox returns the middle of a box that is too small to hold any evidence.
func coreOfTinyBox(box image.Rectangle) rle.Mask {
	const tiny = 8
	if min(box.Dx(), box.Dy()) >= tiny {
		return rle.Mask{}
	}
	return rle.FromRect(image.Rectangle{box.Min.Add(box.Size().Div(3)), box.Max.Sub(box.Size().Div(3))})
}
