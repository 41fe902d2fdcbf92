package jpeg

import (
	"encoding/binary"
	"image"
	"runtime"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// frame holds the coefficients by rows of MCUs (minimum coded units), and turns
// them into pixels.
type frame struct {
	components []*component
	size       image.Point
	h, v       int // blocks across and down an MCU, at full resolution
	across     int // MCUs in a row
	blocks     int // in a row of MCUs
	rows       [][]block
	spare      chan []block // rows that were rendered, cleared
	scratch    []byte
	ycbcr      bool
	pix        []byte
}

type component struct {
	id, table     byte
	h, v          int // its blocks across and down an MCU
	start, across int // within a row of MCUs: its first block, and its blocks in a line
	scale         *[64]int64
	finished      uint64 // a bit for each coefficient that has all its precision
}

func (f *frame) layOut(size image.Point, ycbcr bool) {
	f.size, f.ycbcr = size, ycbcr && len(f.components) >= 3
	for _, c := range f.components {
		f.h, f.v = max(f.h, c.h), max(f.v, c.v)
	}
	f.across = ceil(size.X, 8*f.h)
	for _, c := range f.components {
		c.start, c.across = f.blocks, f.across*c.h
		f.blocks += c.across * c.v
	}
	f.rows = make([][]block, ceil(size.Y, 8*f.v))
	f.pix = make([]byte, size.X*size.Y*f.step())
}

// step is the number of bytes in a pixel.
func (f *frame) step() int {
	if len(f.components) == 1 {
		return 1
	}
	return 4
}

func (f *frame) row(y int) []block {
	if f.rows[y] == nil {
		select {
		case f.rows[y] = <-f.spare:
		default:
			f.rows[y] = make([]block, f.blocks)
		}
	}
	return f.rows[y]
}

// stream decodes a scan that holds the whole picture. Other cores render the rows
// as they come, so that only a few are held as coefficients.
func (f *frame) stream(s *scan) error {
	const mostHelpers = 3 // more would wait for the entropy decoder
	helpers := min(runtime.GOMAXPROCS(0)-1, mostHelpers)
	ready := make(chan int, 2*helpers)
	f.spare = make(chan []block, cap(ready)+helpers+1)
	finish := func(r *renderer, y int) {
		r.render(y)
		clear(f.rows[y])
		f.spare <- f.rows[y]
	}
	var wg sync.WaitGroup
	defer wg.Wait()
	defer close(ready)
	for range helpers {
		wg.Go(func() {
			r := f.renderer()
			for y := range ready {
				finish(r, y)
			}
		})
	}
	own := f.renderer()
	return s.decode(func(y int) {
		select {
		case ready <- y:
		default:
			finish(own, y)
		}
	})
}

func (f *frame) renderAll() {
	parallel.For(len(f.rows), 8, func(lo, hi int) {
		r := f.renderer()
		for y := lo; y < hi; y++ {
			r.render(y)
		}
	})
}

// renderer is one core's room for a row of MCUs.
type renderer struct {
	*frame
	planes []byte    // laid out as the blocks are
	wide   [4][]byte // a line of each component, at full resolution
}

func (f *frame) renderer() *renderer {
	r := &renderer{frame: f, planes: make([]byte, 64*f.blocks)}
	for i := range f.components {
		r.wide[i] = make([]byte, f.size.X)
	}
	return r
}

func (r *renderer) render(row int) {
	blocks := r.rows[row]
	for _, c := range r.components {
		for i := 0; i < c.across*c.v && c.scale != nil; i++ {
			idct(r.planes[64*c.start+i/c.across*64*c.across+i%c.across*8:], 8*c.across, &blocks[c.start+i], c.scale)
		}
	}
	stride := r.size.X * r.step()
	for y := range min(8*r.v, r.size.Y-8*r.v*row) {
		r.line(r.pix[(8*r.v*row+y)*stride:][:stride], y)
	}
}

// line writes line y of the row. Subsampled components are repeated, not interpolated.
func (r *renderer) line(dst []byte, y int) {
	var lines [4][]byte
	cs := r.components
	for i, c := range cs {
		lines[i] = r.planes[64*c.start+y*c.v/r.v*8*c.across:][:8*c.across]
	}
	switch {
	case len(cs) == 1:
		copy(dst, lines[0])
		return
	case r.ycbcr && len(cs) == 3 && cs[0].h == r.h && 2*cs[1].h == r.h && 2*cs[2].h == r.h:
		convertPairs(dst, lines[0], lines[1], lines[2])
		return
	}
	for i, c := range cs {
		if c.h != r.h {
			for x := range r.wide[i] {
				r.wide[i][x] = lines[i][x*c.h/r.h]
			}
			lines[i] = r.wide[i]
		}
	}
	done := 0
	if r.ycbcr {
		for x, luma := range lines[0][:r.size.X] {
			red, green, blue := chroma(lines[1][x], lines[2][x])
			binary.LittleEndian.PutUint32(dst[4*x:], pixel(luma, red, green, blue))
		}
		done = 3
	} else {
		for i := range dst {
			dst[i] = 0xff
		}
	}
	for i := done; i < len(cs); i++ {
		for x, v := range lines[i][:r.size.X] {
			dst[4*x+i] = v
		}
	}
}

// convertPairs converts a line in which two pixels share their chroma, as in most photos.
func convertPairs(dst, lumas, cbs, crs []byte) {
	x := 0
	for ; len(dst) >= 8 && len(lumas) >= 2; x, dst, lumas = x+1, dst[8:], lumas[2:] {
		red, green, blue := chroma(cbs[x], crs[x])
		binary.LittleEndian.PutUint32(dst, pixel(lumas[0], red, green, blue))
		binary.LittleEndian.PutUint32(dst[4:], pixel(lumas[1], red, green, blue))
	}
	if len(dst) > 0 {
		red, green, blue := chroma(cbs[x], crs[x])
		binary.LittleEndian.PutUint32(dst, pixel(lumas[0], red, green, blue))
	}
}

// chroma returns what BT.601 adds to luma, in units of 2⁻¹⁶.
func chroma(cb, cr byte) (red, green, blue int32) {
	b, r := int32(cb)-128, int32(cr)-128
	return 91881 * r, -22554*b - 46802*r, 116130 * b
}

// pixel rounds as color.YCbCrToRGB does.
func pixel(luma byte, red, green, blue int32) uint32 {
	y := int32(luma) * 0x10101
	return uint32(clip[(y+red)>>16&1023]) | uint32(clip[(y+green)>>16&1023])<<8 | uint32(clip[(y+blue)>>16&1023])<<16 | 0xff<<24
}

// clip limits a level from −384 to 639, taken modulo 1024, to a byte.
var clip = func() (table [1024]uint8) {
	for i := range 640 {
		table[i] = uint8(min(i, 255))
	}
	return table
}()
