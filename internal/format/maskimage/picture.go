package maskimage

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// fromPicture reads a mask that was saved as a picture. names, by label, apply
// where the picture's values are the labels themselves.
func fromPicture(f *imagefile.File, grabCut bool, names []string) (*annotation.Item, error) {
	var m *annotation.Item
	switch img := f.Image.(type) {
	case *image.Paletted:
		m = fromPalette(img, embeddedLabels(f.Text), names)
	case *image.Gray16:
		m = fromDeepGrey(img, names)
	}
	var err error
	if m != nil {
		m.Mask = f.Orientation.Apply(m.Mask)
	} else if m, err = fromColours(f, names); err != nil {
		return nil, err
	}
	if grabCut {
		return fromGrabCut(m)
	}
	return m, nil
}

// fromPalette takes the index as the label. It returns nil if the palette only
// serves to store grey values, as in a BMP or GIF, or the shades of soft edges.
func fromPalette(img *image.Paletted, embedded label.Set, names []string) *annotation.Item {
	m := &annotation.Item{Mask: indices(img), Labels: embedded}
	if embedded != nil {
		return m
	}
	if fadesOut(img.Palette) {
		return nil
	}
	m.Labels = withNames(m.Mask, names)
	p := &painting{plane: &image.Gray{Pix: slices.Clone(m.Mask.Pix), Stride: m.Mask.Stride, Rect: m.Mask.Rect}}
	var position [256]uint8
	ramp := true
	for i, l := range m.Labels {
		c := paletteColour(img.Palette, l.ID)
		m.Labels[i].Color, p.colours, position[l.ID] = c, append(p.colours, c), uint8(i)
		ramp = ramp && c == color.NRGBA{l.ID, l.ID, l.ID, 255}
	}
	// Labels' palettes are many-coloured, so only one of greys is doubted.
	if p.apply(position); ramp || p.grey() && p.soft() {
		return nil
	}
	return m
}

// fadesOut reports whether a palette holds one colour at several opacities. An
// editor has then packed a soft brush's layer into it, and the indices mean nothing.
func fadesOut(palette color.Palette) bool {
	const several = 3
	opacities := map[[3]uint8][]uint8{}
	for _, entry := range palette {
		c := color.NRGBAModel.Convert(entry).(color.NRGBA)
		rgb := [3]uint8{c.R, c.G, c.B}
		if c.A != 0 && !slices.Contains(opacities[rgb], c.A) {
			if opacities[rgb] = append(opacities[rgb], c.A); len(opacities[rgb]) == several {
				return true
			}
		}
	}
	return false
}

// withNames returns the labels of a mask, with the names that the list has.
func withNames(mask *image.Gray, names []string) label.Set {
	labels := annotation.Complete(nil, mask)
	for i, l := range labels {
		if l.ID > 0 && int(l.ID) < len(names) && names[l.ID] != "" {
			labels[i].Name = names[l.ID]
		}
	}
	return labels
}

// fromGrey takes the value as the label, unless the mask is black and white.
func fromGrey(values *image.Gray, names []string) *annotation.Item {
	if areas := annotation.Areas(values); areas[0]+areas[255] == len(values.Pix) {
		remap(values, func(v uint8) uint8 { return min(v, 1) })
		return &annotation.Item{Mask: values}
	}
	return &annotation.Item{Mask: values, Labels: withNames(values, names)}
}

// lowBytes returns a 16-bit plane as 8 bits, if all its values fit.
func lowBytes(img *image.Gray16) (*image.Gray, bool) {
	out := annotation.NewMask(img.Rect.Size())
	for i := range out.Pix {
		if img.Pix[2*i] != 0 {
			return nil, false
		}
		out.Pix[i] = img.Pix[2*i+1]
	}
	return out, true
}

// fromDeepGrey reads a 16-bit map of instances. If its values do not fit in a
// byte they become names, and are numbered in order. It returns nil if there are
// too many for that, or if they are 8-bit values scaled up.
func fromDeepGrey(img *image.Gray16, names []string) *annotation.Item {
	if values, ok := lowBytes(img); ok {
		return fromGrey(values, names)
	}
	at := func(i int) uint16 { return binary.BigEndian.Uint16(img.Pix[2*i:]) }
	m := &annotation.Item{Mask: annotation.NewMask(img.Rect.Size())}
	ids := new([1 << 16]uint8)
	var values []uint16
	for i := range m.Mask.Pix {
		if v := at(i); v != 0 && ids[v] == 0 {
			ids[v], values = 1, append(values, v)
		}
	}
	if len(values) >= annotation.Ignore || !slices.ContainsFunc(values, func(v uint16) bool { return v%0x101 != 0 }) {
		return nil
	}
	slices.Sort(values)
	for i, v := range values {
		ids[v] = uint8(i + 1)
		m.Labels = append(m.Labels, label.Named(ids[v], strconv.Itoa(int(v))))
	}
	for i := range m.Mask.Pix {
		m.Mask.Pix[i] = ids[at(i)]
	}
	return m
}

// fromGrabCut merges OpenCV's sure and probable classes.
func fromGrabCut(m *annotation.Item) (*annotation.Item, error) {
	const probablyForeground = 3
	if top := slices.Max(m.Mask.Pix); top > probablyForeground {
		return nil, fmt.Errorf("a GrabCut mask has the values 0 to 3, but this one has %d", top)
	}
	remap(m.Mask, func(v uint8) uint8 { return v & 1 })
	return &annotation.Item{Mask: m.Mask, Warnings: m.Warnings}, nil
}

// remap replaces each value v of the mask with to(v).
func remap(mask *image.Gray, to func(uint8) uint8) {
	var table [256]uint8
	for v := range table {
		table[v] = to(uint8(v))
	}
	for i, v := range mask.Pix {
		mask.Pix[i] = table[v]
	}
}
