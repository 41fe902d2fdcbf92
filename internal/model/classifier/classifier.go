// Package classifier is the network that a user trains, in seconds, on a few examples. For each pixel it gives the
// log-odds of each class, and how deep the pixel lies in its object. It reads filter responses on a pyramid and, if
// there is a [model.Describer], that one's tokens. Training gives the same weights on any number of cores.
package classifier

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/recent"
)

// A Classifier is safe for concurrent use.
type Classifier struct {
	Classes int // besides the background
	Zoom    Zoom

	// A response enters as (response − centre) × gain.
	centre, gain [responses]float32
	head         head
}

// Weights returns all its numbers.
func (c *Classifier) Weights() []float32 { return slices.Concat(c.centre[:], c.gain[:], c.head.all) }

// New returns the classifier that has some weights, or nil if they are not as many as it needs.
func New(classes int, zoom Zoom, weights []float32) *Classifier {
	c := &Classifier{Classes: classes, Zoom: zoom, head: newHead(classes, zoom.Patches > 0)}
	if len(weights) != 2*responses+len(c.head.all) {
		return nil
	}
	copy(c.head.all, weights[copy(c.centre[:], weights)+copy(c.gain[:], weights[responses:]):])
	return c
}

// An Answer is what a classifier says of a tile, on the grid of the whole picture.
type Answer struct {
	Rect image.Rectangle
	// Values has, for each pixel, the log-odds of the background and of each class, and then its depth, from 0 to 1.
	Values []float32
	Colour [][colours]float32 // of each pixel: lightness, and two opponent colours
}

const (
	batchPixels = 1024
	// Between four pixels that give one class this lead in log-odds, the others are interpolated.
	plainLead = 4
)

// Answer runs the classifier on one of the tiles of a picture.
func (c *Classifier) Answer(ctx context.Context, picture *Picture, t Tile) (*Answer, error) {
	v, err := picture.see(ctx, t.view)
	if err != nil {
		return nil, err
	}
	if v.tokens.v != nil {
		v.tokens = project(v.tokens, c.head.tokens)
	}
	w, h, k := t.Rect.Dx(), t.Rect.Dy(), c.Classes+2
	a := &Answer{t.Rect, make([]float32, w*h*k), make([][colours]float32, w*h)}
	var lattice, others []image.Point
	for y := range h {
		for x := range w {
			if (x%2 == 0 || x == w-1) && (y%2 == 0 || y == h-1) {
				lattice = append(lattice, image.Pt(x, y))
			}
			a.Colour[y*w+x] = [colours]float32(v.responses[0].v[((y+t.inset.Y)*v.size.X+x+t.inset.X)*perLevel:])
		}
	}
	c.fill(ctx, a, v, t.inset, lattice)
	winners := make([]int16, w*h)
	for _, p := range lattice {
		winners[p.Y*w+p.X] = winner(a.Values[(p.Y*w+p.X)*k:][:k-1])
	}
	for y := range h {
		y0, y1 := around(y, h)
		for x := range w {
			x0, x1 := around(x, w)
			switch i, corners := y*w+x, [4]int{y0*w + x0, y0*w + x1, y1*w + x0, y1*w + x1}; {
			case corners[0] == corners[3]:
			case winners[corners[0]] < 0 || slices.ContainsFunc(corners[1:], func(at int) bool { return winners[at] != winners[corners[0]] }):
				others = append(others, image.Pt(x, y))
			default:
				for j := range k {
					a.Values[i*k+j] = mean(a.Values[corners[0]*k+j], a.Values[corners[1]*k+j], a.Values[corners[2]*k+j], a.Values[corners[3]*k+j])
				}
			}
		}
	}
	c.fill(ctx, a, v, t.inset, others)
	return a, ctx.Err()
}

// around returns the lattice's lines on either side of one of n lines.
func around(i, n int) (before, after int) {
	if i%2 == 0 || i == n-1 {
		return i, i
	}
	return i - 1, i + 1
}

// winner returns the column that plainly leads, or -1.
func winner(odds []float32) int16 {
	best := slices.Index(odds, slices.Max(odds))
	for j, v := range odds {
		if j != best && !(v < odds[best]-plainLead) {
			return -1
		}
	}
	return int16(best)
}

// fill answers for some pixels of a tile, whose corner lies at inset in the view.
func (c *Classifier) fill(ctx context.Context, a *Answer, v sight, inset image.Point, pixels []image.Point) {
	k := c.Classes + 2
	parallel.For(len(pixels), 16*batchPixels, func(lo, hi int) {
		p := c.head.newPass(batchPixels / 4)
		for some := range slices.Chunk(pixels[lo:hi], p.in.rows) {
			if ctx.Err() != nil {
				return
			}
			for i, at := range some {
				row, at := p.in.row(i), at.Add(inset)
				v.responses.at(row, at.X, at.Y)
				for j := range responses {
					row[j] = (row[j] - c.centre[j]) * c.gain[j]
				}
				if row[responses] = 1; v.tokens.v != nil {
					x, y := v.onTokens(at)
					v.tokens.at(row[responses+1:], x, y)
				}
			}
			c.head.forward(p)
			for i, at := range some {
				out := a.Values[(at.Y*a.Rect.Dx()+at.X)*k:][:k]
				copy(out, p.out.row(i))
				out[k-1] = kernel.Sigmoid(out[k-1])
			}
		}
	})
}

// Zoom says at what scale pictures are seen.
type Zoom struct {
	// Pixels and Patches are the cells of the grid, and the tokens, along one pixel of the picture. Without tokens Patches is 0.
	Pixels  float64 `json:"pixels"`
	Patches float64 `json:"patches"`
	// Side, unless 0, is the mean side of the pictures that those hold for. Others are first resized to it.
	Side float64 `json:"side"`
}

// on returns the zoom for a picture of some size.
func (z Zoom) on(size image.Point) Zoom {
	if z.Side == 0 {
		return z
	}
	by := z.Side / math.Sqrt(float64(size.X*size.Y))
	return Zoom{Pixels: min(z.Pixels*by, mostZoom), Patches: z.Patches * by}
}

// Grid returns the size of the grid on which a picture is answered.
func (z Zoom) Grid(size image.Point) image.Point { return scaled(size, z.on(size).Pixels) }

func scaled(size image.Point, by float64) image.Point {
	return image.Pt(max(int(math.Round(float64(size.X)*by)), 1), max(int(math.Round(float64(size.Y)*by)), 1))
}

// Tokens keeps those of a picture's last few views, since they are the slow part.
type Tokens = recent.Cache[view, []float32]

// A Picture is one to learn from or to answer on.
type Picture struct {
	Pixels    *image.NRGBA // with its corner at the origin
	Describer model.Describer
	Tokens    *Tokens
}
