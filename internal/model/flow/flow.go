// Package flow estimates optical flow: where each part of one frame lies in
// another. It matches blocks from coarse to fine, and lets neighbours pass good
// matches on, as PatchMatch does (Barnes et al., 2009).
package flow

import (
	"image"
	"sync"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	blockSay    = 1   // a block's mean difference, relative to the pixel's own
	returnSlack = 1.5 // in pixels of the finest level: a round trip that misses by this halves the trust
	returnShare = 0.1 // and more for each pixel of motion
	usualGap    = 40  // the summed difference in RGB that halves the trust
)

// A Field is the motion within a window, from one frame to another.
type Field struct {
	window      image.Rectangle
	shift       int // how often the window was halved for the finest level
	there, back *grid
}

// A Match says where a point lies in the other frame.
type Match struct {
	DX, DY float32 // in the picture's pixels
	// Trust is near 1 where the point looks the same there, and leads back here.
	// It is low where the point is hidden in the other frame.
	Trust float32
	// Gap is the summed difference in RGB, as a mean round the point.
	Gap float32
}

// Between returns the motion from one frame to another. The window, which must
// lie in both, is halved until it has at most so many pixels.
func Between(from, to *image.NRGBA, window image.Rectangle, pixels int) *Field {
	f := &Field{window: window}
	var a, b []*level
	var both sync.WaitGroup
	both.Go(func() { b, _ = pyramid(to, window, pixels) })
	a, f.shift = pyramid(from, window, pixels)
	both.Wait()
	expose(b, a)
	both.Go(func() { f.back = match(b, a) })
	f.there = match(a, b)
	both.Wait()
	return f
}

// At returns the match of a point of the picture, whose top left pixel has its
// centre at ½, ½. Of the blocks that cover the point it takes the one that suits
// it best, so that the motion breaks at outlines.
func (f *Field) At(x, y float32) Match {
	g, scale := f.there, float32(int(1)<<f.shift)
	u := min(max(int((x-float32(f.window.Min.X))/scale), 0), g.from.size.X-1)
	v := min(max(int((y-float32(f.window.Min.Y))/scale), 0), g.from.size.Y-1)
	here := g.from.offset(u, v)
	var best *block
	var least float32
	for row := v / pitch; row <= min(v/pitch+1, g.rows-1); row++ {
		for col := u / pitch; col <= min(u/pitch+1, g.cols-1); col++ {
			b := &g.blocks[row*g.cols+col]
			p, q := g.from.pix[here:][:3], g.to.pix[g.to.offset(u+int(b.x), v+int(b.y)):][:3]
			gap := float32(apart(p[0], q[0])+apart(p[1], q[1])+apart(p[2], q[2])) + blockSay*float32(b.distance)/(kernel.BlockSide*kernel.BlockSide)
			if best == nil || gap < least {
				best, least = b, gap
			}
		}
	}
	gap := least / (1 + blockSay)
	miss := f.back.nearestReturn(u+int(best.x), v+int(best.y), best.vector)
	slack := returnSlack + returnShare*float32(best.length())
	return Match{
		DX: best.fineX * scale, DY: best.fineY * scale, Gap: gap,
		Trust: 1 / ((1 + miss*miss/(slack*slack)) * (1 + gap*gap/(usualGap*usualGap))),
	}
}

// nearestReturn returns by how much the blocks at a pixel fail to undo a vector, at best.
func (g *grid) nearestReturn(x, y int, v vector) float32 {
	if !image.Pt(x, y).In(image.Rectangle{Max: g.from.size}) {
		return float32(g.from.size.X+g.from.size.Y) / 2
	}
	least := int32(1 << 30)
	for row := y / pitch; row <= min(y/pitch+1, g.rows-1); row++ {
		for col := x / pitch; col <= min(x/pitch+1, g.cols-1); col++ {
			b := g.blocks[row*g.cols+col]
			least = min(least, vector{b.x + v.x, b.y + v.y}.length())
		}
	}
	return float32(least)
}

func apart(a, b uint8) int32 { return abs(int32(a) - int32(b)) }

func abs(v int32) int32 { return max(v, -v) }
