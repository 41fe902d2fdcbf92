package animation

import (
	"context"
	"image"
	"image/gif"
	"io"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/segment"
)

// Times, in hundredths of a second.
const (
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
	painter, err := newPainter(photo, stages, labels, maxSide)
	if err != nil {
		return nil, err
	}
	var animation gif.GIF
	for i := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		animation.Image = append(animation.Image, quantise(painter.paint(i)))
		animation.Delay = append(animation.Delay, min(max(playTime/len(stages), minDelay), maxDelay))
	}
	animation.Delay[0], animation.Delay[len(stages)-1] = holdFirst, holdLast
	return &animation, nil
}
