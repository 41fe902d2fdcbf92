package overlay

import (
	"encoding/binary"
	"math/bits"
)

const (
	// edgeLevels is the number of foreign pixels within reach at which the
	// line has its full strength. Beside a straight edge there are 10, and one
	// pixel further in 5, so the line fades inwards and has no stairs.
	edgeLevels = 8
	// subsamples, squared, are averaged in an edge pixel of a reduced picture.
	// It is a power of two, so that dividing a spread sum is a shift.
	subsamples = 4

	dashLength = 5
	eachByte   = 0x0101010101010101
)

// nearEdge shades the pixel p at (x, y); around starts reach above and left of it.
func (l *labelLayer) nearEdge(p pixel, around []uint8, x, y int) pixel {
	stride := len(l.xs)
	at := reach*stride + reach
	own := around[at]
	paint := &l.paints[own]
	foreign := countOthers(around, stride, own)
	if foreign == 0 {
		return paint.fill.over(p)
	}
	strength := uint64(min(foreign, edgeLevels) * full / edgeLevels)
	edge := paint.edge.over(p)
	if paint.dashed && (x/dashLength+y/dashLength)%2 == 0 {
		edge = white
	}
	shade := lerp(paint.fill.over(p).spread(), edge.spread(), strength)
	if l.fineXs == nil || (own^around[at-1])|(own^around[at+1])|(own^around[at-stride])|(own^around[at+stride]) == 0 {
		return gather(shade)
	}

	var sum uint64
	for _, fy := range l.fineYs[y*subsamples:][:subsamples] {
		line := l.src.Pix[fy*l.src.Stride:]
		for _, fx := range l.fineXs[x*subsamples:][:subsamples] {
			if v := l.shown(line[fx]); v == own {
				sum += shade
			} else {
				sum += l.paints[v].edge.over(p).spread()
			}
		}
	}
	return gather(sum / (subsamples * subsamples))
}

// countOthers counts the values within reach that differ from own, a row at a time.
func countOthers(around []uint8, stride int, own uint8) int {
	const (
		side    = 2*reach + 1
		low7    = 0x7f * eachByte
		topBits = 0x80 * eachByte & (1<<(8*side) - 1)
	)
	same := uint64(own) * eachByte
	var flags uint64
	for j := range side {
		differ := binary.LittleEndian.Uint64(around[j*stride:j*stride+8]) ^ same
		flags = flags>>1 | (differ&low7+low7|differ)&topBits // a bit for each byte that is not 0
	}
	return bits.OnesCount64(flags)
}
