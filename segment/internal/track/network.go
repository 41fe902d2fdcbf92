package track

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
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
	o, prompt := s.objects[j-1], s.prompt(j)
	if prompt.Box.Empty() {
		return nil
	}
	small, err := s.small.Encode(ctx, s.picture, s.small.Window(prompt.Box, s.picture.Rect))
	if err != nil {
		return err
	}
	weight, share := smallWeight*(1-yieldToLooks*numeric.Clamp((o.Reliability[anywhereLooks].Gap-1)/usualGap, 0, 1)), s.modelShare(o)
	s.addAnswer("small network", j, weight*(1-yieldToDecoder*share), small.Answer(prompt))
	if prompt = s.prompt(j); share > 0 && !prompt.Box.Empty() {
		s.addAnswer("pretrained model", j, decoderWeight*share, s.embedding.Part(s.small.Window(prompt.Box, s.picture.Rect)).Answer(prompt))
	}
	return nil
}

func (s *scene) addAnswer(name string, j int, weight float32, answer *model.Odds) {
	plane := numeric.Filled(len(s.region), -networkCap)
	for cell := range plane {
		if x, y := s.centre(cell); image.Pt(int(x), int(y)).In(answer.Window) {
			plane[cell] = numeric.Clamp(answer.At(x, y), -networkCap, networkCap)
		}
	}
	s.add(name, j, weight, s.means(plane))
	s.addEdges(j, networkEdges*weight, plane)
}

// prompt returns a box round where a column leads, and clicks where it leads and lags most.
func (s *scene) prompt(j int) model.Prompt {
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
		return model.Prompt{}
	}
	box = box.Inset(-1 - int(boxSlack*meanSide(box))).Intersect(s.picture.Rect)
	var clicks [2]rle.Mask
	radius := s.small.Window(box, s.picture.Rect).Size().Div(clickSize)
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
			if best[square] > 1 {
				clicks[label] = clicks[label].Union(rle.FromRect(image.Rectangle{at.Sub(radius), at.Add(radius).Add(image.Pt(1, 1))}))
			}
		}
	}
	return model.Prompt{Box: box, For: clicks[1], Against: clicks[0]}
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
