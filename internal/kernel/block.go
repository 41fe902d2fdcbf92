package kernel

// BlockSide is the side in pixels of the blocks that BlockDistance compares.
const BlockSide = 8

// BlockDistance returns the sum of absolute differences between the blocks of
// four-byte pixels at the start of a and of b, whose rows are stride apart.
func BlockDistance(a, b []byte, stride int) int32 {
	end := (BlockSide-1)*stride + 4*BlockSide
	a, b = a[:end:len(a)], b[:end:len(b)]
	if blockVector {
		return blockDistanceVector(&a[0], &b[0], stride)
	}
	return blockDistanceGo(a, b, stride)
}

func blockDistanceGo(a, b []byte, stride int) (sum int32) {
	for y := range BlockSide {
		first, second := (*[4 * BlockSide]byte)(a[y*stride:]), (*[4 * BlockSide]byte)(b[y*stride:])
		for i := range first {
			d := int32(first[i]) - int32(second[i])
			sum += d ^ d>>31 - d>>31
		}
	}
	return sum
}
