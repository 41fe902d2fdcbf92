package encoder

import (
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// layer is the parameters of a linear layer or a layer norm.
type layer struct{ weight, bias []float32 }

func readLayer(set *weights.Set, name string, shape ...int) layer {
	return layer{set.Floats(name+".weight", shape...), set.Floats(name+".bias", shape[0])}
}

func (l layer) product(out, in tensor.Matrix) tensor.Product {
	return tensor.Product{Weights: l.weight, Bias: l.bias, In: in, Out: out, Round: true}
}

// addTo adds the layer's answer, scaled channel by channel, to x.
func (l layer) addTo(x, in tensor.Matrix, scale []float32) {
	p := l.product(x, in)
	p.Scale, p.Add = scale, x.Data
	tensor.Multiply(p)
}

// block is a transformer block with layer scale. Its two halves update x, and
// spoil normed and spare.
type block struct {
	norm1, query, key, value, merge layer
	norm2, widen, narrow            layer
	scale1, scale2                  []float32
}

func readBlock(set *weights.Set, prefix string, c Config) block {
	return block{
		norm1:  readLayer(set, prefix+"norm1", c.Width),
		query:  readLayer(set, prefix+"attention.attention.query", c.Width, c.Width),
		key:    readLayer(set, prefix+"attention.attention.key", c.Width, c.Width),
		value:  readLayer(set, prefix+"attention.attention.value", c.Width, c.Width),
		merge:  readLayer(set, prefix+"attention.output.dense", c.Width, c.Width),
		scale1: set.Floats(prefix+"layer_scale1.lambda1", c.Width),
		norm2:  readLayer(set, prefix+"norm2", c.Width),
		widen:  readLayer(set, prefix+"mlp.fc1", c.Hidden, c.Width),
		narrow: readLayer(set, prefix+"mlp.fc2", c.Width, c.Hidden),
		scale2: set.Floats(prefix+"layer_scale2.lambda1", c.Width),
	}
}

func (b *block) attend(x, normed tensor.Matrix, spare []float32, heads int) {
	query := tensor.ByPanel(spare, x.Rows, x.Cols)
	key := tensor.ByRow(spare[len(x.Data):], x.Rows, x.Cols)
	value := tensor.ByRow(spare[2*len(x.Data):], x.Rows, x.Cols)
	tensor.LayerNorm(normed, x, b.norm1.weight, b.norm1.bias, epsilon)
	tensor.Multiply(b.query.product(query, normed), b.key.product(key, normed), b.value.product(value, normed))
	tensor.Attend(query, query, key, value, heads)
	b.merge.addTo(x, query, b.scale1)
}

func (b *block) feedForward(x, normed tensor.Matrix, spare []float32) {
	hidden := tensor.ByPanel(spare, len(b.widen.bias), x.Cols)
	tensor.LayerNorm(normed, x, b.norm2.weight, b.norm2.bias, epsilon)
	widen := b.widen.product(hidden, normed)
	widen.Activation = tensor.GELU
	tensor.Multiply(widen)
	b.narrow.addTo(x, hidden, b.scale2)
}
