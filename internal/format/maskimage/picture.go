package maskimage

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
)

// fromPicture reads a mask that was saved as a picture. names, by label, apply
// where the picture's values are the labels themselves.
func fromPicture(f *imagefile.File, grabCut bool, names []string) (*annotation.Item, error) {
	var m *annotation.Item
	if img, ok := f.Image.(*image.Paletted); ok {
		if m = fromPalette(img, embeddedLabels(f.Text), names); m != nil {
			m.Mask = f.Orientation.Apply(m.Mask)
		}
	} else if samples, size, ok := integers(f); ok {
		m = fromIntegers(samples, size, names)
	}
	if m == nil {
		var err error
		if m, err = fromColours(f, names); err != nil {
			return nil, err
		}
	}
	m.Warnings = slices.Concat(f.Warnings, m.Warnings)
	if grabCut {
		return fromGrabCut(m)
	}
	if ids := m.Objects(); len(ids) > 1 && annotation.Areas(m.Mask)[0] == 0 && f.Text[labelsKeyword] == "" {
		m.Warnings = append(m.Warnings, fmt.Sprintf("no pixel is 0, the background, so label %d is an object as the others are", ids[0]))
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
	if p.apply(position); ramp || p.grey() && p.soft() || blackComesLate(m.Labels, p.grey()) {
		return nil
	}
	if m.Labels[0].Color != black && slices.ContainsFunc(m.Labels, isBlackObject) {
		m.Warnings = append(m.Warnings, "index 0 is taken for the background, though another index is black")
	}
	m.Classes = classesOf(names)
	return m
}

func isBlackObject(l label.Label) bool { return annotation.IsObject(l.ID) && l.Color == black }

// blackComesLate reports whether a palette is in the order in which an encoder met
// the colours: black is not the first of two, or of several greys.
func blackComesLate(labels label.Set, grey bool) bool {
	return (grey || len(labels) == 2) && labels[0].Color != black && slices.ContainsFunc(labels, isBlackObject)
}

// classesOf returns the class table for names by label, or nil.
func classesOf(names []string) annotation.Classes {
	if len(names) == 0 {
		return nil
	}
	return codec.Numbered(names[1:], 1)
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
	m := &annotation.Item{Mask: values, Classes: classesOf(names)}
	switch ids := m.Objects(); {
	case annotation.Areas(values)[255] == 0:
	case spreadEvenly(ids):
		remap(values, func(v uint8) uint8 { return min(v, annotation.Ignore-1) })
		m.Warnings = []string{`the greys are spread evenly up to white, so white is label 254 and not "ignore"`}
	case ids[len(ids)-1] >= leastRange:
		m.Warnings = []string{`white, 255, is read as "ignore" and not as a label`}
	}
	m.Labels = withNames(values, names)
	return m
}

// spreadEvenly reports whether values are the steps from black to white, as when
// classes are scaled to be seen.
func spreadEvenly(values []uint8) bool {
	steps := len(values) + 1
	for i, v := range values {
		if d := int(v)*steps - 255*(i+1); d <= -steps || d >= steps || v == annotation.Ignore-1 {
			return false
		}
	}
	return true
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
