package refine

import (
	"encoding/binary"
	"image"
	"math/bits"
)

// Set is a set of pixels of a rectangle with its corner at the origin.
type Set struct {
	size   image.Point
	stride int // words in a row
	words  []uint64
	before []int32 // members before each word, once numbered
}

// New returns an empty set.
func New(size image.Point) *Set {
	stride := (size.X + 63) / 64
	return &Set{size: size, stride: stride, words: make([]uint64, stride*size.Y)}
}

// Edges returns the pixels that differ from one of their four neighbours.
func Edges(m *image.Gray) *Set {
	s := New(m.Rect.Size())
	w := s.size.X
	for y := range s.size.Y {
		row, below := m.Pix[y*m.Stride:][:w], m.Pix[min(y+1, s.size.Y-1)*m.Stride:][:w]
		for x := 0; x < w; x += 8 {
			if x+9 <= w {
				here := binary.LittleEndian.Uint64(row[x:])
				if here == binary.LittleEndian.Uint64(row[x+1:]) && here == binary.LittleEndian.Uint64(below[x:]) {
					continue
				}
			}
			for u := x; u < min(x+8, w); u++ {
				if v := row[min(u+1, w-1)]; row[u] != v {
					s.Add(u, y)
					s.Add(u+1, y)
				}
				if row[u] != below[u] {
					s.Add(u, y)
					s.Add(u, y+1)
				}
			}
		}
	}
	return s
}

// Add puts a pixel into the set.
func (s *Set) Add(x, y int) { s.words[y*s.stride+x>>6] |= 1 << (x & 63) }

// Has reports whether a pixel of the rectangle is in the set.
func (s *Set) Has(x, y int) bool { return s.words[y*s.stride+x>>6]>>(x&63)&1 != 0 }

// Fill adds all pixels of r.
func (s *Set) Fill(r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			s.Add(x, y)
		}
	}
}

// Grow adds the eight neighbours of each member.
func (s *Set) Grow() {
	last := ^uint64(0) >> (s.stride*64 - s.size.X)
	wide := make([]uint64, len(s.words)+2*s.stride) // with a blank row above and below
	for y := range s.size.Y {
		row, out := s.words[y*s.stride:][:s.stride], wide[(y+1)*s.stride:]
		var carry uint64
		for i, w := range row {
			out[i] = w | w<<1 | w>>1 | carry
			if i+1 < len(row) {
				out[i] |= row[i+1] << 63
			}
			carry = w >> 63
		}
		out[s.stride-1] &= last
	}
	for i := range s.words {
		s.words[i] = wide[i] | wide[i+s.stride] | wide[i+2*s.stride]
	}
}

// Number lists the members row by row, and prepares Index for as long as the
// set stays as it is.
func (s *Set) Number() []Pixel {
	s.before = make([]int32, len(s.words))
	n := 0
	for i, w := range s.words {
		s.before[i] = int32(n)
		n += bits.OnesCount64(w)
	}
	members := make([]Pixel, 0, n)
	for y := range s.size.Y {
		for i, w := range s.words[y*s.stride:][:s.stride] {
			for ; w != 0; w &= w - 1 {
				members = append(members, Pixel{int32(i*64 + bits.TrailingZeros64(w)), int32(y)})
			}
		}
	}
	return members
}

// Index returns a pixel's place in the list that Number gave, or -1.
func (s *Set) Index(x, y int) int {
	i := y*s.stride + x>>6
	upTo := s.words[i] << (63 - x&63)
	if int64(upTo) >= 0 {
		return -1
	}
	return int(s.before[i]) + bits.OnesCount64(upTo) - 1
}

// Pixel is an image.Point of half the size.
type Pixel struct{ X, Y int32 }

// Remove takes the pixels x0 ≤ x < x1 of row y out of the set.
func (s *Set) Remove(y, x0, x1 int) {
	for x := x0; x < x1; {
		n := min(64-x&63, x1-x)
		s.words[y*s.stride+x>>6] &^= ^uint64(0) >> (64 - n) << (x & 63)
		x += n
	}
}

// Around counts the members among a member's eight neighbours.
func (s *Set) Around(x, y int) int {
	n := -1
	for v := max(y-1, 0); v < min(y+2, s.size.Y); v++ {
		if bit := x & 63; bit > 0 && bit < 63 {
			n += bits.OnesCount64(s.words[v*s.stride+x>>6] >> (bit - 1) & 7)
			continue
		}
		for u := max(x-1, 0); u < min(x+2, s.size.X); u++ {
			if s.Has(u, v) {
				n++
			}
		}
	}
	return n
}
