// Package decoder runs Kerf's own networks, which turn a crop, its marks and
// perhaps its tokens into log-odds. It follows training/network.py step by
// step, and under the same names.
package decoder

import (
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// Small is the network that is built in.
var Small model.Network = small{}

var (
	smallLayers = embedded(weights.Small, 64, 0)
	fullLayers  = embedded(weights.Decoder, 128, 3*384)
)

func embedded(file []byte, side, tokenChannels int) func() *layers {
	return sync.OnceValue(func() *layers {
		n, err := Read(file, side, tokenChannels)
		if err != nil {
			panic(fmt.Errorf("the embedded weights do not fit the network: %w", err))
		}
		return n
	})
}

type small struct{}

func (small) Traits() model.Traits {
	return model.Traits{Name: "small network", Weight: 1, Cues: 1, Blur: 2.2}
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
	return model.Traits{Name: "pretrained model", Weight: 1.5, Cues: 0.55, Blur: 1.1}
}

func (f full) Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (model.Encoding, error) {
	side := fullLayers().Side / Cell * encoder.Patch
	tokens, err := f.encoder.Encode(ctx, model.Stretch(picture, window, side, side), side, side)
	if err != nil {
		return nil, err
	}
	return fullLayers().encode(picture, window, tokens.Data), nil
}
