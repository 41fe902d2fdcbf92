package tracker

import (
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model"
)

const (
	lightBins, hueBins, hueBin = 24, 12, 14
	binFloor                   = 5e-4
	// searchCells is the most points at which a frame is searched.
	searchCells = 200_000
)

// colours holds, for each bin of opponent colours, its share of the background and of the object.
type colours [lightBins * hueBins * hueBins][2]float32

func binOf(pixel []uint8) int {
	r, g, b := int(pixel[0]), int(pixel[1]), int(pixel[2])
	hue := func(v int) int { return min(max((v+hueBin*(hueBins+1)/2)/hueBin, 0), hueBins-1) }
	return ((r+g+b)*lightBins/(3*256)*hueBins+hue(r-g))*hueBins + hue(b-(r+g)/2)
}

func newColours(cells *image.NRGBA, mask plane) *colours {
	c, area := new(colours), float32(0)
	for _, inside := range mask {
		area += inside
	}
	for i, inside := range mask {
		bin := &c[binOf(cells.Pix[4*i:])]
		bin[0], bin[1] = bin[0]+(1-inside)/(Side*Side-area+1), bin[1]+inside/(area+1)
	}
	return c
}

// odds says how much commoner each cell's colour is in the object.
func (c *colours) odds(cells *image.NRGBA) plane {
	odds := newPlane()
	for i := range odds {
		bin := c[binOf(cells.Pix[4*i:])]
		odds[i] = logRatio(max(bin[1], 0), max(bin[0], 0), binFloor)
	}
	return odds
}

// search returns the centre of the box, of the object's size, that has most of its colours. What was
// there in the frame before counts half, so that an object which has jumped leads its look-alikes.
func search(before, frame *image.NRGBA, t model.Target) (at image.Point, found bool) {
	c, size := newColours(recall(t.Keys[0])), frame.Rect.Size()
	pitch := max(1, min(t.Box.Dx(), t.Box.Dy())/8, int(math.Ceil(math.Sqrt(float64(size.X*size.Y)/searchCells))))
	own := func(img *image.NRGBA, x, y int) float32 {
		bin := c[binOf(img.Pix[img.PixOffset(x*pitch, y*pitch):])]
		return bin[1] / (bin[1] + 2*bin[0] + binFloor)
	}
	cols, rows := (size.X-1)/pitch+1, (size.Y-1)/pitch+1
	sums := make([]float32, (cols+1)*(rows+1)) // of all above and to the left
	for y := range rows {
		var row float32
		for x := range cols {
			if v := own(frame, x, y); v > 0 && (!t.Taken.Contains(image.Pt(x*pitch, y*pitch)) || t.Mask.Contains(image.Pt(x*pitch, y*pitch))) {
				row += v * (1 - own(before, x, y)/2)
			}
			sums[(y+1)*(cols+1)+x+1] = sums[y*(cols+1)+x+1] + row
		}
	}
	w, h, most := min(t.Box.Dx()/pitch+1, cols), min(t.Box.Dy()/pitch+1, rows), float32(0)
	for y := range rows - h + 1 {
		above, below := sums[y*(cols+1):], sums[(y+h)*(cols+1):]
		for x := range cols - w + 1 {
			if sum := below[x+w] - below[x] - above[x+w] + above[x]; sum > most {
				most, at = sum, image.Pt(2*x+w-1, 2*y+h-1).Mul(pitch).Div(2)
			}
		}
	}
	return at, most > 0
}
