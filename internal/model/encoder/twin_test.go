package encoder

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/nlpodyssey/safetensors"

	"github.com/kerf-cut/kerf/internal/model"
)

var tiny = Config{Width: 10, Hidden: 22, Heads: 2, Grid: 4, Taps: []int{1, 3}}

// twin is a random transformer of the tiny shape, written the slow and obvious way.
type twin map[string][]float32

// newTwin also writes the weights to a file, and returns its path.
func newTwin(t *testing.T) (twin, string) {
	r, w, views := rand.New(rand.NewPCG(1, 2)), twin{}, map[string]safetensors.TensorView{}
	add := func(name string, size float64, shape ...int) {
		n, dims := 1, []uint64{}
		for _, d := range shape {
			n, dims = n*d, append(dims, uint64(d))
		}
		for range n {
			w[name] = append(w[name], float32(r.NormFloat64()*size))
		}
		data, _ := binary.Append(nil, binary.LittleEndian, w[name])
		views[name], _ = safetensors.NewTensorView(safetensors.F32, dims, data)
	}
	layer := func(name string, size float64, shape ...int) {
		add(name+".weight", size, shape...)
		add(name+".bias", 0.5, shape[0])
	}
	c := tiny
	add("embeddings.cls_token", 1, 1, 1, c.Width)
	add("embeddings.position_embeddings", 1, 1, 1+c.Grid*c.Grid, c.Width)
	layer("embeddings.patch_embeddings.projection", 0.05, c.Width, 3, Patch, Patch)
	for i := range 3 {
		p := fmt.Sprintf("encoder.layer.%d.", i)
		for _, name := range []string{"attention.query", "attention.key", "attention.value", "output.dense"} {
			layer(p+"attention."+name, 0.4, c.Width, c.Width)
		}
		layer(p+"mlp.fc1", 0.4, c.Hidden, c.Width)
		layer(p+"mlp.fc2", 0.3, c.Width, c.Hidden)
		for _, half := range []string{"1", "2"} {
			layer(p+"norm"+half, 1, c.Width)
			add(p+"layer_scale"+half+".lambda1", 1, c.Width)
		}
	}
	data, err := safetensors.Serialize(views, nil)
	path := filepath.Join(t.TempDir(), "tiny.safetensors")
	if err == nil {
		err = os.WriteFile(path, data, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return w, path
}

func (w twin) linear(name string, x []float64) (y []float64) {
	for i, bias := range w[name+".bias"] {
		y = append(y, float64(bias))
		for j, v := range x {
			y[i] += float64(w[name+".weight"][i*len(x)+j]) * v
		}
	}
	return y
}

// norm leaves out the gain and bias if there are none of that name.
func (w twin) norm(name string, x []float64) (y []float64) {
	var mean, square float64
	for _, v := range x {
		mean, square = mean+v/float64(len(x)), square+v*v/float64(len(x))
	}
	for i, v := range x {
		v = (v - mean) / math.Sqrt(square-mean*mean+1e-6)
		if gain := w[name+".weight"]; gain != nil {
			v = v*float64(gain[i]) + float64(w[name+".bias"][i])
		}
		y = append(y, v)
	}
	return y
}

// share returns the weight of the jth embedding in the ith of n places, by Keys's cubic.
func share(i, n, j int) (sum float64) {
	at := (float64(i)+0.5)*float64(tiny.Grid)/float64(n) - 0.5
	for k := -3; k < tiny.Grid+3; k++ {
		switch d := math.Abs(at - float64(k)); {
		case min(max(k, 0), tiny.Grid-1) != j:
		case d < 1:
			sum += 1.25*d*d*d - 2.25*d*d + 1
		case d < 2:
			sum += -0.75*d*d*d + 3.75*d*d - 6*d + 3
		}
	}
	return sum
}

// embed returns the class token, followed by those of cols×rows patches.
func (w twin) embed(rgb []float32, cols, rows int) [][]float64 {
	positions := slices.Collect(slices.Chunk(w["embeddings.position_embeddings"], tiny.Width))
	tokens := [][]float64{nil}
	for c, v := range w["embeddings.cls_token"] {
		tokens[0] = append(tokens[0], float64(v+positions[0][c]))
	}
	for i := range cols * rows {
		var patch []float64
		for k := range patchValues {
			c, y, x := k/(Patch*Patch), i/cols*Patch+k/Patch%Patch, i%cols*Patch+k%Patch
			patch = append(patch, float64((rgb[(c*rows*Patch+y)*cols*Patch+x]-model.ImageNetMean[c])/model.ImageNetDeviation[c]))
		}
		token := w.linear("embeddings.patch_embeddings.projection", patch)
		for j, position := range positions[1:] {
			for c, v := range position {
				token[c] += share(i%cols, cols, j%tiny.Grid) * share(i/cols, rows, j/tiny.Grid) * float64(v)
			}
		}
		tokens = append(tokens, token)
	}
	return tokens
}

func (w twin) block(p string, tokens [][]float64) {
	project := func(name string) (all [][]float64) {
		for _, x := range tokens {
			all = append(all, w.linear(p+"attention.attention."+name, w.norm(p+"norm1", x)))
		}
		return all
	}
	query, key, value, depth := project("query"), project("key"), project("value"), tiny.Width/tiny.Heads
	for i, x := range tokens {
		mixed := make([]float64, tiny.Width)
		for c := range mixed {
			total := 0.0
			for j := range tokens {
				score := 0.0
				for d := c / depth * depth; d < (c/depth+1)*depth; d++ {
					score += query[i][d] * key[j][d] / math.Sqrt(float64(depth))
				}
				mixed[c], total = mixed[c]+math.Exp(score)*value[j][c], total+math.Exp(score)
			}
			mixed[c] /= total
		}
		for c, v := range w.linear(p+"attention.output.dense", mixed) {
			x[c] += v * float64(w[p+"layer_scale1.lambda1"][c])
		}
		hidden := w.linear(p+"mlp.fc1", w.norm(p+"norm2", x))
		for c, v := range hidden {
			hidden[c] = v * (1 + math.Erf(v/math.Sqrt2)) / 2
		}
		for c, v := range w.linear(p+"mlp.fc2", hidden) {
			x[c] += v * float64(w[p+"layer_scale2.lambda1"][c])
		}
	}
}

func (w twin) encode(rgb []float32, cols, rows int) (out []float32) {
	tokens := w.embed(rgb, cols, rows)
	for i := range slices.Max(tiny.Taps) {
		w.block(fmt.Sprintf("encoder.layer.%d.", i), tokens)
		if !slices.Contains(tiny.Taps, i+1) {
			continue
		}
		for c := range tiny.Width {
			for _, x := range tokens[1:] {
				out = append(out, float32(w.norm("", x)[c]))
			}
		}
	}
	return out
}
