package imagefile

import "encoding/binary"

// PNG's filters: what each sample is stored as a difference from.
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
)

const opaque = 0xff << 24

// unfilter restores a row of RGB samples into dst as RGBA, given the RGBA row
// above it. It reports whether the filter exists.
func unfilter(dst, above, in []byte, filter byte) bool {
	if filter == filterPaeth {
		unfilterPaeth(dst, above, in)
		return true
	}
	// The three channels go through together, a byte each in one word.
	const low7, top = 0x7f7f7f, 0x808080
	var left uint32
	for ; len(in) >= 3 && len(dst) >= 4 && len(above) >= 4; in, dst, above = in[3:], dst[4:], above[4:] {
		var guess uint32
		switch up := binary.LittleEndian.Uint32(above); filter {
		case filterSub:
			guess = left
		case filterUp:
			guess = up
		case filterAverage:
			guess = left&up + (left^up)>>1&low7
		}
		delta := uint32(in[0]) | uint32(in[1])<<8 | uint32(in[2])<<16
		left = (guess&low7 + delta&low7) ^ (guess^delta)&top
		binary.LittleEndian.PutUint32(dst, left|opaque)
	}
	return filter < filterPaeth
}

func unfilterPaeth(dst, above, in []byte) {
	var r, g, b, cornerR, cornerG, cornerB int32
	for ; len(in) >= 3 && len(dst) >= 4 && len(above) >= 4; in, dst, above = in[3:], dst[4:], above[4:] {
		upR, upG, upB := int32(above[0]), int32(above[1]), int32(above[2])
		r = (paeth(r, upR, cornerR) + int32(in[0])) & 0xff
		g = (paeth(g, upG, cornerG) + int32(in[1])) & 0xff
		b = (paeth(b, upB, cornerB) + int32(in[2])) & 0xff
		cornerR, cornerG, cornerB = upR, upG, upB
		binary.LittleEndian.PutUint32(dst, uint32(r|g<<8|b<<16)|opaque)
	}
}

// paeth returns the neighbour nearest to left + up − corner. Comparing with one
// threshold comes to the same as the three distances, and needs no branch.
func paeth(left, up, corner int32) int32 {
	threshold, low, high := 3*corner-left-up, min(left, up), max(left, up)
	nearest := corner
	if high <= threshold {
		nearest = low
	}
	if threshold <= low {
		nearest = high
	}
	return nearest
}
