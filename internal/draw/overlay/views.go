package overlay

import (
	"image"
	"sync"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/segment"
)

// A dark line just outside an object keeps its outline visible on any photo.
const shadowOpacity = 0.6

// passes returns what draws the scene, from the bottom up.
func (s Scene) passes(g grid) []pass {
	passes := []pass{s.Photo.pass(g)}
	view := s.Style.View
	if (s.Style.Brightness != 0 || s.Style.Contrast != 0) && view != Cutout {
		passes = append(passes, tonePass(s.Style.Brightness, s.Style.Contrast))
	}
	switch source, column, known := s.Source(); {
	case view == Photo:
	case view == Evidence && known:
		passes = append(passes, s.evidencePass(g, source, column))
	case s.Stage != nil && (view == Blend || view == Heat || view == Entropy):
		passes = append(passes, stagePass(g, s.Stage, s.shader()))
	case s.Result != nil && view == Unsure:
		passes = append(passes, unsurePass(g, s.Result))
	case s.Sheet != nil && s.fits(s.Sheet.values):
		passes = append(passes, s.maskLayer(s.Sheet.values, s.Sheet.looks()).pass(g, g.Viewport))
	case s.fits(s.Mask):
		passes = append(passes, s.maskLayer(s.Mask, lookUp(s.Labels)).pass(g, g.Viewport))
	}
	if view == Cutout && s.Style.Backing.A != 0 {
		passes = append(passes, backingPass([2]pixel{solid(s.Style.Backing), solid(s.Style.Backing)}))
	} else if s.Photo.translucent || view == Cutout {
		passes = append(passes, backingPass(chequers))
	}
	if len(s.Marks) > 0 && view != Photo {
		passes = append(passes, marksPass(g, s.Marks, s.Labels.Get(0).Color))
	}
	return passes
}

const chequerSize = 8 // frame pixels

var chequers = [2]pixel{0xfff4f4f4, 0xffcccccc}

// backingPass puts a chequerboard of two colours behind whatever is translucent.
func backingPass(colours [2]pixel) pass {
	return func(b *band) {
		for y := b.top; y < b.bottom; y++ {
			row := b.row(y)
			for x, p := range row {
				if a := p.alpha(); a != 255 {
					behind := colours[(uint(x)^uint(y))/chequerSize&1]
					row[x] = (p + behind.scale(full-a-a>>7)) | opaque
				}
			}
		}
	}
}

// fits reports whether there is a layer, and of the photo's size.
func (s Scene) fits(layer *image.Gray) bool {
	return layer != nil && layer.Rect.Size() == s.Photo.Size()
}

// lightened returns a colour that shows beside the dark line, as a dark one would not on a dark photo.
func lightened(c pixel) pixel {
	const darkest = 110
	if light := (2*(c&255) + 5*(c>>8&255) + (c >> 16 & 255)) / 8; light < darkest {
		return wash(white, float64(darkest-light)/float64(255-light)).over(c)
	}
	return c
}

func (s Scene) maskLayer(values *image.Gray, looks []look) *labelLayer {
	layer := &labelLayer{src: values}
	for id, l := range looks {
		layer.hidden[id] = l.hidden || l.ignored && s.Style.View == Cutout
		line := wash(l.colour, 1)
		if s.Style.View != Mask {
			line = wash(lightened(l.colour), 1)
		}
		if l.selected && s.Style.View != Mask {
			line = wash(white, 1)
		}
		switch s.Style.View {
		case Cutout:
			layer.paints[id] = paint{fill: untinted, edge: untinted}
		case Mask:
			layer.paints[id] = paint{fill: line, edge: line}
		case Outline:
			layer.paints[id] = paint{fill: untinted, edge: line}
		default:
			layer.paints[id] = paint{fill: wash(l.colour, s.Style.Opacity), edge: line}
		}
		if l.suggested {
			layer.paints[id] = paint{fill: untinted, edge: line, dashed: true}
		}
	}
	switch background := &layer.paints[0]; s.Style.View {
	case Cutout:
		*background = paint{fill: erased, edge: erased}
	case Mask:
		*background = paint{fill: wash(black, 1), edge: wash(black, 1)}
	default:
		*background = paint{fill: untinted, edge: wash(black, shadowOpacity)}
	}
	return layer
}

// A look is what drawing needs of a label.
type look struct {
	colour                               pixel
	hidden, selected, ignored, suggested bool
}

var defaultLooks = sync.OnceValue(func() (looks [256]look) {
	for id := range looks {
		looks[id].colour = solid(label.Default(uint8(id)).Color)
	}
	return looks
})

// lookUp returns the look of every label, by ID.
func lookUp(labels label.Set) []look {
	looks := defaultLooks()
	for _, l := range labels {
		looks[l.ID] = look{colour: solid(l.Color), hidden: l.Hidden}
	}
	looks[segment.Ignore].ignored = true
	return looks[:]
}
