package animation

import (
	"image"
	"image/draw"

	"golang.org/x/image/font"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// Larger pictures are reduced to maxSide. Smaller ones are enlarged to
	// minSide, which is also the width that the caption needs.
	maxSide = 720
	minSide = 360

	sheetColumns = 3
)

// A painter draws a stage: the labels' colours, blended by p over the photo, and a caption.
type painter struct {
	stages         []*segment.Stage
	scene          overlay.Scene
	view           overlay.Viewport
	face           font.Face
	frame, picture *image.RGBA
}

func newPainter(photo *image.NRGBA, stages []*segment.Stage, labels label.Set, longest int) (*painter, error) {
	if len(stages) == 0 {
		return nil, ErrNoStages
	}
	face, err := captionFace()
	if err != nil {
		return nil, err
	}
	size := photo.Rect.Size()
	side := max(size.X, size.Y)
	zoom := float64(min(max(side, minSide), longest)) / float64(side)
	scaled := func(n int) int { return max(int(float64(n)*zoom+0.5), 1) }
	width, height := max(scaled(size.X), minSide), scaled(size.Y)
	p := &painter{
		stages: stages, face: face,
		scene: overlay.Scene{Photo: overlay.NewPyramid(photo), Labels: labels, Style: overlay.DefaultStyle(), Backdrop: paper},
		view:  overlay.Viewport{X: -float64((width-scaled(size.X))/2) / zoom, Zoom: zoom},
		frame: image.NewRGBA(image.Rect(0, 0, width, height+captionHeight)),
	}
	p.scene.Style.View = overlay.Blend
	p.picture = p.frame.SubImage(image.Rect(0, 0, width, height)).(*image.RGBA)
	return p, nil
}

// paint returns a frame, which the next call overwrites.
func (p *painter) paint(stage int) *image.RGBA {
	p.scene.Stage = p.stages[stage]
	overlay.Compose(p.picture, p.scene, p.view)
	drawCaption(p.frame, p.face, p.stages, stage)
	return p.frame
}

// Sheet returns the chosen frames of the animation side by side, as a contact sheet.
func Sheet(photo *image.NRGBA, stages []*segment.Stage, labels label.Set, chosen []int) (*image.RGBA, error) {
	longest := minSide
	if len(chosen) == 1 {
		longest = maxSide
	}
	p, err := newPainter(photo, stages, labels, longest)
	if err != nil {
		return nil, err
	}
	cell, rows := p.frame.Rect, (len(chosen)+sheetColumns-1)/sheetColumns
	sheet := image.NewRGBA(image.Rect(0, 0, cell.Dx()*min(len(chosen), sheetColumns), cell.Dy()*rows))
	for n, stage := range chosen {
		at := image.Pt(n%sheetColumns*cell.Dx(), n/sheetColumns*cell.Dy())
		draw.Draw(sheet, cell.Add(at), p.paint(stage), image.Point{}, draw.Src)
	}
	return sheet, nil
}
