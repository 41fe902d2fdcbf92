package tensor

import (
	"math"
	"sync"
)

var scoresPool = sync.Pool{New: func() any { return new([]float32) }}

// Attend sets out to scaled dot-product attention: for each head, which is an
// equal share of the rows, and each column of query, the mean of the columns of
// value under the softmax of that query against the keys. Key and value must be
// laid out ByRow. Out may be query.
func Attend(out, query, key, value Matrix, heads int) {
	query.must(key.Rows, out.Cols)
	key.must(query.Rows, value.Cols)
	value.must(out.Rows, key.Cols)
	out.must(value.Rows, query.Cols)
	require(key.PanelStride == Panel && value.PanelStride == Panel && key.Rows%heads == 0 && value.Rows%heads == 0)

	keys, keyRows, valueRows := key.Cols, key.Rows/heads, value.Rows/heads
	queryOffsets := query.Slice(0, keyRows).rowOffsets()
	scoreOffsets := Matrix{Rows: keys, RowStride: Panel}.rowOffsets()
	sharpness := float32(math.Log2E / math.Sqrt(float64(keyRows)))
	n := panels(query.Cols)
	Each(heads*n, func(i int) {
		head, panel := i/n, i%n
		buffer := scoresPool.Get().(*[]float32)
		defer scoresPool.Put(buffer)
		if len(*buffer) < keys*Panel {
			*buffer = make([]float32, keys*Panel)
		}
		scores := *buffer // a row for each key

		match := strip{
			a: key.from(head*keyRows, 0), aRow: 1, aStep: key.RowStride,
			b: query.from(head*keyRows, panel), offsets: queryOffsets,
			c: scores, cRow: Panel, floor: noFloor,
		}
		match.compute(keys)
		softmax(scores, keys, sharpness)
		mix := strip{
			a: value.from(head*valueRows, 0), aRow: value.RowStride, aStep: 1,
			b: scores, offsets: scoreOffsets,
			c: out.from(head*valueRows, panel), cRow: out.RowStride, floor: noFloor,
		}
		mix.compute(valueRows)
	})
}
