package maskimage

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// painting is a picture of at most 256 flat colours.
type painting struct {
	plane     *image.Gray   // indexes colours
	colours   []color.NRGBA // opaque or transparent
	quantised bool          // the file's colours were not flat
}

var (
	transparent = color.NRGBA{}
	black       = color.NRGBA{A: 255}
)

// fromColours reads a mask that is grey, in colour, or a cut-out.
func fromColours(f *imagefile.File, names []string) (*annotation.Item, error) {
	img := f.Picture()
	if hardenAlpha(img) && !fewFlatColours(img) {
		m := &annotation.Item{Mask: annotation.NewMask(img.Rect.Size())}
		for i := range m.Mask.Pix {
			m.Mask.Pix[i] = img.Pix[4*i+3] & 1
		}
		return m, nil
	}
	p, err := newPainting(img, f.Lossy)
	if err != nil {
		return nil, err
	}
	if p.grey() && !p.quantised {
		return fromGrey(p.greyValues(), names), nil
	}
	ids, ok := p.knownIDs()
	if !ok {
		if len(p.colours) > annotation.Ignore {
			return nil, annotation.ErrTooManyLabels
		}
		ids = p.rank(p.background(), 1)
	}
	m := &annotation.Item{Mask: p.apply(ids)}
	for i, c := range p.colours {
		if !p.grey() && c != transparent && len(p.colours) > 2 {
			m.Labels = append(m.Labels, coloured(ids[i], c))
		}
	}
	if p.quantised {
		m.Warnings = []string{"the mask has soft edges or compression noise, so each pixel took the nearest of its main colours"}
	}
	return m, nil
}

func coloured(id uint8, c color.NRGBA) label.Label {
	l := label.Default(id)
	l.Color = c
	return l
}

func isGrey(c color.NRGBA) bool { return c.R == c.G && c.G == c.B && c.A == 255 }

func (p *painting) grey() bool {
	return !slices.ContainsFunc(p.colours, func(c color.NRGBA) bool { return !isGrey(c) })
}

// greyValues turns the plane of a grey painting into its values.
func (p *painting) greyValues() *image.Gray {
	var values [256]uint8
	for i, c := range p.colours {
		values[i] = c.R
	}
	return p.apply(values)
}

// apply replaces each index in the plane with its entry in ids.
func (p *painting) apply(ids [256]uint8) *image.Gray {
	remap(p.plane, func(i uint8) uint8 { return ids[i] })
	return p.plane
}

// commonest returns the index of the colour that covers most.
func (p *painting) commonest() int {
	areas := annotation.Areas(p.plane)
	return slices.Index(areas[:], slices.Max(areas[:]))
}

// background returns the index of transparent, or else of black, or else of the
// commonest colour. A painting that is all white has none, and gives -1.
func (p *painting) background() int {
	if i := slices.Index(p.colours, transparent); i >= 0 {
		return i
	}
	darkest := slices.MinFunc(p.colours, byBrightness)
	switch {
	case darkest == black, p.quantised && distance(darkest, black) < sameColour, p.grey() && len(p.colours) > 1:
		return slices.Index(p.colours, darkest)
	case p.grey():
		return -1
	}
	return p.commonest()
}

// rank numbers the colours from the darkest up, beginning with first. The one
// at index zero gets 0.
func (p *painting) rank(zero int, first uint8) (ids [256]uint8) {
	for _, c := range slices.SortedFunc(slices.Values(p.colours), byBrightness) {
		if i := slices.Index(p.colours, c); i != zero {
			ids[i] = first
			first++
		}
	}
	return ids
}

func byBrightness(a, b color.NRGBA) int {
	luma := func(c color.NRGBA) int { return 299*int(c.R) + 587*int(c.G) + 114*int(c.B) }
	return cmp.Or(luma(a)-luma(b), int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.A)-int(b.A))
}

// knownIDs recognises an indexed mask that was converted to colours: all of them
// are then in Kerf's palette, or all in that of PASCAL VOC.
func (p *painting) knownIDs() (ids [256]uint8, ok bool) {
	kerfColour := func(id uint8) color.NRGBA { return fileColour(label.Default(id)) }
	for _, palette := range []func(uint8) color.NRGBA{kerfColour, vocColour} {
		known := map[color.NRGBA]uint8{}
		for id := range 256 {
			known[palette(uint8(id))] = uint8(id)
		}
		ok = slices.Contains(p.colours, black)
		for i := 0; ok && i < len(p.colours); i++ {
			ids[i], ok = known[p.colours[i]]
		}
		if ok && !p.grey() {
			return ids, true
		}
	}
	return ids, false
}

// vocColour deals the bits of id to red, green and blue in turn, from the top down.
func vocColour(id uint8) color.NRGBA {
	c := black
	for bit := uint8(128); id > 0; id, bit = id>>3, bit>>1 {
		c.R, c.G, c.B = c.R|id&1*bit, c.G|id>>1&1*bit, c.B|id>>2&1*bit
	}
	return c
}
