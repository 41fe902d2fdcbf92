package tiff

import (
	"errors"
	"io"
	"slices"
)

var errFaxCode = errors.New("a fax code is invalid")

// fax decodes the run lengths of ITU-T T.4 and T.6. A row is held as its changes:
// the columns at which the colour flips, from white at first.
type fax struct {
	data  []byte
	at    int // in bits
	width int
	codes *[2]faxTable
}

// decodeFax fills dst with rows of bits, 1 for black. With mixed, Group 3 says of
// each row whether it is coded against the row above.
func decodeFax(dst, packed []byte, width, compression int, mixed bool) (err error) {
	clear(dst)
	f := &fax{data: packed, width: width, codes: faxTables()}
	var above, changes []int
	for row := range slices.Chunk(dst, ceil(width, 8)) {
		relative := compression == faxGroup4
		switch compression {
		case faxRuns:
			f.at = 8 * ceil(f.at, 8)
		case faxGroup3:
			f.skipEndOfLine()
			relative = mixed && f.bit() == 0
		}
		if relative {
			changes, err = f.relativeRow(changes[:0], above)
		} else {
			changes, err = f.plainRow(changes[:0])
		}
		if f.at > 8*len(packed) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
		changes = append(changes, width, width, width)
		for i := 0; i+1 < len(changes); i += 2 {
			for x := changes[i]; x < changes[i+1]; x++ {
				row[x>>3] |= 0x80 >> (x & 7)
			}
		}
		above, changes = changes, above
	}
	return nil
}

// peek returns the next n bits, at most 16. Zeros follow the data.
func (f *fax) peek(n int) int {
	v := 0
	for i := f.at >> 3; i < f.at>>3+3; i++ {
		if v <<= 8; i < len(f.data) {
			v |= int(f.data[i])
		}
	}
	return v >> (24 - n - f.at&7) & (1<<n - 1)
}

func (f *fax) bit() int {
	v := f.peek(1)
	f.at++
	return v
}

// skipEndOfLine passes eleven or more zeros and a one, if they come next.
func (f *fax) skipEndOfLine() {
	if f.peek(11) == 0 {
		for f.bit() == 0 && f.at < 8*len(f.data) {
		}
	}
}

// run appends the end of a run that begins at x.
func (f *fax) run(changes []int, x int) ([]int, error) {
	for table := &f.codes[len(changes)%2]; ; {
		code := table[f.peek(longestFaxCode)]
		if code.bits == 0 {
			return nil, errFaxCode
		}
		f.at += int(code.bits)
		if x += int(code.run); code.run < 64 {
			return append(changes, min(x, f.width)), nil
		}
	}
}

func (f *fax) plainRow(changes []int) (_ []int, err error) {
	for x := 0; x < f.width; x = changes[len(changes)-1] {
		if changes, err = f.run(changes, x); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// relativeRow uses the standard's names: a0 is the place reached, and b1 and b2 the
// next two changes in the row above, the first of them to the other colour.
func (f *fax) relativeRow(changes, above []int) (_ []int, err error) {
	if above == nil {
		above = []int{f.width, f.width, f.width}
	}
	for a0, next := -1, 0; a0 < f.width; {
		for above[next] <= a0 {
			next++
		}
		b := above[next+(next+len(changes))%2:]
		zeros := 0
		for f.bit() == 0 {
			if zeros++; zeros > 5 {
				return nil, errFaxCode
			}
		}
		switch zeros {
		case 3: // pass
			a0 = b[1]
			continue
		case 2: // horizontal
			if changes, err = f.run(changes, max(a0, 0)); err == nil {
				changes, err = f.run(changes, changes[len(changes)-1])
			}
			if err != nil {
				return nil, err
			}
		default: // vertical
			a1 := b[0]
			if zeros > 0 {
				a1 += (2*f.bit() - 1) * max(zeros-2, 1)
			}
			if a1 < max(a0, 0) {
				return nil, errFaxCode
			}
			changes = append(changes, min(a1, f.width))
		}
		a0 = changes[len(changes)-1]
	}
	return changes, nil
}
