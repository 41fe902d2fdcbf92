package sam

import "github.com/kerf-cut/kerf/internal/model/tensor"

// A block is one of Hiera's. Its tokens attend within square windows.
type block struct {
	norm1, qkv, merge, norm2 layer
	mlp                      feedForward
	// shortcut is that of a stage's first block, which doubles the channels and pools each 2×2 queries.
	shortcut *layer
	window   int // the side in tokens, or 0 for the whole picture
}

func readBlock(r reader, inputs, channels, window int) block {
	b := block{
		norm1: r.layer("layer_norm1", inputs), qkv: r.layer("attn.qkv", 3*channels, inputs), merge: r.layer("attn.proj", channels, channels),
		norm2: r.layer("layer_norm2", channels), window: window,
		mlp: feedForward{widen: r.layer("mlp.proj_in", 4*channels, channels), narrow: r.layer("mlp.proj_out", channels, 4*channels), activation: tensor.GELU},
	}
	if inputs != channels {
		b.shortcut = new(r.layer("proj", channels, inputs))
	}
	return b
}

// apply returns the block's answer, in memory of held.
func (b *block) apply(held *scratch, x tensor.Matrix) tensor.Matrix {
	var s scratch
	defer s.release()
	normed, cols := b.norm1.norm(s.byPanel(x.Rows, x.Cols), x, fineEpsilon), x.Cols
	if b.shortcut != nil {
		cols /= 4
	}
	out := held.byPanel(len(b.merge.bias), cols)
	if b.shortcut != nil {
		clear(out.Data)
	} else {
		copy(out.Data, x.Data)
	}
	if b.window == 0 {
		b.attendEverywhere(&s, out, normed)
	} else {
		side := sideOf(x)
		across := ceiling(side, b.window)
		windows, each := across*across, max(1, min(2*chunk/(b.window*b.window), across*across/2))
		tensor.Each(ceiling(windows, each), func(i int) { b.attend(out, normed, i*each, min(each, windows-i*each)) })
	}
	normed = tensor.ByPanel(normed.Data, out.Rows, out.Cols)
	b.mlp.addTo(out, b.norm2.norm(normed, out, fineEpsilon))
	return out
}

func (b *block) attendEverywhere(s *scratch, out, normed tensor.Matrix) {
	query, key, value := s.byPanel(out.Rows, out.Cols), s.byPanel(out.Rows, out.Cols), s.byRow(out.Rows, out.Cols)
	for i, m := range []tensor.Matrix{query, key, value} {
		b.qkv.part(i, 3).into(m, normed)
	}
	tensor.AttendRounded(query, query, key, value, out.Rows/firstWidth)
	b.merge.addTo(out, query)
}

// attend adds to out the attention within so many windows.
func (b *block) attend(out, normed tensor.Matrix, first, windows int) {
	var s scratch
	defer s.release()
	tokens, channels := b.tokensOf(sideOf(normed), first, windows), out.Rows
	in := s.byPanel(normed.Rows, len(tokens))
	in.Gather(normed, tokens)
	qkv := b.qkv.into(s.byRow(3*channels, in.Cols), in)
	query := qkv.Slice(0, channels)
	var shortcut tensor.Matrix
	if b.shortcut != nil {
		query, shortcut = pooled(&s, query), pooled(&s, b.shortcut.into(s.byRow(channels, in.Cols), in))
		side := int32(sideOf(normed))
		for i := range query.Cols {
			if tokens[i] = tokens[4*i]; tokens[i] >= 0 {
				tokens[i] = tokens[i]/side/2*side/2 + tokens[i]%side/2
			}
		}
		tokens = tokens[:query.Cols]
	}
	mixed := s.byRow(channels, query.Cols)
	tensor.AttendWithin(mixed, query, qkv.Slice(channels, 2*channels), qkv.Slice(2*channels, 3*channels), channels/firstWidth, windows)
	packed := s.byPanel(channels, query.Cols)
	for i := range channels {
		packed.SetRow(i, mixed.Row(i))
	}
	b.merge.plus(mixed, packed, shortcut, tensor.Identity).Scatter(out, tokens)
}

// tokensOf lists the tokens of so many windows, with -1 for those past the picture's edge.
// Where they are to be pooled, each 2×2 follow one another.
func (b *block) tokensOf(side, first, windows int) []int32 {
	across, size := ceiling(side, b.window), b.window*b.window
	tokens := make([]int32, windows*size)
	for i := range tokens {
		w, at := first+i/size, i%size
		x, y := at%b.window, at/b.window
		if half := b.window / 2; b.shortcut != nil {
			x, y = at/4%half*2+at%2, at/4/half*2+at%4/2
		}
		x, y = x+w%across*b.window, y+w/across*b.window
		if tokens[i] = int32(y*side + x); x >= side || y >= side {
			tokens[i] = -1
		}
	}
	return tokens
}

// pooled returns the greatest of each four columns.
func pooled(s *scratch, m tensor.Matrix) tensor.Matrix {
	out := s.byRow(m.Rows, m.Cols/4)
	for i := range m.Rows {
		row, from := out.Row(i), m.Row(i)
		for j := range row {
			v := (*[4]float32)(from[4*j:])
			row[j] = -min(min(-v[0], -v[1]), min(-v[2], -v[3])) // on amd64, max is min with these signs changed each time
		}
	}
	return out
}
