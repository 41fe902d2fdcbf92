package sam

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/model/tensor"
)

const (
	width = 256 // the channels of the features, and of the decoder's tokens
	heads = 8
	// The decoder's own tokens, which come before those of the prompt.
	presenceToken, scoreToken, firstMaskToken, masks = 0, 1, 2, 4
)

// decoder turns features and a prompt into masks. Its tokens and the picture's attend to each other.
type decoder struct {
	tokens   [][]float32
	layers   [2]twoWay
	final    attention
	quarter  [4]layer // a transposed convolution, by the quarter that it gives
	norm     layer
	finest   [4]layer
	readers  [masks]perceptron // of each mask's token
	score    perceptron
	presence perceptron
}

type twoWay struct {
	self, toPicture, toTokens attention
	mlp                       feedForward
	mlpNorm                   layer
}

// attention is followed by a layer norm.
type attention struct{ query, key, value, merge, norm layer }

func readAttention(r reader, name string, inner int, norm string) attention {
	a := r.in(name)
	return attention{a.layer("q_proj", inner, width), a.layer("k_proj", inner, width), a.layer("v_proj", inner, width), a.layer("o_proj", width, inner), r.layer(norm, width)}
}

func readDecoder(r reader) *decoder {
	d := &decoder{
		tokens: slices.Collect(slices.Chunk(slices.Concat(
			r.floats("obj_score_token.weight", 1, width), r.floats("iou_token.weight", 1, width), r.floats("mask_tokens.weight", masks, width)), width)),
		final:   readAttention(r.in("transformer"), "final_attn_token_to_image", width/2, "layer_norm_final_attn"),
		quarter: readTransposed(r.in("upscale_conv1"), width, width/4), norm: r.layer("upscale_layer_norm", width/4),
		finest: readTransposed(r.in("upscale_conv2"), width/4, width/8),
		score:  r.in("iou_prediction_head").perceptron(masks), presence: r.in("pred_obj_score_head").perceptron(1),
	}
	for i := range d.layers {
		l := r.in("transformer.layers", i)
		d.layers[i] = twoWay{
			self:      readAttention(l, "self_attn", width, "layer_norm1"),
			toPicture: readAttention(l, "cross_attn_token_to_image", width/2, "layer_norm2"),
			mlp:       feedForward{widen: l.layer("mlp.proj_in", 8*width, width), narrow: l.layer("mlp.proj_out", width, 8*width), activation: tensor.ReLU},
			mlpNorm:   l.layer("layer_norm3", width),
			toTokens:  readAttention(l, "cross_attn_image_to_token", width/2, "layer_norm4"),
		}
	}
	for i := range d.readers {
		d.readers[i] = r.in("output_hypernetworks_mlps", i).perceptron(width / 8)
	}
	return d
}

func readTransposed(r reader, inputs, outputs int) (quarters [4]layer) {
	weight, bias := r.floats("weight", inputs, outputs, 2, 2), r.floats("bias", outputs)
	for q := range quarters {
		quarters[q] = layer{make([]float32, outputs*inputs), bias}
		for i := range quarters[q].weight {
			quarters[q].weight[i] = weight[(i%inputs*outputs+i/inputs)*4+q]
		}
	}
	return quarters
}

// update adds to x what its queries find, and normalises it.
func (a *attention) update(x, queries, keys, values tensor.Matrix) {
	var s scratch
	defer s.release()
	query := s.apply(a.query, queries, tensor.Identity)
	tensor.Attend(query, query, s.apply(a.key, keys, tensor.Identity), a.value.into(s.byRow(query.Rows, values.Cols), values), heads)
	a.merge.addTo(x, query)
	a.norm.norm(x, x, epsilon)
}

// An answer is four masks. The first is for a prompt that leaves no doubt, and the others are its readings if it does.
type answer struct {
	odds     [masks][]float32 // on a grid with four times the side of the features'
	scores   [masks]float32   // the IoU that each is expected to have
	tokens   [masks][]float32
	presence float32 // the log-odds that the object is in view
}

