package keyframes

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A mark is how one file tells one label from the others. Reading a file alone
// numbers its colours, names and large values from 1, so those numbers do not carry
// over to a file with other objects; the marks do.
type mark struct {
	label  label.Label // as the file alone is read
	number int         // likewise, where it may be past a label's
	region rle.Mask
	by     telling

	value  int         // the index or the sample; with byName the track or group, or 0
	colour color.NRGBA // in the file; zero for a plain sample
	class  string      // "" if the file names none
	noisy  bool        // the colour is only nearly that
	wide   bool        // the sample has more than 8 bits
}

// telling is in the order in which marks are given their objects.
type telling int

const (
	byValue telling = iota
	byName
	byColour
	byWhite // the one object of a black and white mask
)

var (
	black = color.NRGBA{A: 255}
	white = color.NRGBA{255, 255, 255, 255}
)

func (k *Key) findMarks(item *annotation.Item) error {
	if p, classes := item.Annotations(); !imagefile.HasPictureName(k.Path) {
		k.markNames(p, classes, item.Labels)
		return nil
	} else if item.Instances != nil {
		k.markValues(p, classes)
		return nil
	}
	for id, region := range rle.Split(item.Mask) {
		if !region.Empty() {
			k.marks = append(k.marks, mark{label: item.Labels.Get(uint8(id)), number: id, region: region})
		}
	}
	f, err := imagefile.Read(k.Path)
	if err == nil {
		k.markPixels(f, item.Mask)
	}
	return err
}

// markEach gives a mark to each label that shows, and has tell fill it in.
func (k *Key) markEach(p *annotation.Picture, tell func(m *mark, o *annotation.Object)) {
	const ignore = math.MaxUint32
	runs, numbers := map[uint32][]rle.Run{}, p.Numbers()
	for v, run := range rle.RunsOf(p.Plane(ignore), p.Size.X) {
		runs[v] = append(runs[v], run)
	}
	for i, v := range p.Values() {
		if m := (mark{label: label.Default(annotation.Wrap(numbers[i])), number: numbers[i], region: rle.New(runs[uint32(v)]), value: v}); !m.region.Empty() {
			tell(&m, &p.Objects[i])
			k.marks, runs[uint32(v)] = append(k.marks, m), nil
		}
	}
	slices.SortStableFunc(k.marks, func(a, b mark) int { return a.number - b.number })
	k.Ignore = rle.New(runs[ignore])
}

func (k *Key) markNames(p *annotation.Picture, classes annotation.Classes, labels label.Set) {
	k.markEach(p, func(m *mark, o *annotation.Object) {
		group, _ := strconv.Atoi(o.Group) // 0 if there is none
		if m.by, m.value, m.class = byName, cmp.Or(o.Track, max(group, 0)), classes.Get(o.Class).Name; m.number < annotation.Ignore {
			m.label = labels.Get(m.label.ID)
		}
	})
}

// markValues is for a map whose values are known exactly.
func (k *Key) markValues(p *annotation.Picture, classes annotation.Classes) {
	k.markEach(p, func(m *mark, o *annotation.Object) {
		if m.wide = true; classes.Get(o.Class).Name != label.Default(1).Name {
			m.class = classes.Get(o.Class).Name
		}
	})
}

func (k *Key) markPixels(f *imagefile.File, mask *image.Gray) {
	var values func(at int) int
	r := raster.Of(f.Image)
	wide := r != nil && r.Width > 1
	if img, ok := f.Image.(*image.Paletted); ok {
		if indices := f.Orientation.Apply(&image.Gray{Pix: img.Pix, Stride: img.Stride, Rect: img.Rect}); slices.Equal(indices.Pix, mask.Pix) {
			k.Palette = img.Palette
		}
	} else if samples, _, ok := f.Integers(); ok && !f.Lossy {
		values = func(at int) int { return int(samples[at]) }
	}
	var pixels *image.NRGBA
	if k.Palette == nil {
		pixels = f.Picture()
		if at := slices.Index(mask.Pix, 0); at >= 0 && values == nil {
			k.background = pixels.NRGBAAt(at%mask.Stride, at/mask.Stride)
		}
	}
	for i := range k.marks {
		m := &k.marks[i]
		if m.label.Category() != label.Default(m.label.ID).Name {
			m.class = m.label.Category()
		}
		if k.Palette != nil {
			if m.value = int(m.label.ID); m.value < len(k.Palette) {
				m.colour = color.NRGBAModel.Convert(k.Palette[m.value]).(color.NRGBA)
				m.colour.A = 255
			}
			continue
		}
		var flat bool
		m.colour, flat = commonest(pixels, m.region)
		m.by, m.noisy = byColour, f.Lossy || !flat
		grey := m.colour.R == m.colour.G && m.colour.G == m.colour.B
		if m.value = int(m.colour.R); values != nil {
			first := m.region.Runs()[0]
			m.value, m.wide = values(int(first.Y)*mask.Stride+int(first.X0)), wide
		}
		switch alone := len(k.marks) == 1 && m.label.ID == 1; {
		case alone && m.wide && m.value != 1 && m.value != 255 && m.value != 0xffff:
			m.by, m.colour = byValue, color.NRGBA{}
		case alone && (m.colour == white || m.noisy && (grey || k.background.A == 0) || m.wide && m.value != 1):
			m.by = byWhite
		case m.wide && flat, grey && flat && (m.value == int(m.label.ID) || m.colour == white && m.label.ID == annotation.Ignore-1):
			m.by, m.colour = byValue, color.NRGBA{}
		}
		if m.class == strconv.Itoa(m.value) { // the name that a large value gets
			m.class = ""
		}
	}
}

// commonest returns the colour that most of a region has, and whether all of it does.
func commonest(img *image.NRGBA, region rle.Mask) (best color.NRGBA, flat bool) {
	counts := map[color.NRGBA]int{}
	for _, run := range region.Runs() {
		for x, y := int(run.X0), int(run.Y); x < int(run.X1); {
			c, start := img.NRGBAAt(x, y), x
			for x < int(run.X1) && img.NRGBAAt(x, y) == c {
				x++
			}
			if counts[c] += x - start; counts[c] > counts[best] {
				best = c
			}
		}
	}
	best.A = 255
	return best, len(counts) == 1
}
