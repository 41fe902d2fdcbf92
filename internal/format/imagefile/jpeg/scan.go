package jpeg

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
)

// scan is one pass over some components and coefficients.
type scan struct {
	d           *Decoder
	parts       []part
	first, last int  // the coefficients, in zigzag order
	refines     bool // it adds one bit to what earlier scans gave
	shift       uint // the lowest bit that it gives

	bits
	empty     int // blocks to come that have no new coefficient (EOBRUN)
	restarts  int // restart intervals begun
	truncated bool
}

// part is a component's share of a scan.
type part struct {
	*component
	dc, ac   *huffman
	previous int16 // the last block's DC coefficient
}

func (d *Decoder) readScanHeader() (*scan, error) {
	body, err := d.segment()
	if err != nil {
		return nil, err
	}
	if len(body) < 6 || body[0] == 0 || len(body) < 4+2*int(body[0]) {
		return nil, errors.New("a scan's header is too short")
	}
	n := int(body[0])
	s := &scan{d: d, last: 63}
	if tail := body[1+2*n:]; d.progressive {
		s.first, s.last, s.refines, s.shift = int(tail[0]), int(tail[1]), tail[2]>>4 != 0, uint(tail[2]&15)
		if s.first > s.last || s.last > 63 || s.first == 0 && s.last > 0 || s.first > 0 && n > 1 {
			return nil, errors.New("a scan's coefficients are out of range")
		}
	}
	// Some encoders give all components one id, and mean them in order.
	free := slices.Clone(d.components)
	for p := range slices.Chunk(body[1:][:2*n], 2) {
		i := slices.IndexFunc(free, func(c *component) bool { return c.id == p[0] })
		if i < 0 {
			return nil, errors.New("a scan names an unknown component")
		}
		c, dc, ac := free[i], p[1]>>4&3, p[1]&3
		free = slices.Delete(free, i, i+1)
		if d.quant[c.table] == nil {
			return nil, errors.New("a quantisation table is missing")
		}
		if c.scale == nil {
			c.scale = prescale(d.quant[c.table])
		}
		if s.shift == 0 {
			c.finished |= (1<<(s.last-s.first+1) - 1) << s.first
		}
		t := part{component: c, dc: d.dc[dc], ac: d.ac[ac]}
		needsDC, needsAC := s.first == 0 && !s.refines, s.last > 0
		if needsDC && t.dc == nil || needsAC && t.ac == nil {
			t.dc, t.ac = cmp.Or(t.dc, standardTables().dc[dc]), cmp.Or(t.ac, standardTables().ac[ac])
		}
		if needsDC && t.dc == nil || needsAC && t.ac == nil {
			return nil, errors.New("a Huffman table is missing")
		}
		s.parts = append(s.parts, t)
	}
	return s, nil
}

// decode reads the scan into the frame's coefficients. finished, unless nil, is
// told of each row of MCUs as it is complete.
func (s *scan) decode(finished func(row int)) error {
	d := s.d
	across, down := d.across, len(d.rows)
	alone := len(s.parts) == 1 // the MCU is then one block, and none lies outside the picture
	if c := s.parts[0]; alone {
		across, down = ceil(ceil(d.size.X*c.h, d.h), 8), ceil(ceil(d.size.Y*c.v, d.v), 8)
	}
	left := 0 // MCUs in this restart interval
	for y := range down {
		var row []block
		if c := s.parts[0]; alone {
			row = d.row(y / c.v)[c.start+y%c.v*c.across:]
		} else {
			row = d.row(y)
		}
		for x := range across {
			if left == 0 {
				s.restart()
				left = cmp.Or(d.interval, across*down)
			}
			left--
			if alone {
				s.block(&row[x], &s.parts[0])
				continue
			}
			for i := range s.parts {
				p := &s.parts[i]
				for v := range p.v {
					for h := range p.h {
						s.block(&row[p.start+v*p.across+x*p.h+h], p)
					}
				}
			}
		}
		if s.truncated {
			return io.ErrUnexpectedEOF
		}
		if finished != nil {
			finished(y)
		}
	}
	d.Damaged = d.Damaged || s.bad
	return nil
}

