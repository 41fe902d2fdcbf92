// Package model is the family of Kerf's networks, which run in Go alone:
//
//   - encoder is the pretrained vision transformer, and decoder is our own networks;
//   - store finds its weights on this computer, and download fetches them;
//   - tensor is the arithmetic, and weights reads the files.
//
// Only download uses the network, and nothing here imports it.
package model

import (
	"sync"

	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
)

// shared is the encoder that Encoder returned last.
var shared struct {
	sync.Mutex
	encoder *encoder.Encoder
}

// Encoder returns the pretrained encoder, from where store.File.Find looks for
// it, and with that method's errors. It is cheap to call for each picture: the
// same encoder is returned for as long as its file stays as it is.
func Encoder(folder string) (*encoder.Encoder, error) {
	shared.Lock()
	defer shared.Unlock()
	path, err := store.Encoder.Find(folder)
	if err != nil {
		return nil, err
	}
	if shared.encoder == nil || !shared.encoder.Reads(path) {
		shared.encoder, err = encoder.Open(path, encoder.Small)
	}
	return shared.encoder, err
}
