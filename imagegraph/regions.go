package imagegraph

import (
	"image"
	"math"
)

// Regions is a picture cut into connected patches of like colour, with the
// graph of which touch which.
type Regions struct {
	// Of gives each pixel's region, row by row.
	Of    []int32
	Nodes []Region
	// Region i touches Neighbor[Start[i]:Start[i+1]], along the borders at the
	// same places in Borders.
	Start, Neighbor []int32
	Borders         []Border
}

// Region holds the means over a region's pixels.
type Region struct {
	// Area is in pixels.
	Area float32
	X, Y float32
	// RGB runs from 0 to 255.
	RGB [3]float32
	// Grain is the difference in green between neighbouring pixels.
	Grain float32
}

// Border describes where two regions meet.
type Border struct {
	// Length counts the pairs of pixels that lie side by side across it.
	Length float32
	// Step is the mean ‖ΔRGB‖ across it, taken one pixel further out on each
	// side so that a blurred edge counts in full.
	Step float32
}

// NewRegions merges each pixel, and then each group, with its most similar
// neighbour until about count regions are left. No region crosses the outline
// of fence, which may be empty. The cost is linear in the pixels.
func NewRegions(img *image.NRGBA, count int, fence image.Rectangle) *Regions {
	of, n := partition(img, max(count, 1), fence.Intersect(image.Rectangle{Max: img.Rect.Size()}))
	r := &Regions{Of: of, Nodes: make([]Region, n), Start: make([]int32, n+1)}
	done := make(chan struct{})
	go func() {
		r.measure(img)
		close(done)
	}()
	r.connect(img)
	<-done
	return r
}

func (r *Regions) measure(img *image.NRGBA) {
	type total struct{ area, x, y, r, g, b, grain int64 }
	totals := make([]total, len(r.Nodes))
	w, h := img.Rect.Dx(), img.Rect.Dy()
	for y := range h {
		row, above := img.Pix[y*img.Stride:][:4*w], img.Pix[max(y-1, 0)*img.Stride:][:4*w]
		left := int64(row[1])
		for x, i := range r.Of[y*w:][:w] {
			t, green := &totals[i], int64(row[4*x+1])
			across, down := green-left, green-int64(above[4*x+1])
			t.area++
			t.x += int64(x)
			t.y += int64(y)
			t.r += int64(row[4*x])
			t.g += green
			t.b += int64(row[4*x+2])
			t.grain += max(across, -across) + max(down, -down)
			left = green
		}
	}
	for i, t := range totals {
		mean := func(sum int64) float32 { return float32(sum) / float32(t.area) }
		r.Nodes[i] = Region{
			float32(t.area), mean(t.x), mean(t.y), [3]float32{mean(t.r), mean(t.g), mean(t.b)}, mean(t.grain) / 2,
		}
	}
}

// A contact is a border being summed, in the list of the lower-numbered region.
type contact struct {
	link
	next int32
	Border
}

func (r *Regions) connect(img *image.NRGBA) {
	pix, stride := img.Pix, img.Stride
	w, h := img.Rect.Dx(), img.Rect.Dy()
	head, contacts := make([]int32, len(r.Nodes)), make([]contact, 1, 4*len(r.Nodes))
	touch := func(a, b int32, wide int32) {
		a, b = min(a, b), max(a, b)
		at := head[a]
		for at != 0 && contacts[at].b != b {
			at = contacts[at].next
		}
		if at == 0 {
			at = int32(len(contacts))
			contacts = append(contacts, contact{link: link{a, b}, next: head[a]})
			head[a] = at
			r.Start[a+1]++
			r.Start[b+1]++
		}
		c := &contacts[at]
		c.Length++
		c.Step += float32(math.Sqrt(float64(wide)))
	}
	for y := range h {
		row, below := r.Of[y*w:][:w], r.Of[min(y+1, h-1)*w:][:w]
		for x, a := range row {
			i := y*stride + 4*x
			if b := row[min(x+1, w-1)]; a != b {
				touch(a, b, difference(pix, i-4*min(x, 1), i+4*min(w-1-x, 2)))
			}
			if b := below[x]; a != b {
				touch(a, b, difference(pix, i-stride*min(y, 1), i+stride*min(h-1-y, 2)))
			}
		}
	}

	for i := range r.Nodes {
		r.Start[i+1] += r.Start[i]
	}
	r.Neighbor, r.Borders = make([]int32, 2*len(contacts)-2), make([]Border, 2*len(contacts)-2)
	next := append(head[:0], r.Start[:len(head)]...)
	for _, c := range contacts[1:] {
		c.Step /= c.Length
		for _, l := range [2]link{c.link, {c.b, c.a}} {
			r.Neighbor[next[l.a]], r.Borders[next[l.a]] = l.b, c.Border
			next[l.a]++
		}
	}
}
