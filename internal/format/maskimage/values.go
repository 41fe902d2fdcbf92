package maskimage

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/rle"
)

// integers returns the samples of a picture that has more than 8 bits and is grey,
// whether it says so or has the same value in three channels.
func integers(f *imagefile.File) (values []int64, size image.Point, ok bool) {
	r := raster.Of(f.Image)
	if r == nil || r.Width == 1 && r.Kind == raster.Unsigned || f.Lossy {
		return nil, size, false
	}
	if r.Bands == 1 {
		return f.Integers()
	}
	grey := &raster.Raster{Size: r.Size, Bands: 1, Kind: r.Kind, Width: r.Width}
	if r.Channels() != 3 {
		return nil, size, false
	}
	for pixel := range slices.Chunk(r.Pix, r.Bands*r.Width) {
		w := r.Width
		// Being equal to itself moved by one channel, the colour is grey.
		if !slices.Equal(pixel[:2*w], pixel[w:3*w]) || !slices.Equal(pixel[3*w:], r.Pix[3*w:r.Bands*w]) {
			return nil, size, false
		}
		grey.Pix = append(grey.Pix, pixel[:w]...)
	}
	return (&imagefile.File{Image: grey, Orientation: f.Orientation}).Integers()
}

// valueMap is the pixels of each value above 0 in a map of instances.
type valueMap struct {
	size   image.Point
	runs   map[int64][]rle.Run
	values []int64 // in order
	ignore []rle.Run
}

// newValueMap takes values below 0 as "ignore", and 255 too where it is the highest
// and 254 is not there. It gives nil for a photo or a soft mask, in which few
// pixels have the value of their neighbour.
func newValueMap(samples []int64, size image.Point) *valueMap {
	const leastMeanRun = 1.5
	top, runs, area := slices.Max(samples), 0, 0
	for v, run := range rle.RunsOf(samples, size.X) {
		if v > 0 && v < top {
			runs, area = runs+1, area+int(run.X1-run.X0)
		}
	}
	// Single pixels, as of cells' centres, are instances if they stand apart.
	if top > math.MaxUint8 && runs > math.MaxUint8 && float64(area) < leastMeanRun*float64(runs) && touching(samples) > area/2 {
		return nil
	}
	m := &valueMap{size: size, runs: map[int64][]rle.Run{}}
	for v, run := range rle.RunsOf(samples, size.X) {
		if v < 0 {
			m.ignore = append(m.ignore, run)
		} else if v > 0 {
			m.runs[v] = append(m.runs[v], run)
		}
	}
	if top == annotation.Ignore && m.runs[top-1] == nil && len(m.runs) > 1 {
		m.ignore = append(m.ignore, m.runs[top]...)
		delete(m.runs, top)
	}
	m.values = slices.Sorted(maps.Keys(m.runs))
	return m
}

// touching counts the samples above 0 that follow another.
func touching(samples []int64) (n int) {
	for i, v := range samples[1:] {
		if v > 0 && samples[i] > 0 {
			n++
		}
	}
	return n
}

// picture returns an object of one class for each value.
func (m *valueMap) picture() *annotation.Picture {
	p := &annotation.Picture{Size: m.size, Ignore: rle.New(m.ignore)}
	for i, v := range m.values {
		region := rle.New(m.runs[v])
		p.Objects = append(p.Objects, annotation.Object{ID: i + 1, Class: 1, Box: region.Bounds(), Mask: region})
		if m.values[len(m.values)-1] < math.MaxUint32 {
			p.Objects[i].Value = int(v)
		}
	}
	p.LabelByValue()
	return p
}