// restart loads the data of the next restart interval, which is the whole scan if
// there are none. An interval that was lost gets no data.
func (s *scan) restart() {
	d := s.d
	s.at, s.empty, s.data = 0, 0, d.scratch[:0]
	for i := range s.parts {
		s.parts[i].previous = 0
	}
	if s.restarts++; s.restarts == 1 || s.resume() {
		for len(d.rest) > 0 {
			i := bytes.IndexByte(d.rest, 0xff)
			if i < 0 || i+1 == len(d.rest) {
				s.data, d.rest = append(s.data, d.rest...), nil
			} else if d.rest[i+1] == 0 {
				s.data, d.rest = append(s.data, d.rest[:i+1]...), d.rest[i+2:]
			} else {
				s.data, d.rest = append(s.data, d.rest[:i]...), d.rest[i:]
				break
			}
		}
	}
	s.data = append(s.data, make([]byte, padding)...)
	d.scratch = s.data
}

// resume passes the restart marker that is due, and reports whether there is one.
func (s *scan) resume() bool {
	const lostAtMost = 2
	d := s.d
	for {
		before := d.rest
		marker := d.nextMarker()
		if marker != 0 && marker < sof0 {
			continue // noise in the data
		}
		ahead := (int(marker) - rst0 - (s.restarts - 2)) & 7
		if marker < rst0 || marker > rst7 || ahead >= 1 && ahead <= lostAtMost {
			d.rest = before
			return false
		}
		return true
	}
}

func (s *scan) block(b *block, p *part) {
	if !s.overrun() {
		switch {
		case !s.d.progressive:
			s.sequential(b, p)
		case s.first == 0 && s.refines:
			b[0] |= int16(s.take(1)) << s.shift
		case s.first == 0:
			p.previous += s.amplitude(s.symbol(p.dc) & 15)
			b[0] = p.previous << s.shift
		case s.refines:
			s.refine(b, p.ac)
		default:
			s.begin(b, p.ac)
		}
	}
	if s.overrun() {
		s.bad, s.truncated = true, len(s.d.rest) == 0
	}
}

// sequential reads a whole block (F.2.2). Most of the decoder's time goes here, so
// the position stays in a register, and one window serves a code and its amplitude.
func (s *scan) sequential(b *block, p *part) {
	p.previous += s.amplitude(s.symbol(p.dc) & 15)
	b[0] = p.previous
	data, at, ac := s.data, s.at, p.ac
	for k := uint(1); k < 64; k++ {
		w := window(data, at)
		entry := uint(ac.quick[w>>(64-quickBits)])
		if entry == 0 {
			entry = uint(s.slow(ac, w))
		}
		length, size, run := entry&63, entry>>8&15, entry>>12
		at += length + size
		if k += run; size != 0 {
			b[zigzag[min(k, 63)]&63] = extend(w<<length, size)
		} else if run != 15 {
			break
		}
	}
	s.at = at
}

// begin reads the high bits of a band of coefficients (G.1.2.2).
func (s *scan) begin(b *block, ac *huffman) {
	for k := s.first; k <= s.last && s.empty == 0; k++ {
		symbol := s.symbol(ac)
		run, size := symbol>>4, symbol&15
		if k += int(run); size != 0 {
			b[zigzag[min(k, 63)]] = s.amplitude(size) << s.shift
		} else if run != 15 {
			s.empty = 1<<run + s.take(run)
		}
	}
	s.empty = max(s.empty-1, 0)
}

// refine reads one more bit of a band of coefficients (G.1.2.3).
func (s *scan) refine(b *block, ac *huffman) {
	k := s.first
	for ; k <= s.last && s.empty == 0; k++ {
		symbol := s.symbol(ac)
		run, fresh := symbol>>4, int16(0)
		if symbol&15 != 0 {
			fresh = int16(2*s.take(1)-1) << s.shift
		} else if run != 15 {
			s.empty = 1<<run + s.take(run)
			break
		}
		if k = s.correct(b, k, int(run)); k <= s.last {
			b[zigzag[k]] = fresh
		}
	}
	if s.empty > 0 {
		s.correct(b, k, 64)
		s.empty--
	}
}

// correct gives each coefficient from k on that is not zero its next bit, passes so
// many zeros, and returns the place of the zero after them.
func (s *scan) correct(b *block, k, zeros int) int {
	for ; k <= s.last; k++ {
		c := &b[zigzag[k&63]&63]
		if *c != 0 {
			*c += (*c>>15 | 1) * int16(s.take(1)) << s.shift
		} else if zeros--; zeros < 0 {
			break
		}
	}
	return k
}

// ceil divides, and rounds up.
func ceil(a, b int) int { return (a + b - 1) / b }
