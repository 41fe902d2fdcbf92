package sam

import (
	"context"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/tensor"
)

const (
	// cell is the side in pixels of a token of the features, and patch that of Hiera's first tokens.
	cell, patch = 16, 4

	patchSize     = 7    // of the first kernel
	firstWidth    = 96   // the channels of the first stage, and of every head
	coarse, tiled = 7, 8 // the sides of the two position embeddings
)

var (
	stageBlocks  = [...]int{1, 2, 7, 2}
	stageWindows = [...]int{8, 4, 14, 7}
	globalBlocks = []int{5, 7, 9}
)

// hiera is the picture's encoder (Ryali et al., 2023): a vision transformer of four stages,
// each with half the side and twice the channels of the one before.
type hiera struct {
	// embed reads a patch, then its weights in the coarse position embedding, then its place in the tiled one.
	embed  layer
	stages [len(stageBlocks)][]block
	// necks turn each stage's tokens into features. The first two include the mask decoder's own projection.
	necks [len(stageBlocks)]layer
}

// features are what the encoder knows of a picture. All have a column for each cell.
type features struct {
	tokens tensor.Matrix
	// These describe each quarter of a cell, and each quarter of those.
	quarters   [4]tensor.Matrix
	sixteenths [4][4]tensor.Matrix
}

func readHiera(top reader) *hiera {
	r, h := top.in("vision_encoder.backbone"), new(hiera)
	projection := r.layer("patch_embed.projection", firstWidth, 3, patchSize, patchSize)
	places, tiles := r.floats("pos_embed", 1, firstWidth, coarse, coarse), r.floats("pos_embed_window", 1, firstWidth, tiled, tiled)
	h.embed.bias = projection.bias
	for i := range firstWidth {
		h.embed.weight = append(h.embed.weight, slices.Concat(projection.part(i, firstWidth).weight, places[i*coarse*coarse:][:coarse*coarse], tiles[i*tiled*tiled:][:tiled*tiled])...)
	}
	number := 0
	for stage, count := range stageBlocks {
		channels := firstWidth << stage
		for i := range count {
			inputs, window := channels, stageWindows[stage]
			if i == 0 && stage > 0 {
				inputs, window = channels/2, stageWindows[stage-1]
			} else if slices.Contains(globalBlocks, number) {
				window = 0
			}
			h.stages[stage] = append(h.stages[stage], readBlock(r.in("blocks", number), inputs, channels, window))
			number++
		}
		h.necks[stage] = top.layer("vision_encoder.neck.convs."+strconv.Itoa(len(stageBlocks)-1-stage), width, channels, 1, 1)
	}
	h.necks[0] = top.layer("mask_decoder.conv_s0", width/8, width, 1, 1).after(h.necks[0])
	h.necks[1] = top.layer("mask_decoder.conv_s1", width/4, width, 1, 1).after(h.necks[1])
	return h
}

// encode returns the features of three square planes from 0 to 1, whose side is a multiple of 32.
func (h *hiera) encode(ctx context.Context, rgb []float32) *features {
	held, f := new(scratch), new(features)
	defer func() { held.release() }()
	x := h.embedded(held, rgb)
	side := sideOf(x) * patch / cell
	for stage, blocks := range h.stages {
		for _, b := range blocks {
			if ctx.Err() != nil {
				return nil
			}
			next := new(scratch)
			x = b.apply(next, x)
			held.release()
			held = next
		}
		f.take(stage, held.apply(h.necks[stage], x, tensor.Identity), side)
	}
	return f
}

// take keeps the features of a stage, given the side of the grid of cells.
func (f *features) take(stage int, m tensor.Matrix, side int) {
	pick := func(dx, dy int) tensor.Matrix {
		across, columns := sideOf(m), make([]int32, side*side)
		for i := range columns {
			columns[i] = int32((i/side*across/side+dy)*across + i%side*across/side + dx)
		}
		picked := kept(m.Rows, len(columns))
		picked.Gather(m, columns)
		return picked
	}
	switch stage {
	case 0:
		for i := range 16 {
			f.sixteenths[i/4][i%4] = pick(sixteenth(i/4, i%4))
		}
	case 1:
		for i := range f.quarters {
			f.quarters[i] = pick(i%2, i/2)
		}
	case 2:
		f.tokens = pick(0, 0)
	default:
		add(f.tokens, f.tokens, pick(0, 0))
	}
}

// sixteenth returns the place within a cell of a quarter of one of its quarters.
func sixteenth(quarter, part int) (x, y int) { return quarter%2*2 + part%2, quarter/2*2 + part/2 }

// embedded returns the first tokens.
func (h *hiera) embedded(s *scratch, rgb []float32) tensor.Matrix {
	planes := s.byRow(3, len(rgb)/3)
	tensor.Each(3, func(c int) {
		plane := planes.Row(c)
		for i, v := range rgb[c*len(plane):][:len(plane)] {
			plane[i] = (v - model.ImageNetMean[c]) / model.ImageNetDeviation[c]
		}
	})
	side := sideOf(planes) / patch
	x, blends := s.byPanel(firstWidth, side*side), make([][coarse]float32, side)
	for i := range blends {
		for k, weight := range model.Bicubic(i, coarse, side) {
			blends[i][k] += weight
		}
	}
	inChunks(x.Cols, func(s *scratch, lo, hi int) {
		const seen = 3 * patchSize * patchSize
		in := s.byPanel(len(h.embed.weight)/firstWidth, hi-lo)
		clear(in.Data)
		unfold(in, planes, lo, patchSize, patch)
		for j := range in.Cols {
			col, row, rest := (lo+j)%side, (lo+j)/side, in.Data[in.Index(seen, j):]
			for i, down := range blends[row] {
				for k, across := range blends[col] {
					rest[(i*coarse+k)*tensor.Panel] = down * across
				}
			}
			rest[(coarse*coarse+row%tiled*tiled+col%tiled)*tensor.Panel] = 1
		}
		h.embed.into(x.Columns(lo, hi), in)
	})
	return x
}