// best returns the reading with the highest score.
func (a *answer) best() int { return slices.Index(a.scores[1:], slices.Max(a.scores[1:])) + 1 }

// token returns that of a mask, or nil if the decoder sees no object.
func (a *answer) token(mask int) []float32 {
	if a.presence <= 0 {
		return nil
	}
	return a.tokens[mask]
}

// closest returns the mask, from the first on, with the highest sum of its score and its IoU, times a weight, with a plane from 0 to 1.
func (a *answer) closest(first int, plane []float32, weight float32) int {
	ranks := a.scores
	for i, odds := range a.odds {
		var both, either float32
		for j, v := range odds {
			if v > 0 {
				both, either = both+plane[j], either+1
			} else {
				either += plane[j]
			}
		}
		ranks[i] += weight * both / max(either, 1)
	}
	return first + slices.Index(ranks[first:], slices.Max(ranks[first:]))
}

// decode spoils picture, which is the features' tokens with all that was added to them.
func (d *decoder) decode(f *features, picture, places tensor.Matrix, prompt [][]float32) *answer {
	var s scratch
	defer s.release()
	given := s.columns(slices.Concat(d.tokens, prompt)...)
	tokens, asking, placed := s.byPanel(width, given.Cols), s.byPanel(width, given.Cols), s.byPanel(width, picture.Cols)
	for i, l := range d.layers {
		if i == 0 {
			clear(tokens.Data)
			l.self.update(tokens, given, given, given)
		} else {
			l.self.update(tokens, add(asking, tokens, given), asking, tokens)
		}
		l.toPicture.update(tokens, add(asking, tokens, given), add(placed, picture, places), picture)
		l.mlp.addTo(tokens, tokens)
		l.mlpNorm.norm(tokens, tokens, epsilon)
		l.toTokens.update(picture, placed, add(asking, tokens, given), tokens)
	}
	d.final.update(tokens, add(asking, tokens, given), add(placed, picture, places), picture)

	a := &answer{presence: d.presence.of(&s, column(tokens, presenceToken))[0]}
	var readers []float32
	for i, score := range d.score.of(&s, column(tokens, scoreToken)) {
		a.scores[i], a.tokens[i], a.odds[i] = sigmoid(score), column(tokens, firstMaskToken+i), make([]float32, 16*picture.Cols)
		readers = append(readers, d.readers[i].of(&s, a.tokens[i])...)
	}
	inChunks(picture.Cols, func(s *scratch, lo, hi int) { d.enlarge(s, a, f, picture, readers, lo, hi) })
	return a
}

// enlarge sets the odds within some cells.
func (d *decoder) enlarge(s *scratch, a *answer, f *features, picture tensor.Matrix, readers []float32, lo, hi int) {
	side := sideOf(picture)
	quarter, finest, odds := s.byPanel(width/4, hi-lo), s.byPanel(width/8, hi-lo), s.byRow(masks, hi-lo)
	for q, l := range d.quarter {
		l.plus(quarter, picture.Columns(lo, hi), f.quarters[q].Columns(lo, hi), tensor.Identity)
		tensor.ApplyGELU(d.norm.norm(quarter, quarter, fineEpsilon))
		for part, l := range d.finest {
			l.plus(finest, quarter, f.sixteenths[q][part].Columns(lo, hi), tensor.GELU)
			tensor.Multiply(tensor.Product{Weights: readers, In: finest, Out: odds})
			dx, dy := sixteenth(q, part)
			for j := lo; j < hi; j++ {
				at := (j/side*4+dy)*4*side + j%side*4 + dx
				for i, plane := range a.odds {
					plane[at] = odds.Data[i*odds.RowStride+j-lo]
				}
			}
		}
	}
}

func sigmoid(x float32) float32 { return float32(1 / (1 + math.Exp(float64(-x)))) }
