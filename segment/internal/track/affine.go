package track

import (
	"image"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	noise      = 6 // the summed difference in RGB that a right motion leaves
	motionGain = 2

	fitRounds = 4
	fitSlack  = 0.004 // in the window's sides: a region whose flow is this far off counts half
)

// An affine is a motion that is linear in the place: a row for each axis.
type affine [2][3]float32

func (a *affine) at(x, y float32) (dx, dy float32) {
	return a[0][0]*x + a[0][1]*y + a[0][2], a[1][0]*x + a[1][1]*y + a[1][2]
}

// fitAffine fits the flow at weighted points, by reweighted least squares. What
// misses by more than the slack counts ever less.
func fitAffine(x, y, dx, dy, weights []float32, slack float32) (fit affine) {
	for round := range fitRounds {
		var n, sx, sy, xx, xy, yy float64
		var sum, byX, byY [2]float64
		for i, weight := range weights {
			if weight < 0.05 {
				continue
			}
			if round > 0 {
				u, v := fit.at(x[i], y[i])
				weight /= 1 + ((u-dx[i])*(u-dx[i])+(v-dy[i])*(v-dy[i]))/(slack*slack)
			}
			w, px, py := float64(weight), float64(x[i]), float64(y[i])
			n, sx, sy, xx, xy, yy = n+w, sx+w*px, sy+w*py, xx+w*px*px, xy+w*px*py, yy+w*py*py
			for axis, d := range [2]float64{float64(dx[i]), float64(dy[i])} {
				sum[axis], byX[axis], byY[axis] = sum[axis]+w*d, byX[axis]+w*d*px, byY[axis]+w*d*py
			}
		}
		if n == 0 {
			break
		}
		sx, sy = sx/n, sy/n
		xx, xy, yy = xx/n-sx*sx+1, xy/n-sx*sy, yy/n-sy*sy+1 // a pixel's spread keeps a line of points solvable
		for axis := range fit {
			mean := sum[axis] / n
			cx, cy := byX[axis]/n-mean*sx, byY[axis]/n-mean*sy
			a, b := (cx*yy-cy*xy)/(xx*yy-xy*xy), (cy*xx-cx*xy)/(xx*yy-xy*xy)
			fit[axis] = [3]float32{float32(a), float32(b), float32(mean - a*sx - b*sy)}
		}
	}
	return fit
}

// misfit returns how far each region's colours are from those of the frame
// before, if it moved as the bulk of a column did.
func (s *scene) misfit(column int) []float32 {
	weights := make([]float32, len(s.Area))
	for i := range weights {
		weights[i] = s.prior[column][i] * s.trust[i]
	}
	fit := fitAffine(s.looks.X, s.looks.Y, s.dx, s.dy, weights, fitSlack*meanSide(s.Window))
	plane := make([]float32, len(s.region))
	for cell := range plane {
		x, y := s.centre(cell)
		dx, dy := fit.at(x, y)
		plane[cell] = difference(s.picture.Pix[s.picture.PixOffset(int(x), int(y)):], s.From.Picture, float32(int(x))+dx, float32(int(y))+dy)
	}
	return s.Blurred(s.means(plane), 0.5)
}

// difference sums over R, G and B how far a pixel is from a picture, read between its pixels.
func difference(pixel []uint8, img *image.NRGBA, x, y float32) (sum float32) {
	size := img.Rect.Max
	x, y = min(max(x, 0), float32(size.X-1)), min(max(y, 0), float32(size.Y-1))
	left, top := int(x), int(y)
	right, s, t := 4*min(1, size.X-1-left), x-float32(left), y-float32(top)
	above, below := img.Pix[top*img.Stride+4*left:], img.Pix[min(top+1, size.Y-1)*img.Stride+4*left:]
	for c := range 3 {
		a, b := float32(above[c]), float32(below[c])
		a, b = a+s*(float32(above[right+c])-a), b+s*(float32(below[right+c])-b)
		d := a + t*(b-a) - float32(pixel[c])
		sum += max(d, -d)
	}
	return sum
}

// bulkMotion says whether the object's motion or the background's better explains
// a region. A stray part of the mask cannot vouch for itself here, as it can in the other cues.
func (s *scene) bulkMotion(o subject) []float32 {
	if o.Hidden > 0 {
		return nil
	}
	odds, ground := s.misfit(o.column), s.groundMisfit()
	for i, own := range odds {
		odds[i] = motionGain * kernel.Log((ground[i]+noise)/(own+noise))
	}
	return odds
}
