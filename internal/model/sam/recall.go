package sam

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// memorySlots is one more than the frames before that the training remembered. The last is that of key frames.
	memorySlots = 7
	// oldestPointer is the greatest age, in frames, that a pointer had in the training.
	oldestPointer = 15
	// The slowest wave of a position embedding is so many times as long as the fastest.
	longestWave = 10_000
	placeShare  = 0.1 // of the position embedding in a frame's tokens
)

// recaller is the memory attention: a frame's tokens attend to each other, and to the memories of one object.
type recaller struct {
	layers [4]recallLayer
	norm   layer
	slots  []float32 // the embedding of each
	age    layer     // makes the embedding of a pointer's age

	places, memoryPlaces, turns bySide
}

type recallLayer struct {
	norms                     [3]layer
	query, key, value, merge  layer // among the frame's tokens
	asking, offering, reading layer // from the memories. The last is their value and its merging at once
	mlp                       feedForward
}

func readRecaller(top reader) *recaller {
	c := &recaller{
		norm:  top.layer("memory_attention.layer_norm", width),
		slots: top.floats("memory_temporal_positional_encoding", memorySlots, 1, 1, memoryWidth),
		age:   top.layer("temporal_positional_encoding_projection_layer", memoryWidth, width),
	}
	for i := range c.layers {
		r := top.in("memory_attention.layers", i)
		self, cross := r.in("self_attn"), r.in("cross_attn_image")
		c.layers[i] = recallLayer{
			[3]layer{r.layer("layer_norm1", width), r.layer("layer_norm2", width), r.layer("layer_norm3", width)},
			self.layer("q_proj", width, width), self.layer("k_proj", width, width), self.layer("v_proj", width, width), self.layer("o_proj", width, width),
			cross.layer("q_proj", width, width), cross.layer("k_proj", width, memoryWidth),
			cross.layer("o_proj", width, width).after(cross.layer("v_proj", width, memoryWidth)),
			feedForward{widen: r.layer("linear1", 8*width, width), narrow: r.layer("linear2", width, 8*width), activation: tensor.ReLU},
		}
	}
	return c
}

// recall returns a frame's tokens, once they have read the memories of key frames and those of the frames before, the latest first.
func (c *recaller) recall(held *scratch, f *features, keys, recent []memory) tensor.Matrix {
	var s scratch
	defer s.release()
	side, n := sideOf(f.tokens), f.tokens.Cols
	x := add(held.byPanel(width, n), f.tokens, c.places.get(side, width, func(x, y int) []float32 { return sinePlace(x, y, side, width, placeShare) }))
	turns := c.turns.get(side, width, turnsAt)
	values, placed := c.lay(&s, side, keys, recent)
	normed, query, key, value := s.byPanel(width, n), s.byPanel(width, n), s.byPanel(width, n), s.byRow(width, n)
	offered, found := s.byPanel(width, placed.Cols), s.byPanel(memoryWidth, n)
	for _, l := range c.layers {
		l.norms[0].norm(normed, x, epsilon)
		tensor.AttendRounded(query, turned(l.query.into(query, normed), turns, n), turned(l.key.into(key, normed), turns, n), l.value.into(value, normed), 1)
		l.merge.addTo(x, query)

		l.asking.into(query, l.norms[1].norm(normed, x, epsilon))
		tensor.AttendRounded(found, turned(query, turns, n), turned(l.offering.into(offered, placed), turns, n*(len(keys)+len(recent))), values, 1)
		l.reading.addTo(x, found)

		l.mlp.addTo(x, l.norms[2].norm(normed, x, epsilon))
	}
	return c.norm.norm(x, x, epsilon)
}

// lay sets the memories' cells side by side, and then their pointers, each cut into columns. Placed also says where and when each is.
func (c *recaller) lay(s *scratch, side int, keys, recent []memory) (values, placed tensor.Matrix) {
	const parts = width / memoryWidth
	all, n := slices.Concat(recent, keys), side*side
	slots, ages := make([]int, len(all)), make([][]float32, len(all))
	for i := range all {
		if slots[i], ages[i] = i, sineAge(i+1); i >= len(recent) {
			slots[i], ages[i] = memorySlots-1, sineAge(len(recent)+1)
		}
	}
	when := s.apply(c.age, s.columns(ages...), tensor.Identity)
	places := c.memoryPlaces.get(side, memoryWidth, func(x, y int) []float32 { return sinePlace(x, y, side, memoryWidth, 1) })
	values, placed = s.byRow(memoryWidth, len(all)*(n+parts)), s.byPanel(memoryWidth, len(all)*(n+parts))
	line, where := s.take(values.Cols), s.take(n)
	for channel := range memoryWidth {
		row := values.Row(channel)
		places.CopyRow(where, channel)
		for i, m := range all {
			slot := c.slots[slots[i]*memoryWidth+channel]
			for j, v := range m.cells[channel*n:][:n] {
				row[i*n+j], line[i*n+j] = v, v+where[j]+slot
			}
			for part := range parts {
				j, v := len(all)*n+i*parts+part, m.pointer[part*memoryWidth+channel]
				row[j], line[j] = v, v+when.Data[when.Index(channel, i)]
			}
		}
		placed.SetRow(channel, line)
	}
	return values, placed
}

// slowed returns the frequency of a wave that lies a share of the way from the fastest to the slowest.
func slowed(i, count int) float64 { return math.Pow(longestWave, -float64(i)/float64(count)) }

// sinePlace embeds a cell's row and then its column, by waves of so great an amplitude.
func sinePlace(x, y, side, channels int, amplitude float64) (token []float32) {
	for _, at := range []int{y, x} {
		for i := range channels / 4 {
			sin, cos := math.Sincos(2 * math.Pi * float64(at+1) / float64(side) * slowed(i, channels/4))
			token = append(token, float32(amplitude*sin), float32(amplitude*cos))
		}
	}
	return token
}

func sineAge(frames int) []float32 {
	token := make([]float32, width)
	for i := range width / 2 {
		sin, cos := math.Sincos(float64(frames) / oldestPointer * slowed(i, width/2))
		token[i], token[width/2+i] = float32(sin), float32(cos)
	}
	return token
}

// turnsAt returns the cosine and sine by which each pair of a cell's channels is turned.
func turnsAt(x, y int) (turns []float32) {
	for _, at := range []int{x, y} {
		for i := range width / 4 {
			sin, cos := math.Sincos(float64(at) * slowed(i, width/4))
			turns = append(turns, float32(cos), float32(sin))
		}
	}
	return turns
}

// turned gives the first columns of m, which are whole grids of cells, their rotary position embedding.
func turned(m, turns tensor.Matrix, cols int) tensor.Matrix {
	parallel.For(cols, 8*tensor.Panel, func(lo, hi int) {
		for lo < hi {
			cell := lo % turns.Cols
			run := min(hi-lo, tensor.Panel-lo%tensor.Panel, tensor.Panel-cell%tensor.Panel, turns.Cols-cell)
			pairs, by := m.Data[m.Index(0, lo):], turns.Data[turns.Index(0, cell):]
			for at := 0; at < width*tensor.Panel; at += 2 * tensor.Panel {
				u, v, cos, sin := pairs[at:][:run], pairs[at+tensor.Panel:][:run], by[at:][:run], by[at+tensor.Panel:][:run]
				for j, a := range u {
					u[j], v[j] = float32(a*cos[j])-float32(v[j]*sin[j]), float32(a*sin[j])+float32(v[j]*cos[j])
				}
			}
			lo += run
		}
	})
	return m
}
