package serve

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/draw/animation"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/document"
	"github.com/kerf-cut/kerf/internal/work/job"
	"github.com/kerf-cut/kerf/segment"
)

// marksArgs, with the arrays "scribbles" and "mask", or "deep" for a mask of type <i4, is all that decides a solve.
type marksArgs struct {
	source
	settings
	Boxes   []string `json:"boxes"`  // as --box takes them
	Clicks  [][3]int `json:"clicks"` // x, y and a label, or -1 for that of its box
	Similar bool     `json:"similar"`
	Radius  float64  `json:"radius"`
	Snap    bool     `json:"snap"`
	// Token, unless empty, names these marks, and asks for the stages.
	Token string `json:"token"`
	// Chosen lists the stages that a call is about.
	Chosen []int `json:"chosen"`
}

type solved struct {
	token string
	*annotation.Item
}

func (s *server) solve(ctx context.Context, r *request, args marksArgs) (*annotation.Item, error) {
	p, err := s.picture(r, args.source)
	if err != nil {
		return nil, err
	}
	if last := p.last.Load(); last != nil && last.token == args.Token {
		return last.Item, nil
	}
	marks, err := args.marks(r, p.pixels.Rect)
	if err != nil {
		return nil, err
	}
	o, err := s.options(args.settings, segment.PhotoModel)
	if err != nil {
		return nil, err
	}
	work := &project.Project{Size: p.pixels.Rect.Size(), Settings: project.Settings{Smoothness: o.Smoothness, Stages: o.Stages}}
	if deep := r.array("deep"); deep != nil {
		if err := annotation.CheckSize("mask", image.Pt(deep.Shape[1], deep.Shape[0]), work.Size); err != nil {
			return nil, err
		}
		work.SetMask(itemOf(deep))
	}
	if err := work.AddMarks(marks); err != nil {
		return nil, err
	} else if marks.Base == nil && !document.HasWork(work) {
		return nil, segment.ErrNoMarks
	}
	item, err := job.Cut{Picture: p.prepared, Model: o.Model, Similar: args.Similar}.Solve(ctx, work)
	if err != nil {
		return nil, err
	}
	if item.Picture = p.pixels; args.Token != "" {
		p.last.Store(&solved{args.Token, item})
	}
	return item, nil
}

func itemOf(labels *array) *annotation.Item {
	var classes annotation.Classes
	p, class := &annotation.Picture{Size: image.Pt(labels.Shape[1], labels.Shape[0])}, classes.Add("object")
	masks, _ := labels.masks()
	for _, v := range slices.Sorted(maps.Keys(masks)) {
		p.Objects = append(p.Objects, annotation.Object{ID: v, Label: v, Class: class.ID, Box: masks[v].Bounds(), Mask: masks[v]})
	}
	return annotation.NewItem(p, classes)
}

func parseBox(text string) (image.Rectangle, error) {
	box, err := job.ParseBox(text)
	if err == nil && box.Empty() {
		err = fmt.Errorf("%w: %s has no area (a box is two corners, x0, y0, x1, y1, not a width and a height)", segment.ErrEmptyBox, text)
	}
	return box, err
}

func (args marksArgs) marks(r *request, bounds image.Rectangle) (m segment.Marks, err error) {
	var boxes []image.Rectangle
	for _, text := range args.Boxes {
		box, err := parseBox(text)
		if err != nil {
			return m, err
		}
		boxes = append(boxes, box)
	}
	m = job.MarksOf(boxes)
	m.Scribbles, m.Base, m.Snap = r.plane("scribbles"), r.plane("mask"), args.Snap
	for _, c := range args.Clicks {
		at := image.Pt(c[0], c[1])
		if !at.In(bounds) {
			return m, fmt.Errorf("the click at x=%d, y=%d lies outside the %d×%d picture", at.X, at.Y, bounds.Dx(), bounds.Dy())
		}
		if c[2] < 0 && (len(boxes) > 1 || args.Similar) {
			m.Clicks = append(m.Clicks, at)
		} else {
			m.Strokes = append(m.Strokes, segment.Stroke{Label: uint8(max(c[2], -c[2])), Radius: args.Radius, Points: []image.Point{at}})
		}
	}
	if m.Scribbles != nil {
		err = annotation.CheckSize("array of scribbles", m.Scribbles.Rect.Size(), bounds.Size())
	}
	return m, err
}

type annealing struct {
	Doubt  float64        `json:"doubt"`
	Labels []int          `json:"labels"`
	Stages []stageSummary `json:"stages"`
}

type stageSummary struct {
	Beta            float64   `json:"beta"`
	FreeEnergy      float64   `json:"free_energy"`
	ExpectedCut     float64   `json:"expected_cut"`
	Entropy         float64   `json:"entropy"`
	WeightedEntropy float64   `json:"weighted_entropy"`
	Mass            []float64 `json:"mass"`
	Transition      bool      `json:"transition"`
}

func segmentPicture(ctx context.Context, s *server, r *request, args marksArgs) (answer reply, err error) {
	item, err := s.solve(ctx, r, args)
	if err != nil {
		return answer, err
	}
	if args.Token != "" {
		answer, err = replyWith(summarise(item))
	}
	mask := planeOf("mask", item.Mask)
	if item.Deep() {
		deep, err := maskimage.Deep(item.Instances)
		if err != nil {
			return answer, err
		}
		mask = labelsOf(deep)
	}
	answer.Arrays, answer.Warnings = []array{mask}, item.Warnings
	return answer, err
}

func summarise(item *annotation.Item) annealing {
	a := annealing{item.Result.Doubt(), []int{}, []stageSummary{}}
	for _, s := range item.Stages {
		a.Stages = append(a.Stages, stageSummary{s.Beta, s.FreeEnergy, s.ExpectedCut, s.Entropy, s.WeightedEntropy, s.Mass, s.Transition})
	}
	if len(item.Stages) > 0 {
		for _, label := range item.Stages[0].Labels {
			a.Labels = append(a.Labels, int(label))
		}
	}
	return a
}

// stage gives the soft assignments of one stage, by row, column and label.
func stage(ctx context.Context, s *server, r *request, args marksArgs) (reply, error) {
	item, err := s.solve(ctx, r, args)
	if err != nil {
		return reply{}, err
	}
	chosen, size := item.Stages[args.Chosen[0]], item.Mask.Rect.Size()
	p := make([]float32, 0, size.X*size.Y*len(chosen.Labels))
	for y := range size.Y {
		for x := range size.X {
			p = append(p, chosen.At(x, y)...)
		}
	}
	return reply{Arrays: []array{arrayOf("p", "<f4", p, size.Y, size.X, len(chosen.Labels))}}, nil
}

// sheet gives a PNG file that shows some stages.
func sheet(ctx context.Context, s *server, r *request, args marksArgs) (reply, error) {
	item, err := s.solve(ctx, r, args)
	if err != nil {
		return reply{}, err
	}
	img, err := animation.Sheet(item.Picture, item.Stages, nil, args.Chosen)
	if err != nil {
		return reply{}, err
	}
	var file bytes.Buffer
	err = codec.EncodePNG(&file, img)
	return reply{Arrays: []array{bytesOf("png", file.Bytes(), file.Len())}}, err
}
