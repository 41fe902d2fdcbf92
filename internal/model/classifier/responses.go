package classifier

import (
	"image"
	"math"
)

// The filter responses are part of the file format: a classifier's weights mean nothing with others.
const (
	levels    = 6  // of the pyramid, each half the size of the one before
	perLevel  = 16 // responses
	colours   = 3  // the first of a level's responses; the others grow with the root of the contrast
	responses = levels * perLevel
)

// A plane is one value for each pixel.
type plane struct {
	w, h int
	v    []float32
}

func (p plane) like() plane { return plane{p.w, p.h, make([]float32, len(p.v))} }

func (p plane) row(y int) []float32 { return p.v[min(max(y, 0), p.h-1)*p.w:][:p.w] }

// blurred applies the binomial filter of three taps.
func (p plane) blurred() plane {
	out := p.like()
	for y := range p.h {
		above, here, below, row := p.row(y-1), p.row(y), p.row(y+1), out.row(y)
		left := above[0] + below[0] + here[0] + here[0]
		middle := left
		for x := range row {
			u := min(x+1, p.w-1)
			right := above[u] + below[u] + here[u] + here[u]
			row[x], left, middle = (left+right+middle+middle)/16, middle, right
		}
	}
	return out
}

// halved makes one value of each four.
func (p plane) halved(join func(a, b, c, d float32) float32) plane {
	out := plane{w: (p.w + 1) / 2, h: (p.h + 1) / 2}
	out.v = make([]float32, 0, out.w*out.h)
	for y := range out.h {
		above, below := p.row(2*y), p.row(2*y+1)
		for x := 0; x < p.w; x += 2 {
			u := min(x+1, p.w-1)
			out.v = append(out.v, join(above[x], above[u], below[x], below[u]))
		}
	}
	return out
}

func mean(a, b, c, d float32) float32  { return (a + b + c + d) / 4 }
func least(a, b, c, d float32) float32 { return min(a, b, c, d) }
func most(a, b, c, d float32) float32  { return max(a, b, c, d) }

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// root is the square root, with the sign kept.
func root(v float32) float32 {
	return math.Float32frombits(math.Float32bits(sqrt(abs(v))) | math.Float32bits(v)&(1<<31))
}

func hypot(a, b float32) float32 { return sqrt(float32(a*a) + float32(b*b)) }

// A grid has the same number of values for each of its cells, indexed [y][x][value].
type grid struct {
	image.Point
	depth int
	v     []float32
}

