package heif

import "bytes"

// bitReader reads the fields of an HEVC parameter set, and zeros past its end.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) ended() bool { return r.at >= 8*len(r.data) }

func (r *bitReader) bits(n int) (v int) {
	for ; n > 0; n, r.at = n-1, r.at+1 {
		if v <<= 1; !r.ended() {
			v |= int(r.data[r.at/8] >> (7 - r.at%8) & 1)
		}
	}
	return v
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

// golomb reads an exponential Golomb code, of at most 16 bits' worth.
func (r *bitReader) golomb() int {
	zeros := 0
	for zeros < 16 && !r.flag() {
		zeros++
	}
	return 1<<zeros - 1 + r.bits(zeros)
}

func (r *bitReader) skipGolombs(n int) {
	for ; n > 0 && !r.ended(); n-- {
		r.golomb()
	}
}

// streamColour returns what a coder's configuration says of the colours, as the body of a colr box. It is nil if it says nothing.
func streamColour(hvcC fields) fields {
	const sequenceSet = 33
	hvcC.take(22)
	for range hvcC.number(1) {
		kind := hvcC.number(1) & 63
		for range hvcC.number(2) {
			if unit := hvcC.take(hvcC.number(2)); kind == sequenceSet {
				return readSignal(&bitReader{data: bytes.ReplaceAll(unit, []byte{0, 0, 3}, []byte{0, 0})})
			}
		}
	}
	return nil
}

// readSignal follows sections 7.3.2.2 and E.2.1 of ITU-T H.265.
func readSignal(r *bitReader) fields {
	const profileBits, levelBits, customRatio, unspecified = 88, 8, 255, 2
	r.at += 20
	layers := r.bits(3)
	r.at += 1 + profileBits + levelBits
	if layers > 0 {
		more := 0
		for range layers {
			more += r.bits(1)*profileBits + r.bits(1)*levelBits
		}
		r.at += 2*(8-layers) + more
	}
	if r.skipGolombs(1); r.golomb() == 3 {
		r.at++
	}
	if r.skipGolombs(2); r.flag() { // the size, and a window
		r.skipGolombs(4)
	}
	r.skipGolombs(2)
	orderBits := min(r.golomb(), 12) + 4
	r.skipGolombs(3*(1+layers*r.bits(1)) + 6)
	if scaled := r.flag(); scaled && r.flag() {
		r.skipScalingLists()
	}
	if r.at += 2; r.flag() { // raw samples
		r.at += 8
		r.skipGolombs(2)
		r.at++
	}
	if r.skipReferenceSets(); r.flag() {
		count := r.golomb()
		r.at += count * (orderBits + 1)
	}
	if r.at += 2; !r.flag() {
		return nil
	}
	if r.flag() && r.bits(8) == customRatio {
		r.at += 32
	}
	if r.flag() {
		r.at++
	}
	if !r.flag() {
		return nil
	}
	r.at += 3
	colr := fields{'n', 'c', 'l', 'x', 0, unspecified, 0, unspecified, 0, unspecified, byte(r.bits(1) << 7)}
	if r.flag() {
		colr[5], colr[7], colr[9] = byte(r.bits(8)), byte(r.bits(8)), byte(r.bits(8))
	}
	return colr
}

func (r *bitReader) skipScalingLists() {
	for size, lists := range []int{6, 6, 6, 2} {
		for range lists {
			if r.flag() {
				r.skipGolombs(min(64, 16<<(2*size)) + size/2)
			} else {
				r.skipGolombs(1)
			}
		}
	}
}

func (r *bitReader) skipReferenceSets() {
	pictures := 0
	for i := range min(r.golomb(), 64) {
		if i == 0 || !r.flag() {
			pictures = min(r.golomb()+r.golomb(), 32)
			for range pictures {
				r.skipGolombs(1)
				r.at++
			}
			continue
		}
		r.at++ // the set is given by its difference from the last
		r.skipGolombs(1)
		kept := 0
		for range pictures + 1 {
			if used := r.flag(); used || r.flag() {
				kept++
			}
		}
		pictures = kept
	}
}
