package animation

import (
	"context"
	"image"
	"image/gif"
	"io"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/draw/overlay"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/segment"
)

const (
	// Larger pictures are reduced to maxSide. Smaller ones are enlarged to
	// minSide, which is also the width that the caption needs.
	maxSide = 720
	minSide = 360

	// Times, in hundredths of a second.
	playTime  = 400 // of all stages together
	minDelay  = 6
	maxDelay  = 40
	holdFirst = 60
	holdLast  = 200
)

// WriteGIF writes a looping animation of the labels' colours, blended by p
// over the photo, with each stage's β in a caption.
func WriteGIF(ctx context.Context, path string, photo *image.NRGBA, stages []*segment.Stage, labels label.Set) error {
	return files.Write(path, func(w io.Writer) error {
		animation, err := animate(ctx, photo, stages, labels)
		if err != nil {
			return err
		}
		return gif.EncodeAll(w, animation)
	})
}

func animate(ctx context.Context, photo *image.NRGBA, stages []*segment.Stage, labels label.Set) (*gif.GIF, error) {
	if len(stages) == 0 {
		return nil, ErrNoStages
	}
	face, err := captionFace()
	if err != nil {
		return nil, err
	}
	size := photo.Rect.Size()
	side := max(size.X, size.Y)
	zoom := float64(min(max(side, minSide), maxSide)) / float64(side)
	scaled := func(n int) int { return max(int(float64(n)*zoom+0.5), 1) }
	width, height := max(scaled(size.X), minSide), scaled(size.Y)
	view := overlay.Viewport{X: -float64((width-scaled(size.X))/2) / zoom, Zoom: zoom}

	scene := overlay.Scene{Photo: overlay.NewPyramid(photo), Labels: labels, Style: overlay.DefaultStyle(), Backdrop: paper}
	scene.Style.View = overlay.Blend
	frame := image.NewRGBA(image.Rect(0, 0, width, height+captionHeight))
	picture := frame.SubImage(image.Rect(0, 0, width, height)).(*image.RGBA)

	var animation gif.GIF
	for i, stage := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		scene.Stage = stage
		overlay.Compose(picture, scene, view)
		drawCaption(frame, face, stages, i)
		animation.Image = append(animation.Image, quantise(frame))
		animation.Delay = append(animation.Delay, min(max(playTime/len(stages), minDelay), maxDelay))
	}
	animation.Delay[0], animation.Delay[len(stages)-1] = holdFirst, holdLast
	return &animation, nil
}
