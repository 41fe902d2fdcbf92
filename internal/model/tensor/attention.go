package tensor

import (
	"math"
	"sync"
)

// mixedKeys are mixed at a time, so that their scores stay in the cache.
const mixedKeys = 20 * Panel

var scoresPool = sync.Pool{New: func() any { return new([]float32) }}

// Attend sets out to scaled dot-product attention: for each head, which is an
// equal share of the rows, and each column of query, the mean of the columns of
// value under the softmax of that query against the keys. Value must be laid
// out ByRow. Out may be query.
func Attend(out, query, key, value Matrix, heads int) {
	newAttention(out, query, key, value, heads).attendAll(heads)
}

// AttendRounded is Attend, but may round queries and keys that are laid out ByPanel, as a [Product] does.
func AttendRounded(out, query, key, value Matrix, heads int) {
	a := newAttention(out, query, key, value, heads)
	for head := range heads {
		q, k := round(query.Slice(head*a.keyRows, (head+1)*a.keyRows)), round(key.Slice(head*a.keyRows, (head+1)*a.keyRows))
		defer q.release()
		defer k.release()
		if q != nil && k != nil {
			a.rounded = append(a.rounded, [2]*rounded{q, k})
		}
	}
	a.attendAll(heads)
}

// AttendWithin is Attend within each of so many windows, which are equal shares of the columns. All
// are laid out ByRow. Out is not query, and the rows of both have room for a further panel.
func AttendWithin(out, query, key, value Matrix, heads, windows int) {
	a, queries, keys := newAttention(out, query, key, value, heads), query.Cols/windows, key.Cols/windows
	for _, m := range []Matrix{out, query} {
		require(m.PanelStride == Panel && m.RowStride >= m.Cols+Panel && len(m.Data) >= m.Rows*m.RowStride)
	}
	require(key.PanelStride == Panel && query.Cols%windows == 0 && key.Cols%windows == 0)
	Each(heads, func(head int) {
		for w := range windows { // in order, since a window's last panel spills into the next
			for first := 0; first < queries; first += 2 * Panel {
				a.attend(head, w*queries+first, min(2*Panel, queries-first), w*keys, keys)
			}
		}
	})
}

type attention struct {
	out, query, key, value     Matrix
	keyRows, valueRows         int // of one head
	queryOffsets, scoreOffsets []int32
	rounded                    [][2]*rounded // each head's queries and keys, or nil
}

func newAttention(out, query, key, value Matrix, heads int) *attention {
	query.must(key.Rows, out.Cols)
	key.must(query.Rows, value.Cols)
	value.must(out.Rows, key.Cols)
	out.must(value.Rows, query.Cols)
	require(value.PanelStride == Panel && key.Rows%heads == 0 && value.Rows%heads == 0)
	return &attention{
		out, query, key, value, key.Rows / heads, value.Rows / heads,
		query.Slice(0, key.Rows/heads).rowOffsets(), Matrix{Rows: min(key.Cols, mixedKeys), RowStride: Panel}.rowOffsets(), nil,
	}
}

func (a *attention) attendAll(heads int) {
	pairs := pieces(a.query.Cols, 2*Panel)
	Each(heads*pairs, func(i int) {
		first := i % pairs * 2 * Panel
		a.attend(i/pairs, first, min(2*Panel, a.query.Cols-first), 0, a.key.Cols)
	})
}

// attend serves one head and up to two panels of queries.
func (a *attention) attend(head, firstQuery, queries, firstKey, keys int) {
	buffer := scoresPool.Get().(*[]float32)
	defer scoresPool.Put(buffer)
	size := Size(Panel, keys) // of a panel of scores, which has a row for each key
	if len(*buffer) < 2*size {
		*buffer = make([]float32, 2*size)
	}
	scores := *buffer
	match := strip{
		aRow: 1, aStep: a.key.RowStride, cRow: Panel, floor: noFloor,
		b: a.query.Data[a.query.Index(head*a.keyRows, firstQuery):], offsets: a.queryOffsets,
	}
	mix := strip{
		aRow: a.value.RowStride, aStep: 1,
		c: a.out.Data[a.out.Index(head*a.valueRows, firstQuery):], cRow: a.out.RowStride, floor: noFloor,
	}
	if queries > Panel {
		match.bNext, match.cNext, mix.bNext, mix.cNext = a.query.PanelStride, size, size, a.out.PanelStride
	}
	for i := 0; i < keys; i += Panel {
		if match.c = scores[i*Panel:]; a.rounded != nil {
			a.rounded[head][0].asInput(&match, firstQuery/Panel)
			a.rounded[head][1].asColumns(&match, i/Panel)
			match.compute(Panel)
		} else {
			match.a = a.key.Data[a.key.Index(head*a.keyRows, firstKey+i):]
			match.compute(min(Panel, keys-i))
		}
	}
	for i := range panels(queries) {
		softmax(scores[i*size:], keys, float32(math.Log2E/math.Sqrt(float64(a.keyRows))))
	}
	for i := 0; i < keys; i += mixedKeys {
		mix.a, mix.b, mix.offsets = a.value.Data[a.value.Index(head*a.valueRows, firstKey+i):], scores[i*Panel:], a.scoreOffsets[:min(mixedKeys, keys-i)]
		mix.compute(a.valueRows)
		mix.add = mix.c
	}
}