// fromIntegers reads a map of more than 8 bits. Values that fit in a byte are read
// as grey. A few larger ones are numbered in order, and become the names. It returns
// nil if the picture is no such map, or has 8-bit values scaled up.
func fromIntegers(samples []int64, size image.Point, names []string) *annotation.Item {
	m := newValueMap(samples, size)
	if m == nil {
		return nil
	}
	p := m.picture()
	switch n := len(m.values); {
	case n >= annotation.Ignore && m.values[n-1] <= math.MaxUint8, n >= annotation.Ignore && !m.scaledUp():
		return annotation.NewItem(p, codec.Numbered([]string{label.Default(1).Name}, 1))
	case n == 0 || m.values[n-1] <= math.MaxUint8:
		grey := annotation.NewMask(size)
		for i, v := range samples {
			grey.Pix[i] = uint8(max(v, 0))
		}
		item := fromGrey(grey, names)
		for i, v := range samples {
			if v < 0 { // painted sooner, it could pass for the white of a binary mask
				item.Mask.Pix[i] = annotation.Ignore
			}
		}
		return item
	case m.scaledUp():
		return nil
	}
	item := &annotation.Item{Mask: annotation.NewMask(size)}
	p.Ignore.Paint(item.Mask, annotation.Ignore)
	for i, v := range m.values {
		l := label.Named(uint8(i+1), strconv.FormatInt(v, 10))
		if v < int64(len(names)) && names[v] != "" {
			l.Name = names[v]
		}
		item.Labels = append(item.Labels, l)
		p.Objects[i].Mask.Paint(item.Mask, l.ID)
	}
	return item
}

// scaledUp reports whether the values are those of 8 bits, spread over 16.
func (m *valueMap) scaledUp() bool {
	return m.values[len(m.values)-1] <= math.MaxUint16 && !slices.ContainsFunc(m.values, func(v int64) bool { return v%0x101 != 0 })
}

// Values returns an object for each value of a mask, with that value as its Label.
// colours, which may be nil, gives the values of a mask that has no index.
func Values(f *imagefile.File, colours map[color.NRGBA]int) (*annotation.Picture, error) {
	if samples, size, ok := integers(f); ok {
		if m := newValueMap(samples, size); m != nil {
			return m.picture(), nil
		}
	}
	item, err := &annotation.Item{}, error(nil)
	switch img := f.Image.(type) {
	case *image.Paletted:
		item.Mask = f.Orientation.Apply(indices(img))
	case *image.Gray:
		item.Mask = f.Orientation.Apply(packed(img))
		if areas := annotation.Areas(item.Mask); areas[0]+areas[255] == len(item.Mask.Pix) {
			item = fromGrey(item.Mask, nil)
		}
	default:
		if len(colours) > 0 {
			return byColour(f.Picture(), colours), nil
		}
		item, err = fromColours(f, nil)
	}
	if err != nil {
		return nil, err
	}
	p, _ := item.Annotations()
	return p, nil
}

// byColour takes a colour that is not listed as "ignore".
func byColour(img *image.NRGBA, colours map[color.NRGBA]int) *annotation.Picture {
	samples := make([]int64, len(img.Pix)/4)
	for i := range samples {
		if c := pixel(img, i); i > 0 && c == pixel(img, i-1) {
			samples[i] = samples[i-1]
		} else if v, ok := colours[c]; ok || c == black {
			samples[i] = int64(v)
		} else {
			samples[i] = -1
		}
	}
	if m := newValueMap(samples, img.Rect.Size()); m != nil {
		return m.picture()
	}
	return &annotation.Picture{Size: img.Rect.Size(), Ignore: rle.FromRect(img.Rect)}
}

// EncodeValues writes a picture's label map as a PNG with the palette of PASCAL
// VOC. With labels past 254 it is 16-bit grey, and has no "ignore": dropped counts
// the pixels that had that.
func EncodeValues(w io.Writer, p *annotation.Picture) (dropped int, err error) {
	item := annotation.NewItem(p, nil)
	if item.Deep() {
		return annotation.Areas(item.Mask)[annotation.Ignore], encodeDeep(w, p)
	}
	return 0, codec.EncodePNG(w, paletted(item.Mask, vocColour))
}

func encodeDeep(w io.Writer, p *annotation.Picture) error {
	img, err := Deep(p)
	if err != nil {
		return err
	}
	return codec.EncodePNG(w, img)
}

// Deep returns the label map of a picture with labels past 254.
func Deep(p *annotation.Picture) (*image.Gray16, error) {
	img, numbers := image.NewGray16(p.Bounds()), p.Numbers()
	if top := slices.Max(numbers); top > math.MaxUint16 {
		return nil, fmt.Errorf("a PNG holds labels up to %d, but there is one of %d: write COCO", math.MaxUint16, top)
	}
	for _, i := range p.BackToFront() {
		for _, run := range p.Objects[i].Mask.Runs() {
			for x := run.X0; x < run.X1; x++ {
				img.SetGray16(int(x), int(run.Y), color.Gray16{Y: uint16(numbers[i])})
			}
		}
	}
	return img, nil
}
