package model

import (
	"encoding/binary"
	"image"
	"iter"
	"math"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// A pixel's three bytes are spread over the lanes of a uint64, where one
// multiplication weighs them all.
const (
	weightBits = 13
	laneBits   = 8 + weightBits
	eachLane   = 1 | 1<<laneBits | 1<<(2*laneBits)
)

// The pretrained networks were trained on colours standardised by those of ImageNet.
var (
	ImageNetMean      = [3]float32{0.485, 0.456, 0.406}
	ImageNetDeviation = [3]float32{0.229, 0.224, 0.225}
)

// Stretch returns a window, which must lie within the picture, resized to
// width×height: planes of red, green and blue, from 0 to 1. It follows Pillow's
// BILINEAR, on which the networks were trained, to within rounding.
func Stretch(img *image.NRGBA, window image.Rectangle, width, height int) []float32 {
	// Rows are first averaged in bands, which are narrow beside the filter.
	shift := 0
	for shift < 8 && window.Dy()>>shift >= 8*height {
		shift++
	}
	bands := (window.Dy()-1)>>shift + 1
	across, down := newFilter(window.Dx(), width, 0), newFilter(window.Dy(), height, shift)

	narrow := make([]uint64, width*bands) // indexed [band][x]
	parallel.For(bands, 1+(1<<18)/(window.Dx()<<shift), func(lo, hi int) {
		line := make([]uint64, window.Dx())
		for band := lo; band < hi; band++ {
			readBand(line, img, window, band, shift)
			for x, taps := range across {
				narrow[band*width+x] = taps.mean(line, 1)
			}
		}
	})
	n := width * height
	rgb := make([]float32, 3*n)
	parallel.For(height, 1+(1<<16)/width, func(lo, hi int) {
		for y := lo; y < hi; y++ {
			for x := range width {
				v, i := down[y].mean(narrow[x:], width), y*width+x
				rgb[i], rgb[n+i], rgb[2*n+i] = float32(uint8(v))/255, float32(uint8(v>>laneBits))/255, float32(uint8(v>>(2*laneBits)))/255
			}
		}
	})
	return rgb
}

// readBand sets line to the mean of a band of 2^shift rows, at most 256.
func readBand(line []uint64, img *image.NRGBA, window image.Rectangle, band, shift int) {
	row := func(i int) []byte {
		return img.Pix[img.PixOffset(window.Min.X, min(window.Min.Y+band<<shift+i, window.Max.Y-1)):][:4*len(line)]
	}
	if shift == 0 {
		pixels := row(0)
		for x := range line {
			v := uint64(binary.LittleEndian.Uint32(pixels[4*x:]))
			line[x] = v&0xff | v&0xff00<<(laneBits-8) | v&0xff0000<<(2*laneBits-16)
		}
		return
	}
	// The sums have 16 bits each, in the order red, blue, green, alpha.
	clear(line)
	for i := 0; i < 1<<shift; i += 2 {
		upper, lower := row(i), row(i+1)
		for x := range line {
			u, v := uint64(binary.LittleEndian.Uint32(upper[4*x:4*x+4])), uint64(binary.LittleEndian.Uint32(lower[4*x:4*x+4]))
			line[x] += (u|u<<24)&0x00ff00ff00ff00ff + (v|v<<24)&0x00ff00ff00ff00ff
		}
	}
	for x, v := range line {
		v = v&0xffff | v>>32&0xffff<<laneBits | v>>16&0xffff<<(2*laneBits)
		line[x] = (v + eachLane<<(shift-1)) >> shift & (0xff * eachLane)
	}
}

// taps is the weights, with a sum of 2^weightBits, of the pixels from first on.
type taps struct {
	first   int
	weights []uint64
}

func (t taps) mean(line []uint64, stride int) uint64 {
	sum := uint64(eachLane << (weightBits - 1))
	for i, w := range t.weights {
		sum += w * line[(t.first+i)*stride]
	}
	return sum >> weightBits & (0xff * eachLane)
}

// newFilter returns the taps that resize a line by a triangle, which is widened
// when reducing so that every pixel counts. They apply to bands of 2^shift pixels.
func newFilter(from, to, shift int) []taps {
	scale := float64(from) / float64(to)
	reach := max(scale, 1)
	filter := make([]taps, to)
	all := make([]uint64, 0, to*(int(2*reach)>>shift+2))
	for i := range filter {
		centre := float64((float64(i) + 0.5) * scale)
		lo, hi := max(int(centre-reach+0.5), 0), min(int(centre+reach+0.5), from)
		weight := func(j int) float64 { return max(reach-math.Abs(float64(j)+0.5-centre), 0) }
		var total, running float64
		for j := lo; j < hi; j++ {
			total += weight(j)
		}
		// Rounding the running sum keeps the whole exact.
		start, given := len(all), uint64(0)
		for j := lo; j < hi; j++ {
			running += weight(j)
			if j+1 == hi || (j+1)>>shift != j>>shift {
				due := uint64(running*(1<<weightBits)/total + 0.5)
				all, given = append(all, due-given), due
			}
		}
		filter[i] = taps{lo >> shift, all[start:]}
	}
	return filter
}

// Bicubic yields the four values, each with its weight, that make the ith once a list is resized from one
// length to another. It follows PyTorch's interpolate, with align_corners off.
func Bicubic(i, from, to int) iter.Seq2[int, float32] {
	const a = -0.75
	at := float64((float64(i)+0.5)*float64(from))/float64(to) - 0.5
	return func(yield func(int, float32) bool) {
		for j := int(math.Floor(at)) - 1; j <= int(math.Floor(at))+2; j++ {
			d := math.Abs(at - float64(j))
			weight := a * (((d-5)*d+8)*d - 4)
			if d <= 1 {
				weight = ((a+2)*d-(a+3))*d*d + 1
			}
			if !yield(min(max(j, 0), from-1), float32(weight)) {
				return
			}
		}
	}
}
