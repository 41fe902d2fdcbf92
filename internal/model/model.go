// Package model is the seam between Kerf and its networks, which run in Go alone. A network
// encodes a window of a picture, and then answers prompts with log-odds, and a tracker
// finds an object from its memories of other frames.
//
//   - catalog names the networks that answer together, and opens them;
//   - decoder is our own networks for photos, and encoder the pretrained one beneath the largest;
//   - sam is SAM 2.1, for photos and for sequences;
//   - classifier is the network that a user trains, on a few examples;
//   - tracker is our own network for sequences, which reads optical flow;
//   - store finds published weights on this computer, and download fetches them;
//   - tensor and conv are the arithmetic, and weights reads the files.
package model

import (
	"context"
	"image"

	"github.com/kerf-cut/kerf/internal/rle"
)

// A Network is safe for concurrent use, and can be compared with ==.
type Network interface {
	Traits() Traits
	// Window returns the part of a picture in which it best sees an area.
	Window(area, bounds image.Rectangle) image.Rectangle
	// Encode does all that needs no prompt. The window lies within the picture, whose alpha is ignored.
	Encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle) (Encoding, error)
}

// Traits say how a cut takes a network's answers.
type Traits struct {
	Name string // of its unary term, for a person to read
	// Weight multiplies its log-odds, and Cues the hand-made terms beside them.
	Weight, Cues float32
	// Blur is the power of a cell's side, in pixels, by which its pull on single pixels falls.
	Blur float32
}

// A Describer gives each patch of a picture a token, which says what is there. It can be compared with ==.
type Describer interface {
	// Tokens returns those of a window that is resized to so many patches, indexed [y][x][channel].
	Tokens(ctx context.Context, picture *image.NRGBA, window image.Rectangle, patches image.Point, mirrored bool) ([]float32, error)
}

// An Encoding is what a network knows of one window. It is safe for concurrent use.
type Encoding interface {
	Answer(Prompt) *Odds
}

// A Prompt is the marks on one object, in the picture's coordinates. Any may be empty.
type Prompt struct {
	Box image.Rectangle
	// Lasso is the part of the box that holds the object.
	Lasso        rle.Mask
	For, Against rle.Mask
	// Others is the neighbours' masks, which the object is likely to keep off.
	Others rle.Mask
	// Prior, unless nil, is an earlier answer, of this network or another. Heard is the marks that it had.
	Prior *Odds
	Heard rle.Mask
	// Size, unless 0, is roughly the object's area in pixels. It chooses among the things under a lone click.
	Size int
}
