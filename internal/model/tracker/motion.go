package tracker

import (
	"image"

	"github.com/kerf-cut/kerf/internal/model/flow"
)

const (
	noise     = 6 // the summed difference in RGB that a right motion leaves
	fitRounds = 4
	fitSlack  = 0.4 // in cells: a cell whose flow is this far from a fit counts half
)

// A motion says where each cell lies in another crop, in cells.
type motion struct{ dx, dy, trust, gap plane }

func newMotion(from, to *image.NRGBA) *motion {
	m, scale := &motion{newPlane(), newPlane(), newPlane(), newPlane()}, float32(from.Rect.Dx())/Side
	field := flow.Between(from, to, from.Rect, len(from.Pix))
	for i := range m.dx {
		match := field.At((float32(i%Side)+0.5)*scale, (float32(i/Side)+0.5)*scale)
		m.dx[i], m.dy[i], m.trust[i], m.gap[i] = match.DX/scale, match.DY/scale, match.Trust, logRatio(match.Gap, 0, 1)
	}
	return m
}

// moved brings a plane of the other crop over.
func (m *motion) moved(p plane) plane {
	out := newPlane()
	for i := range out {
		out[i] = p.at(float32(i%Side)+m.dx[i], float32(i/Side)+m.dy[i])
	}
	return out
}

// fits says whether the bulk motion of the object or that of the background better explains a cell: its
// colour, and then its flow. Last comes how ill the background's does. A stray part of the mask cannot
// vouch for itself here, as it can in the other cues.
func (m *motion) fits(mask plane, now, before *image.NRGBA) []plane {
	var colour, speed [2]plane
	for side := range 2 {
		weights := newPlane()
		for i, inside := range mask {
			weights[i] = m.trust[i] * [2]float32{1 - inside, inside}[side]
		}
		fit := m.fitAffine(weights)
		colour[side], speed[side] = newPlane(), newPlane()
		for i := range mask {
			x, y := i%Side, i/Side
			dx, dy := fit.at(i)
			colour[side][i] = difference(now.Pix[now.PixOffset(2*x, 2*y):], before, 2*(float32(x)+dx), 2*(float32(y)+dy))
			speed[side][i] = max(dx-m.dx[i], m.dx[i]-dx) + max(dy-m.dy[i], m.dy[i]-dy)
		}
	}
	for i, ground := range colour[0] {
		colour[1][i], speed[1][i] = 2*logRatio(ground, colour[1][i], noise), logRatio(speed[0][i], speed[1][i], fitSlack)
		colour[0][i] = logRatio(ground, 0, 1)
	}
	return []plane{colour[1], speed[1], colour[0]}
}

// An affine is a motion that is linear in the place: a row for each axis.
type affine [2][3]float32

func (a *affine) at(cell int) (dx, dy float32) {
	x, y := float32(cell%Side), float32(cell/Side)
	return a[0][0]*x + a[0][1]*y + a[0][2], a[1][0]*x + a[1][1]*y + a[1][2]
}

// fitAffine fits the flow at weighted cells, by reweighted least squares.
func (m *motion) fitAffine(weights plane) (fit affine) {
	for round := range fitRounds {
		var n, sx, sy, xx, xy, yy float64
		var sum, byX, byY [2]float64
		for i := 0; i < len(weights); i += 5 { // a lattice, since 5 does not divide the side
			weight := weights[i]
			if round > 0 {
				u, v := fit.at(i)
				weight /= 1 + ((u-m.dx[i])*(u-m.dx[i])+(v-m.dy[i])*(v-m.dy[i]))/(fitSlack*fitSlack)
			}
			w, px, py := float64(weight), float64(i%Side), float64(i/Side)
			n, sx, sy, xx, xy, yy = n+w, sx+w*px, sy+w*py, xx+w*px*px, xy+w*px*py, yy+w*py*py
			for axis, d := range [2]float64{float64(m.dx[i]), float64(m.dy[i])} {
				sum[axis], byX[axis], byY[axis] = sum[axis]+w*d, byX[axis]+w*d*px, byY[axis]+w*d*py
			}
		}
		if n < 1e-6 {
			break
		}
		sx, sy = sx/n, sy/n
		xx, xy, yy = xx/n-sx*sx+1, xy/n-sx*sy, yy/n-sy*sy+1 // a cell's spread keeps a line of points solvable
		for axis := range fit {
			mean := sum[axis] / n
			cx, cy := byX[axis]/n-mean*sx, byY[axis]/n-mean*sy
			a, b := (cx*yy-cy*xy)/(xx*yy-xy*xy), (cy*xx-cx*xy)/(xx*yy-xy*xy)
			fit[axis] = [3]float32{float32(a), float32(b), float32(mean - a*sx - b*sy)}
		}
	}
	return fit
}

// difference sums over R, G and B how far a pixel is from a crop, read between its pixels.
func difference(pixel []uint8, img *image.NRGBA, x, y float32) (sum float32) {
	x, y = min(max(x, 0), 2*Side-1.001), min(max(y, 0), 2*Side-1.001)
	s, t, at := x-float32(int(x)), y-float32(int(y)), img.PixOffset(int(x), int(y))
	above, below := img.Pix[at:][:8], img.Pix[at+img.Stride:][:8]
	for c := range 3 {
		a, b := float32(above[c]), float32(below[c])
		a, b = a+s*(float32(above[4+c])-a), b+s*(float32(below[4+c])-b)
		d := a + t*(b-a) - float32(pixel[c])
		sum += max(d, -d)
	}
	return sum
}
