package serve

import (
	"context"
	"fmt"
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/learn"
)

// found is one object. Its pixels, within Box, are the next in the array "masks".
type found struct {
	Box      [4]int   `json:"box"`
	Doubt    float64  `json:"doubt"`
	Label    string   `json:"label"`
	Warnings []string `json:"warnings"`

	mask *image.Alpha
}

func replyOfObjects(objects []found) (reply, error) {
	var pixels []byte
	for i, o := range objects {
		mask := rle.FromAlpha(o.mask).Alpha()
		objects[i].Box, pixels = [4]int{mask.Rect.Min.X, mask.Rect.Min.Y, mask.Rect.Max.X, mask.Rect.Max.Y}, append(pixels, mask.Pix...)
	}
	return replyWith(append([]found{}, objects...), bytesOf("masks", pixels, len(pixels)))
}

type trainArgs struct {
	settings
	Classes  []string `json:"classes"`
	Examples []struct {
		source
		Finished bool `json:"finished"`
		// Classes are those of the example's label maps. The arrays are "image N", and "labels N CLASS" of type <i4.
		Classes []int `json:"classes"`
	} `json:"examples"`
}

func train(ctx context.Context, s *server, r *request, args trainArgs) (reply, error) {
	o, err := s.options(args.settings, segment.PhotoModel)
	if err != nil {
		return reply{}, err
	}
	var table annotation.Classes
	var classes []learn.Class
	for i, name := range args.Classes {
		classes = append(classes, learn.Class(table.Append(i+1, name)))
	}
	var examples []learn.Example
	for n, given := range args.Examples {
		p, err := pictureOf(r.array(fmt.Sprint("image ", n)), given.source)
		if err != nil {
			return reply{}, err
		}
		e := learn.Example{Picture: learn.NewPicture(p.prepared), Finished: given.Finished}
		for _, class := range given.Classes {
			e.Labels = append(e.Labels, labelsIn(r.array(fmt.Sprint("labels ", n, " ", class)), class)...)
		}
		examples = append(examples, e)
	}
	c, err := learn.Train(ctx, classes, examples, learn.Options{Model: o.Model})
	if err != nil {
		return reply{}, err
	}
	data, err := c.MarshalBinary()
	return reply{Arrays: []array{bytesOf("classifier", data, len(data))}}, err
}

// labelsIn returns an object for each value of a label map, or for each piece if it has only one value. Negative values are unknown.
func labelsIn(a *array, class int) (labels []learn.Label) {
	byValue, unknown := a.masks()
	labels = []learn.Label{{Mask: unknown.Alpha(), Class: learn.Unknown}}
	for _, value := range slices.Sorted(maps.Keys(byValue)) {
		masks := []rle.Mask{byValue[value]}
		if len(byValue) == 1 {
			masks = masks[0].Pieces()
		}
		for _, mask := range masks {
			labels = append(labels, learn.Label{Mask: mask.Alpha(), Class: class})
		}
	}
	return labels
}

type classifierInfo struct {
	Classes    []string `json:"classes"`
	NeedsModel bool     `json:"needs_model"`
}

func describeClassifier(_ context.Context, _ *server, r *request, _ struct{}) (reply, error) {
	var c learn.Classifier
	if err := c.UnmarshalBinary(r.array("classifier").data); err != nil {
		return reply{}, err
	}
	info := classifierInfo{NeedsModel: c.NeedsModel()}
	for _, class := range c.Classes {
		info.Classes = append(info.Classes, class.Name)
	}
	return replyWith(info)
}

type predictArgs struct {
	source
	settings
	Doubt float64 `json:"doubt"`
}

func predict(ctx context.Context, s *server, r *request, args predictArgs) (reply, error) {
	var c learn.Classifier
	if err := c.UnmarshalBinary(r.array("classifier").data); err != nil {
		return reply{}, err
	}
	p, err := s.picture(r, args.source)
	if err != nil {
		return reply{}, err
	}
	o, err := s.options(args.settings, segment.PhotoModel)
	if err != nil {
		return reply{}, err
	}
	finds, err := c.Suggest(ctx, learn.NewPicture(p.prepared), nil, args.Doubt, learn.Options{Model: o.Model})
	if err != nil {
		return reply{}, err
	}
	var objects []found
	for _, f := range finds {
		objects = append(objects, found{Doubt: f.Doubt, Label: c.Classes[f.Class].Name, mask: f.Mask})
	}
	return replyOfObjects(objects)
}
