package imagegraph

import (
	"image"
	"math"
	"sync"

	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// tileSide bounds the first rounds of merging, which then stay in the
	// cache and run in parallel.
	tileSide = 64
	// tileShrink is how many pixels a group holds, on average, on leaving its tile.
	tileShrink = 8
	// mergeShare is the share of the groups that may merge in one round.
	mergeShare = 0.85
	// chromaGain favours hue over brightness, which shading changes.
	chromaGain = 2
	// compactness is the difference in brightness that counts as much as the
	// side of an average region.
	compactness = 12
)

// partition numbers each pixel by its region, and returns the number of regions.
func partition(img *image.NRGBA, count int, fence image.Rectangle) (of []int32, n int) {
	size := img.Rect.Size()
	of = make([]int32, size.X*size.Y)
	area := max(1, float32(len(of))/float32(count))
	spacing := compactness / float32(math.Sqrt(float64(area)))

	tiles := cutTiles(size, fence)
	mergers := sync.Pool{New: func() any { return new(merger) }}
	parallel.For(len(tiles), 1, func(t, _ int) {
		m := mergers.Get().(*merger)
		tiles[t].merge(m, img, of, spacing, min(area, tileShrink))
		mergers.Put(m)
	})

	m := stitch(tiles, of, size.X, fence)
	final := identity(nil, len(m.groups))
	m.shrink(count, final)
	parallel.For(len(tiles), 4, func(lo, hi int) {
		for _, t := range tiles[lo:hi] {
			for y := t.Min.Y; y < t.Max.Y; y++ {
				row := of[y*size.X:][t.Min.X:t.Max.X]
				for x, g := range row {
					row[x] = final[t.first+g]
				}
			}
		}
	})
	return of, len(m.groups)
}

// shrink merges until about count groups are left, and renumbers members to match.
func (m *merger) shrink(count int, members []int32) {
	for len(m.groups) > count+count/8 && len(m.links) > 0 {
		// Some choices are mutual, so a round removes fewer groups than take part.
		m.round(min(mergeShare, 1.3*(1-float32(count)/float32(len(m.groups)))))
		for i, g := range members {
			members[i] = m.into[g]
		}
	}
}

func identity(buffer []int32, n int) []int32 {
	s := resize(buffer, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// A tile is a piece of the picture that lies wholly on one side of the fence.
type tile struct {
	image.Rectangle
	groups []group
	links  []link
	first  int32 // the number of its first group among all tiles
	left   int   // the index of the tile beside it, or -1
	above  int
}

func cutTiles(size image.Point, fence image.Rectangle) []tile {
	cuts := func(stops ...int) []int {
		at := []int{0}
		for _, stop := range stops {
			from := at[len(at)-1]
			pieces := (stop - from + tileSide - 1) / tileSide
			for i := 1; i <= pieces; i++ {
				at = append(at, from+(stop-from)*i/pieces)
			}
		}
		return at
	}
	xs, ys := cuts(fence.Min.X, fence.Max.X, size.X), cuts(fence.Min.Y, fence.Max.Y, size.Y)
	var tiles []tile
	for j, y := range ys[1:] {
		for i, x := range xs[1:] {
			t := tile{Rectangle: image.Rect(xs[i], ys[j], x, y), left: -1, above: -1}
			if i > 0 {
				t.left = len(tiles) - 1
			}
			if j > 0 {
				t.above = len(tiles) - (len(xs) - 1)
			}
			tiles = append(tiles, t)
		}
	}
	return tiles
}

// merge groups the tile's pixels, and writes their numbers within the tile to of.
func (t *tile) merge(m *merger, img *image.NRGBA, of []int32, spacing, shrink float32) {
	w, h := t.Dx(), t.Dy()
	m.groups, m.links = resize(m.groups, w*h), m.links[:0]
	for y := range h {
		row := img.Pix[(t.Min.Y+y)*img.Stride+4*t.Min.X:]
		for x := range w {
			i := int32(y*w + x)
			r, g, b := float32(row[4*x]), float32(row[4*x+1]), float32(row[4*x+2])
			m.groups[i] = group{
				(r + 2*g + b) / 4, (r - g) * (chromaGain / 2.0), (2*b - r - g) * (chromaGain / 4.0),
				float32(t.Min.X+x) * spacing, float32(t.Min.Y+y) * spacing, 1,
			}
			if x > 0 {
				m.links = append(m.links, link{i - 1, i})
			}
			if y > 0 {
				m.links = append(m.links, link{i - int32(w), i})
			}
		}
	}
	var buffer [tileSide * tileSide]int32
	members := identity(buffer[:], w*h)
	m.shrink(max(1, int(float32(w*h)/shrink)), members)
	for y := range h {
		copy(of[(t.Min.Y+y)*img.Rect.Dx()+t.Min.X:], members[y*w:][:w])
	}
	t.groups, t.links = append(t.groups, m.groups...), distinct(m.links)
}

// distinct returns a copy of links without most of the repeats, which lie close together.
func distinct(links []link) []link {
	var recent [1024]link
	n := 0
	for _, l := range links {
		l = link{min(l.a, l.b), max(l.a, l.b)}
		slot := &recent[uint32(l.a*37+l.b)%uint32(len(recent))]
		links[n] = l
		if *slot != l {
			n++
		}
		*slot = l
	}
	return append([]link(nil), links[:n]...)
}

// stitch gathers the tiles' groups, and links them across all seams but the fence.
func stitch(tiles []tile, of []int32, width int, fence image.Rectangle) *merger {
	groups, links := 0, 0
	for _, t := range tiles {
		groups, links = groups+len(t.groups), links+len(t.links)+t.Dx()+t.Dy()
	}
	m := &merger{groups: make([]group, 0, groups), links: make([]link, 0, links)}
	for i := range tiles {
		t := &tiles[i]
		t.first = int32(len(m.groups))
		m.groups = append(m.groups, t.groups...)
		for _, l := range t.links {
			m.links = append(m.links, link{t.first + l.a, t.first + l.b})
		}
		seam := func(other, across, along, length int) {
			if other < 0 || tiles[other].In(fence) != t.In(fence) {
				return
			}
			for at := t.Min.Y*width + t.Min.X; length > 0; at, length = at+along, length-1 {
				m.links = append(m.links, link{tiles[other].first + of[at-across], t.first + of[at]})
			}
		}
		seam(t.left, 1, width, t.Dy())
		seam(t.above, width, 1, t.Dx())
	}
	return m
}
