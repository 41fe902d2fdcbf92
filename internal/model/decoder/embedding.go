package decoder

import (
	"context"
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/encoder"
)

func (f full) Embed(ctx context.Context, picture *image.NRGBA, window image.Rectangle, count int) (*model.Tokens, error) {
	aspect := min(max(float64(window.Dx())/float64(window.Dy()), 1.0/16), 16)
	cols := int(math.Round(math.Sqrt(float64(count) * aspect)))
	width, height := cols*encoder.Patch, (count+cols/2)/cols*encoder.Patch
	found, err := f.encoder.Encode(ctx, model.Stretch(picture, window, width, height), width, height)
	tokens := &model.Tokens{Window: window, Data: found.Data, Channels: found.Channels, Width: found.Width, Height: found.Height}
	tokens.Part = func(part image.Rectangle) model.Encoding {
		return fullLayers().encode(picture, part, interpolated(tokens, part))
	}
	return tokens, err
}

// interpolated returns a token for each cell of a window.
func interpolated(s *model.Tokens, window image.Rectangle) []float32 {
	side := fullLayers().Side / Cell
	across := blends(window.Min.X-s.Window.Min.X, window.Dx(), s.Window.Dx(), s.Width, side)
	down := blends(window.Min.Y-s.Window.Min.Y, window.Dy(), s.Window.Dy(), s.Height, side)
	tokens := make([]float32, 0, s.Channels*side*side)
	for channel := range s.Channels {
		plane := s.Data[channel*s.Width*s.Height:]
		for _, y := range down {
			above, below := plane[y.first*s.Width:], plane[y.second*s.Width:]
			for _, x := range across {
				top := above[x.first] + x.share*(above[x.second]-above[x.first])
				tokens = append(tokens, top+y.share*(below[x.first]+x.share*(below[x.second]-below[x.first])-top))
			}
		}
	}
	return tokens
}

// blends places so many cells along a part of a line of tokens. All else is in pixels.
func blends(from, length, whole, tokens, cells int) []blend {
	line := make([]blend, cells)
	for i := range line {
		at := (float32(from)+(float32(i)+0.5)*float32(length)/float32(cells))*float32(tokens)/float32(whole) - 0.5
		at = min(max(at, 0), float32(tokens-1))
		line[i] = blend{int(at), min(int(at)+1, tokens-1), at - float32(int(at))}
	}
	return line
}
