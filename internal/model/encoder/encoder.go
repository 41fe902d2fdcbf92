// Package encoder runs the first blocks of DINOv2 (Oquab et al., 2023), a vision
// transformer that describes each patch of a picture by a token.
package encoder

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

const (
	// Patch is the side of the square of pixels that a token stands for.
	Patch = 14
	// MaxTokens bounds a picture's size. The time grows with its square.
	MaxTokens = 80 * 80

	epsilon = 1e-6 // of every layer norm
)

// Config is the shape of a vision transformer.
type Config struct {
	Width, Hidden, Heads int
	// Grid is the side of the square of position embeddings.
	Grid int
	// Taps lists in rising order the blocks, counted from 1, after which tokens
	// are taken. Later blocks are never read.
	Taps []int
}

// Small is the shape of facebook/dinov2-small, and the blocks that Kerf taps.
var Small = Config{Width: 384, Hidden: 1536, Heads: 6, Grid: 37, Taps: []int{3, 6, 9}}

// Encoder turns pictures into tokens. It is safe for concurrent use.
type Encoder struct {
	config    Config
	file      *weights.File
	embedding embedding
	blocks    []block
	scratch   sync.Pool // of *[]float32
}

// Tokens describes a picture's patches.
type Tokens struct {
	// Data is indexed [channel][y][x]. The channels are those of each tap in
	// turn, layer-normalised with no gain or bias.
	Data                    []float32
	Channels, Width, Height int
}

// Open maps a file of weights in the layout of the transformers library.
func Open(path string, config Config) (*Encoder, error) {
	file, err := weights.Map(path)
	if err != nil {
		return nil, err
	}
	e := &Encoder{config: config, file: file}
	err = file.Use(func() {
		e.embedding.read(file.Set, config)
		for i := range slices.Max(config.Taps) {
			e.blocks = append(e.blocks, readBlock(file.Set, fmt.Sprintf("encoder.layer.%d.", i), config))
		}
	})
	if err != nil {
		return nil, err
	}
	if err := file.Err(); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return e, nil
}

// Reads reports whether e's weights are what the file at path holds now.
func (e *Encoder) Reads(path string) bool { return e.file.Same(os.Stat(path)) }

// Encode returns the tokens of a picture whose sides are multiples of Patch.
// rgb holds its red, green and blue planes, indexed [channel][y][x], from 0 to 1.
func (e *Encoder) Encode(ctx context.Context, rgb []float32, width, height int) (Tokens, error) {
	w, h := width/Patch, height/Patch
	if w < 1 || h < 1 || width%Patch != 0 || height%Patch != 0 || w > MaxTokens/h {
		return Tokens{}, fmt.Errorf("cannot encode %d×%d pixels: they must make whole patches of %d, and at most %d", width, height, Patch, MaxTokens)
	}
	if len(rgb) != 3*width*height {
		return Tokens{}, fmt.Errorf("cannot encode %d values as three planes of %d×%d", len(rgb), width, height)
	}
	channels := len(e.config.Taps) * e.config.Width
	tokens := Tokens{make([]float32, channels*w*h), channels, w, h}
	if err := e.file.Use(func() { e.run(ctx, rgb, tokens) }); err != nil {
		return Tokens{}, err
	}
	if err := ctx.Err(); err != nil {
		return Tokens{}, err
	}
	return tokens, nil
}

func (e *Encoder) run(ctx context.Context, rgb []float32, tokens Tokens) {
	patches, width := tokens.Width*tokens.Height, e.config.Width
	// The class token comes last. Attention is blind to the order.
	n := patches + 1
	one := tensor.Size(width, n)
	buffer := e.borrow(2*one + tensor.Size(max(3*width, e.config.Hidden, patchValues), n))
	defer e.scratch.Put(buffer)
	x, normed, spare := tensor.ByPanel(*buffer, width, n), tensor.ByPanel((*buffer)[one:], width, n), (*buffer)[2*one:]

	e.embedding.apply(x, spare, rgb, tokens.Width, tokens.Height)
	out := tokens.Data
	for i := range e.blocks {
		if ctx.Err() != nil {
			return
		}
		e.blocks[i].attend(x, normed, spare, e.config.Heads)
		e.blocks[i].feedForward(x, normed, spare)
		if slices.Contains(e.config.Taps, i+1) {
			tensor.LayerNorm(normed, x, nil, nil, epsilon)
			for channel := range width {
				normed.CopyRow(out[:patches], channel)
				out = out[patches:]
			}
		}
	}
}

func (e *Encoder) borrow(size int) *[]float32 {
	if buffer, _ := e.scratch.Get().(*[]float32); buffer != nil && len(*buffer) >= size {
		return buffer
	}
	return new(make([]float32, size))
}
