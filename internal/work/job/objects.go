package job

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

// Cut fills out, which has its Picture, with one cut among all the labels. With
// boxes it has instead an object for each, and for each further label that has
// marks. The nth has label n.
func Cut(ctx context.Context, out *annotation.Item, prepared *segment.Picture, boxes []image.Rectangle, marks segment.Marks, o segment.Options) error {
	switch {
	case boxes == nil:
		result, err := prepared.Segment(ctx, marks, o)
		if err == nil {
			out.Result, out.Mask, out.Stages = result, result.Mask, result.Stages
		}
		return err
	case marks.Base != nil:
		return errors.New("a mask to correct takes one box at most")
	}
	return cutBoxes(ctx, out, prepared, boxes, marks, o)
}

func cutBoxes(ctx context.Context, out *annotation.Item, prepared *segment.Picture, boxes []image.Rectangle, marks segment.Marks, o segment.Options) error {
	objects, numbers := objectsOf(boxes, marks, out.Picture.Rect)
	instances, err := prepared.SegmentObjects(ctx, objects, o)
	if err != nil {
		return err
	}
	var (
		classes  annotation.Classes
		empty    []int
		warnings []string
	)
	picture, nodes := &annotation.Picture{Size: out.Picture.Rect.Size()}, 0
	for i, in := range instances {
		n, name := numbers[i], label.Default(1).Name
		if id := annotation.Wrap(n); int(id) == n && out.Labels.Get(id).Category() != label.Default(id).Name {
			name = out.Labels.Get(id).Category()
		}
		object := annotation.Object{ID: n, Label: n, Class: classes.Add(name).ID, Box: in.Box, Mask: annotation.FromAlpha(in.Mask), Doubt: in.Doubt}
		if object.Box.Empty() {
			object.Box = object.Mask.Bounds()
		}
		if object.Mask.Empty() {
			empty = append(empty, n)
		}
		for _, warning := range in.Result.Warnings {
			warnings = append(warnings, fmt.Sprintf("object %d: %s", n, warning))
		}
		picture.Objects, nodes = append(picture.Objects, object), nodes+in.Result.Nodes
	}
	if len(empty) > 0 {
		out.Warnings = append(out.Warnings, fmt.Sprintf("nothing was found in %d of the boxes, the first of them number %d", len(empty), empty[0]))
	}
	item := annotation.NewItem(picture, classes)
	out.Mask, out.Instances, out.Classes, out.Labels = item.Mask, picture, classes, merge(out.Labels, item.Labels)
	out.Result = &segment.Result{Mask: item.Mask, Nodes: nodes, Warnings: warnings}
	return nil
}

// objectsOf shares out the marks: those of label n are for object n, and against
// every other.
func objectsOf(boxes []image.Rectangle, marks segment.Marks, bounds image.Rectangle) (objects []segment.Object, numbers []int) {
	marked := new([256]annotation.Region) // by label + 1
	if marks.Scribbles != nil || len(marks.Strokes) > 0 {
		marked = annotation.Split(marks.Paint(bounds))
	}
	for n := 1; n <= max(len(boxes), annotation.Ignore-1); n++ {
		var own annotation.Region
		if n < annotation.Ignore {
			own = marked[n+1]
		}
		object, reach := segment.Object{}, bounds
		if n <= len(boxes) {
			object.Box = boxes[n-1]
			reach = object.Box.Union(own.Bounds())
		} else if own.Empty() {
			continue
		}
		for value, region := range marked {
			if !region.Bounds().Overlaps(reach) {
				continue
			}
			var side uint8
			if value == n+1 {
				side = 1
			}
			for _, r := range region.Runs() {
				if from, to := image.Pt(int(r.X0), int(r.Y)), image.Pt(int(r.X1)-1, int(r.Y)); reach.Overlaps(image.Rectangle{from, to.Add(image.Pt(1, 1))}) {
					object.Strokes = append(object.Strokes, segment.Stroke{Label: side, Points: []image.Point{from, to}})
				}
			}
		}
		objects, numbers = append(objects, object), append(numbers, n)
	}
	return objects, numbers
}
