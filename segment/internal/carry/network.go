package carry

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/bitmap"
	"github.com/kerf-cut/kerf/segment/internal/learned"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

const (
	smallWeight, decoderWeight = 0.7, 0.6
	// The small network loses these shares of its weight to an object's own look, and to the decoder.
	yieldToLooks, yieldToDecoder = 0.6, 0.7
	networkEdges                 = 1 // its weight in placing the outline

	boxSlack             = 0.1  // round the first guess, in its mean side
	keptLag              = 1    // the box also holds what was the object, and lags by less than this
	sureFor, sureAgainst = 2, 3 // the lead and the lag that earn a click

	networkCap = 5   // no network is surer than these log-odds
	squares    = 3   // along each side of the box; each gets at most one click for, and one against
	clickSize  = 80  // clicks' radii fit so many times across the network's window
	leadBlur   = 0.3 // the share of its neighbours in a region's lead
)

// askNetworks draws a box and clicks from the evidence so far, as a person would,
// and adds what the networks make of them. They know outlines and whole objects.
func (s *scene) askNetworks(ctx context.Context, j int) error {
	o := s.objects[j-1]
	small := learned.Network{Picture: s.picture, Look: func(window image.Rectangle) (*model.View, error) {
		return model.Look(ctx, nil, s.picture, window)
	}}
	weight := smallWeight * (1 - yieldToLooks*numeric.Clamp((o.Merit[anywhereLooks].Gap-1)/usualGap, 0, 1))
	say := s.modelSay(o)
	if err := s.ask("small network", small, j, weight*(1-yieldToDecoder*say)); err != nil || say == 0 {
		return err
	}
	decoder := learned.Network{Picture: s.picture, Pretrained: true, Look: func(window image.Rectangle) (*model.View, error) {
		return s.survey.Look(window), nil
	}}
	return s.ask("pretrained model", decoder, j, decoderWeight*say)
}

func (s *scene) ask(name string, n learned.Network, j int, weight float32) error {
	marks := s.marks(j)
	if marks.Box.Empty() {
		return nil
	}
	answer, err := n.Glance(marks)
	if err != nil {
		return err
	}
	plane, pair := numeric.Filled(len(s.region), -networkCap), make([]float32, 2)
	for cell := range plane {
		if x, y := s.centre(cell); image.Pt(int(x), int(y)).In(answer.Window) {
			answer.At(x, y, pair)
			plane[cell] = numeric.Clamp(pair[1], -networkCap, networkCap)
		}
	}
	s.add(name, j, weight, s.means(plane))
	s.addEdges(j, networkEdges*weight, plane)
	return nil
}

// marks returns a box round where a column leads, and clicks where it leads and lags most.
func (s *scene) marks(j int) learned.Marks {
	raw := s.lead(j)
	lead := s.Blurred(raw, leadBlur)
	var box image.Rectangle
	for cell, i := range s.region {
		if lead[i] > 0 && raw[i] > 0 || s.before.p[j][cell] > 0.8 && lead[i] > -keptLag {
			x, y := s.centre(cell)
			box = box.Union(image.Rect(int(x), int(y), int(x)+1, int(y)+1))
		}
	}
	if box.Empty() {
		return learned.Marks{}
	}
	box = box.Inset(-1 - int(boxSlack*span(box))).Intersect(s.picture.Rect)
	marks, radius := learned.Marks{Box: box, Labels: []uint8{0, 1}}, model.WindowRound(box, s.picture.Rect).Size().Div(clickSize)
	for label, sure := range [2]float32{-sureAgainst, sureFor} {
		var best [squares * squares]float32 // in multiples of what earns a click
		var places [squares * squares]image.Point
		for _, i := range s.looks.within(box) {
			at := image.Pt(int(s.looks.X[i]), int(s.looks.Y[i]))
			square := (at.Y-box.Min.Y)*squares/box.Dy()*squares + (at.X-box.Min.X)*squares/box.Dx()
			if lead[i]/sure > best[square] {
				best[square], places[square] = lead[i]/sure, at
			}
		}
		for square, at := range places {
			for y := at.Y - radius.Y; best[square] > 1 && y <= at.Y+radius.Y; y++ {
				marks.Runs = append(marks.Runs, bitmap.Run{Y: int32(y), X0: int32(at.X - radius.X), X1: int32(at.X + radius.X + 1), Value: uint8(label)})
			}
		}
	}
	return marks
}

// lead returns by how much a column leads all others at each region.
func (s *scene) lead(j int) []float32 {
	lead := slices.Clone(s.total[j])
	for i := range lead {
		var best float32
		for other := 1; other < s.K; other++ {
			if other != j {
				best = max(best, s.total[other][i])
			}
		}
		lead[i] -= best
	}
	return lead
}