// corners returns the four cells round a point, in cells from the grid's corner, with their shares in it.
func (g grid) corners(x, y float32) (cells [4]int, shares [4]float32) {
	x, y = min(max(x-0.5, 0), float32(g.X-1)), min(max(y-0.5, 0), float32(g.Y-1))
	x0, y0 := int(x), int(y)
	x1, y1, s, t := min(x0+1, g.X-1), min(y0+1, g.Y-1), x-float32(x0), y-float32(y0)
	return [4]int{y0*g.X + x0, y0*g.X + x1, y1*g.X + x0, y1*g.X + x1}, [4]float32{(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t}
}

// at interpolates bilinearly.
func (g grid) at(dst []float32, x, y float32) {
	cells, s := g.corners(x, y)
	dst = dst[:g.depth]
	a, b, c, d := g.v[cells[0]*g.depth:][:len(dst)], g.v[cells[1]*g.depth:][:len(dst)], g.v[cells[2]*g.depth:][:len(dst)], g.v[cells[3]*g.depth:][:len(dst)]
	for i := range dst {
		dst[i] = float32(s[0]*a[i]) + float32(s[1]*b[i]) + (float32(s[2]*c[i]) + float32(s[3]*d[i]))
	}
}

// A pyramid has the responses of a picture at each level.
type pyramid [levels]grid

// at sets dst to the responses of a pixel.
func (p *pyramid) at(dst []float32, x, y int) {
	copy(dst, p[0].v[(y*p[0].X+x)*perLevel:][:perLevel])
	for l := 1; l < levels; l++ {
		p[l].at(dst[l*perLevel:], (float32(x)+0.5)/float32(int(1)<<l), (float32(y)+0.5)/float32(int(1)<<l))
	}
}

// texture is what a level hands down to the next: how rough its lightness is, and which way its edges run.
type texture struct{ grain, slope, upright, slanting, darkest, lightest plane }

// newPyramid takes the planes of red, green and blue, and spoils them.
func newPyramid(rgb []float32, size image.Point) *pyramid {
	n, p := size.X*size.Y, new(pyramid)
	sharp := [colours]plane{{size.X, size.Y, rgb[:n]}, {size.X, size.Y, rgb[n : 2*n]}, {size.X, size.Y, rgb[2*n:]}}
	for i := range n {
		r, g, b := rgb[i], rgb[n+i], rgb[2*n+i]
		rgb[i], rgb[n+i], rgb[2*n+i] = (r+g+b)/3, r-g, b-(r+g)/2
	}
	var finer *texture
	for l := range p {
		soft := [colours]plane{sharp[0].blurred(), sharp[1].blurred(), sharp[2].blurred()}
		p[l], finer = respond(sharp[0], soft, finer)
		sharp = [colours]plane{soft[0].halved(mean), soft[1].halved(mean), soft[2].halved(mean)}
	}
	return p
}

// respond returns the responses of one level, and its texture at half the size. The finest level has no finer.
func respond(sharp plane, soft [colours]plane, finer *texture) (grid, *texture) {
	g := grid{image.Pt(sharp.w, sharp.h), perLevel, make([]float32, len(sharp.v)*perLevel)}
	own := texture{sharp.like(), sharp.like(), sharp.like(), sharp.like(), sharp, sharp}
	for y := range sharp.h {
		var rows [colours][3][]float32
		for c, p := range soft {
			rows[c] = [3][]float32{p.row(y - 1), p.row(y), p.row(y + 1)}
		}
		for x := range sharp.w {
			i, left, right := y*sharp.w+x, max(x-1, 0), min(x+1, sharp.w-1)
			out := (*[perLevel]float32)(g.v[i*perLevel:])
			var dx, dy, dxx, dyy [colours]float32
			for c := range rows {
				r := &rows[c]
				v := r[1][x]
				out[c], dx[c], dy[c], dxx[c], dyy[c] = v, r[1][right]-r[1][left], r[2][x]-r[0][x], r[1][right]+r[1][left]-v-v, r[2][x]+r[0][x]-v-v
			}
			light := &rows[0]
			slope, bend := hypot(dx[0], dy[0]), hypot(dxx[0]-dyy[0], (light[2][right]+light[0][left]-light[2][left]-light[0][right])/2)
			out[3], out[4] = sqrt(slope), sqrt(abs(dx[1])+abs(dy[1])+abs(dx[2])+abs(dy[2]))
			out[5], out[6] = root(dxx[0]+dyy[0]+bend), root(dxx[0]+dyy[0]-bend)
			out[7], out[8], out[9] = root(dxx[1]+dyy[1]), root(dxx[2]+dyy[2]), root(sharp.v[i]-out[0])
			own.grain.v[i], own.slope.v[i] = abs(sharp.v[i]-out[0]), slope
			own.upright.v[i], own.slanting.v[i] = (dx[0]+dy[0])*(dx[0]-dy[0])/(slope+1e-4), 2*dx[0]*dy[0]/(slope+1e-4)
		}
	}
	t := own
	if finer != nil {
		t = *finer
	}
	grain, slope, upright, slanting := t.grain.blurred(), t.slope.blurred(), t.upright.blurred(), t.slanting.blurred()
	for i, v := range soft[0].v {
		out := (*[perLevel]float32)(g.v[i*perLevel:])
		out[10], out[11], out[12], out[13] = sqrt(grain.v[i]), sqrt(slope.v[i]), sqrt(hypot(upright.v[i], slanting.v[i])), sqrt(abs(upright.v[i]))
		out[14], out[15] = root(t.darkest.v[i]-v), root(t.lightest.v[i]-v)
	}
	return g, &texture{grain.halved(mean), own.slope.halved(mean), own.upright.halved(mean), own.slanting.halved(mean), t.darkest.halved(least), t.lightest.halved(most)}
}
