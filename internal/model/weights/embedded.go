package weights

import _ "embed"

// The weights that the training folder makes. As byte slices, unlike strings,
// they are aligned, so their floats are read in place.
var (
	// Decoder is the network that reads the encoder's tokens.
	//
	//go:embed decoder.safetensors
	Decoder []byte
	// Small is the network that does without them.
	//
	//go:embed small.safetensors
	Small []byte
	// Outline is the network that looks closely at the outline of a mask.
	//
	//go:embed outline.safetensors
	Outline []byte
	// Doubt is the weights that estimate a mask's error, by model.
	//
	//go:embed doubt.json
	Doubt []byte
	// Tracker is the network that follows objects.
	//
	//go:embed tracker.safetensors
	Tracker []byte
)
