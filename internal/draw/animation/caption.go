package animation

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/kerf-cut/kerf/segment"
)

// The caption's layout, in pixels.
const (
	captionHeight = 44
	margin        = 12
	baseline      = 33
	trackTop      = 8
	trackHeight   = 4
)

var (
	paper    = color.NRGBA{0x17, 0x18, 0x20, 0xff}
	track    = color.NRGBA{0x3a, 0x3c, 0x4a, 0xff}
	ink      = color.NRGBA{0xf0, 0xf0, 0xf4, 0xff}
	faintInk = color.NRGBA{0xa4, 0xa6, 0xb4, 0xff}
	accent   = color.NRGBA{0xf5, 0xb0, 0x2e, 0xff}
)

func captionFace() (font.Face, error) {
	f, err := opentype.Parse(gomedium.TTF)
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(f, &opentype.FaceOptions{Size: 14, DPI: 72, Hinting: font.HintingFull})
}

// drawCaption fills the foot of the frame with a track that has a step for
// each stage, and with the figures of the current one.
func drawCaption(frame *image.RGBA, face font.Face, stages []*segment.Stage, current int) {
	width, top := frame.Rect.Dx(), frame.Rect.Dy()-captionHeight
	fill := func(r image.Rectangle, c color.NRGBA) {
		draw.Draw(frame, r.Add(image.Pt(0, top)), image.NewUniform(c), image.Point{}, draw.Src)
	}
	fill(image.Rect(0, 0, width, captionHeight), paper)

	const gap = 2
	stepStart := func(i int) int { return margin + i*(width-2*margin+gap)/len(stages) }
	for i, s := range stages {
		c := ink
		if i > current {
			c = track
		} else if s.Transition {
			c = accent
		}
		fill(image.Rect(stepStart(i), trackTop, stepStart(i+1)-gap, trackTop+trackHeight), c)
	}

	pen := font.Drawer{Dst: frame, Face: face, Dot: fixed.P(margin, top+baseline)}
	write := func(text string, c color.NRGBA) {
		pen.Src = image.NewUniform(c)
		pen.DrawString(text)
	}
	write(fmt.Sprintf("β = %.3g", stages[current].Beta), ink)
	if stages[current].Transition {
		write("   phase transition", accent)
	}
	count := fmt.Sprintf("stage %d of %d", current+1, len(stages))
	pen.Dot.X = fixed.I(width-margin) - pen.MeasureString(count)
	write(count, faintInk)
}
