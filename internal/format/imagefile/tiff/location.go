package tiff

import (
	"bytes"
	"io"
	"math"
	"slices"
)

const tagGPS = 0x8825

// BlankGPS overwrites, in a TIFF file or a block of EXIF, each GPS directory and
// its values. No byte moves, so all other offsets hold.
func BlankGPS(file []byte) {
	l, first, err := readHeader(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	if err != nil {
		return
	}
	blank := func(at, n int64) {
		if l.holds(at, n) {
			clear(file[at : at+n])
		}
	}
	sizes := [...]int64{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 7: 1, 9: 4, 10: 8, 11: 4, 12: 8}
	for at, seen := first, map[int64]bool{}; !seen[at]; {
		d, err := l.directory(at)
		if err != nil {
			return
		}
		seen[at], at = true, d.next
		place := int64(d.first(tagGPS, 0))
		gps, err := l.directory(place)
		if err != nil {
			continue
		}
		for e := range slices.Chunk(gps.entries, l.entrySize()) {
			if kind := int(l.order.Uint16(e[2:])); kind < len(sizes) {
				if n := sizes[kind] * min(l.number(e[4:4+l.word]), math.MaxInt32); n > int64(l.word) {
					blank(l.number(e[4+l.word:]), n)
				}
			}
		}
		countSize := int64(2)
		if l.word == 8 {
			countSize = 8
		}
		blank(place, countSize+int64(len(gps.entries)))
	}
}
