package model

import (
	"context"
	"image"
	"math"

	"github.com/kerf-cut/kerf/internal/model/decoder"
	"github.com/kerf-cut/kerf/internal/model/encoder"
)

// A Survey is the tokens of a wide window, from which views of its parts are
// taken without running the encoder again.
type Survey struct {
	encoder.Tokens
	Window image.Rectangle
	img    *image.NRGBA
}

// NewSurvey encodes a window, which must lie within the picture, as about so many tokens.
func NewSurvey(ctx context.Context, enc *encoder.Encoder, img *image.NRGBA, window image.Rectangle, count int) (*Survey, error) {
	aspect := min(max(float64(window.Dx())/float64(window.Dy()), 1.0/16), 16)
	cols := int(math.Round(math.Sqrt(float64(count) * aspect)))
	width, height := cols*encoder.Patch, (count+cols/2)/cols*encoder.Patch
	tokens, err := enc.Encode(ctx, Stretch(img, window, width, height), width, height)
	return &Survey{tokens, window, img}, err
}

// Look is like [Look], with tokens that are interpolated from the survey's.
func (s *Survey) Look(window image.Rectangle) *View {
	network := decoder.Full()
	side := network.Side / decoder.Cell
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
	return see(network, s.img, window, tokens)
}

// A blend is a mean of two neighbours, of which the second has the given share.
type blend struct {
	first, second int
	share         float32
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
