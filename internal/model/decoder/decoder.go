// Package decoder runs Kerf's own networks, which turn a crop, its marks and
// perhaps its tokens into log-odds. It follows training/photo/network.py step by
// step, and under the same names.
package decoder

import (
	"context"
	"fmt"
	"image"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// Small is the network that is built in.
var Small model.Network = small{}

var (
	smallLayers   = embedded(func() (*layers, error) { return Read(weights.Small, 64, 0) })
	fullLayers    = embedded(func() (*layers, error) { return Read(weights.Decoder, 128, 3*384) })
	outlineLayers = embedded(readOutline)
)

func embedded[L layers | sharpener](read func() (*L, error)) func() *L {
	return sync.OnceValue(func() *L {
		n, err := read()
		if err != nil {
			panic(fmt.Errorf("the embedded weights do not fit the network: %w", err))
		}
		return n
	})
}

type small struct{}

func (small) Traits() model.Traits {
	return model.Traits{Name: "small network", Weight: 0.5, Cues: 1, Blur: 2.2}
}

// Window is that of the training. Along a thin box's short side, the margin is wider than its share.
func (small) Window(box, bounds image.Rectangle) image.Rectangle {
	const margin = 0.15
	mean := float64(box.Dx()+box.Dy()) / 2
	extra := image.Pt(int(margin*(float64(box.Dx())+mean)/2)+4, int(margin*(float64(box.Dy())+mean)/2)+4)
	return image.Rectangle{box.Min.Sub(extra), box.Max.Add(extra)}.Intersect(bounds)
}

func (small) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	return smallLayers().encode(picture, window, nil), ctx.Err()
}

// full reads the tokens of the encoder's three taps.
type full struct {
	small
	encoder *encoder.Encoder
}

// opened is the encoder that Open read last.
var opened struct {
	sync.Mutex
	encoder *encoder.Encoder
}

// Open returns the decoder on the pretrained encoder in a file. It is cheap to call for
// each picture: the same network is returned for as long as the file stays as it is.
func Open(path string) (n model.Network, err error) {
	opened.Lock()
	defer opened.Unlock()
	if opened.encoder == nil || !opened.encoder.Reads(path) {
		opened.encoder, err = encoder.Open(path, encoder.Small)
	}
	return full{encoder: opened.encoder}, err
}

func (full) Traits() model.Traits {
	return model.Traits{Name: "pretrained model", Weight: 1, Cues: 0.3, Blur: 1.1}
}

func (f full) Tokens(ctx context.Context, picture *image.NRGBA, window image.Rectangle, patches image.Point, mirrored bool) ([]float32, error) {
	size := patches.Mul(encoder.Patch)
	rgb := model.Stretch(picture, window, size.X, size.Y)
	for y := 0; mirrored && y < 3*size.Y; y++ {
		slices.Reverse(rgb[y*size.X:][:size.X])
	}
	t, err := f.encoder.Encode(ctx, rgb, size.X, size.Y)
	byPatch, n := make([]float32, len(t.Data)), t.Width*t.Height
	for i := range n {
		from := i
		if mirrored {
			from += t.Width - 1 - 2*(i%t.Width)
		}
		for c := range t.Channels {
			byPatch[i*t.Channels+c] = t.Data[c*n+from]
		}
	}
	return byPatch, err
}

func (f full) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	side := fullLayers().Side / Cell * encoder.Patch
	tokens, err := f.encoder.Encode(ctx, model.Stretch(picture, window, side, side), side, side)
	if err != nil {
		return nil, err
	}
	return fullLayers().encode(picture, window, tokens.Data), nil
}
