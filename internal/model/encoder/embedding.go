package encoder

import (
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

const patchValues = 3 * Patch * Patch

// embedding turns patches into the first block's tokens.
type embedding struct {
	projection layer
	class      []float32
	// positions is indexed [token][channel]: the class token's, then grid×grid.
	positions []float32
	grid      int
	last      atomic.Pointer[placement]
}

// placement is what is added to the projected patches of one size of picture.
type placement struct {
	w, h int
	add  tensor.Matrix
}

func (e *embedding) read(set *weights.Set, c Config) {
	e.projection = readLayer(set, "embeddings.patch_embeddings.projection", c.Width, 3, Patch, Patch)
	e.class = set.Floats("embeddings.cls_token", 1, 1, c.Width)
	e.positions = set.Floats("embeddings.position_embeddings", 1, 1+c.Grid*c.Grid, c.Width)
	e.grid = c.Grid
}

// apply sets x to the tokens of w×h patches, followed by the class token.
func (e *embedding) apply(x tensor.Matrix, spare, rgb []float32, w, h int) {
	patches := tensor.ByPanel(spare, patchValues, x.Cols)
	clear(patches.Data[patches.Index(0, w*h/tensor.Panel*tensor.Panel):])
	tensor.Each(3*Patch, func(i int) {
		channel, dy := i/Patch, i%Patch
		mean, scale := model.ImageNetMean[channel], 1/model.ImageNetDeviation[channel]
		for token := range w * h {
			pixels := rgb[(((channel*h+token/w)*Patch+dy)*w+token%w)*Patch:][:Patch]
			column := patches.Data[patches.Index(i*Patch, token):]
			for dx, v := range pixels {
				column[dx*tensor.Panel] = (v - mean) * scale
			}
		}
	})
	place := e.last.Load()
	if place == nil || place.w != w || place.h != h {
		place = e.place(w, h)
		e.last.Store(place)
	}
	p := e.projection.product(x, patches)
	p.Add = place.add.Data
	tensor.Multiply(p)
}

// place resizes the position embeddings to w×h.
func (e *embedding) place(w, h int) *placement {
	width := len(e.class)
	add := tensor.ByPanel(make([]float32, tensor.Size(width, w*h+1)), width, w*h+1)
	for c, v := range e.class {
		// The class token's patch is blank, so the projection gives it only the bias.
		add.Data[add.Index(c, w*h)] = v + e.positions[c] - e.projection.bias[c]
	}
	table, line := e.positions[width:], e.grid*width
	tensor.Each(h, func(y int) {
		row, token := make([]float32, line), make([]float32, width)
		bicubic(row, table, y, h)
		for x := range w {
			bicubic(token, row, x, w)
			column := add.Data[add.Index(0, y*w+x):]
			for c, v := range token {
				column[c*tensor.Panel] = v
			}
		}
	})
	return &placement{w, h, add}
}

// bicubic takes src as a list of vectors as long as dst, and sets dst to the ith of them once the list is resized to n.
func bicubic(dst, src []float32, i, n int) {
	var weight []float32
	var from [][]float32
	for j, w := range model.Bicubic(i, len(src)/len(dst), n) {
		weight, from = append(weight, w), append(from, src[j*len(dst):])
	}
	p, q, r, s := from[0][:len(dst)], from[1][:len(dst)], from[2][:len(dst)], from[3][:len(dst)]
	weight = weight[:4]
	for c := range dst {
		// The conversions keep the compiler from fusing, so every processor agrees.
		dst[c] = float32(weight[0]*p[c]) + float32(weight[1]*q[c]) + float32(weight[2]*r[c]) + float32(weight[3]*s[c])
	}
}
