// Package sam runs SAM 2.1 tiny (Ravi et al., 2024), on a photo as a [model.Network] and on a sequence
// as a [model.Tracker]. Its weights serve any size of picture; they are read under the names that the
// transformers library gives them.
package sam

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
)

// A network is all the parts. Only the prompter and the decoder may be used outside file.Use.
type network struct {
	file      *weights.File
	hiera     *hiera
	prompter  *prompter
	decoder   *decoder
	memoriser *memoriser
	recaller  *recaller
	noMemory  []float32 // is added to the tokens of a photo
}

// opened is the network that was read last.
var opened struct {
	sync.Mutex
	network *network
}

// open returns the same network for as long as the file stays as it is.
func open(path string) (*network, error) {
	opened.Lock()
	defer opened.Unlock()
	if n := opened.network; n != nil && n.file.Same(os.Stat(path)) {
		return n, nil
	}
	file, err := weights.Map(path)
	if err != nil {
		return nil, err
	}
	n, mapped, copied := &network{file: file}, reader{Set: file.Set}, reader{Set: file.Set, copies: true}
	if err := file.Use(func() {
		n.hiera, n.memoriser, n.recaller = readHiera(mapped), readMemoriser(mapped), readRecaller(mapped)
		n.prompter, n.decoder = readPrompter(copied.in("prompt_encoder")), readDecoder(copied.in("mask_decoder"))
		n.noMemory = copied.floats("no_memory_embedding", 1, 1, width)
	}); err != nil {
		return nil, err
	} else if err := file.Err(); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	opened.network = n
	return n, nil
}

// encode returns the features of a window, stretched to a square with that side.
func (n *network) encode(ctx context.Context, picture *image.NRGBA, window image.Rectangle, side int) (f *features, err error) {
	err = n.file.Use(func() { f = n.hiera.encode(ctx, model.Stretch(picture, window, side, side)) })
	return f, cmp.Or(err, ctx.Err())
}

// answer decodes points, and a mask or nil, given the features' tokens with what they recall.
func (n *network) answer(f *features, tokens tensor.Matrix, points []point, mask []float32) *answer {
	var s scratch
	defer s.release()
	return n.decoder.decode(f, n.prompter.masked(&s, tokens, mask), n.prompter.places(sideOf(tokens)), n.prompter.tokens(points))
}

// answerAlone is answer with nothing to recall.
func (n *network) answerAlone(f *features, points []point, mask []float32) *answer {
	var s scratch
	defer s.release()
	return n.answer(f, s.shifted(f.tokens, n.noMemory), points, mask)
}

// memoriseGiven returns the memory of a key frame, whose mask has a value from 0 to 1 for each pixel.
func (n *network) memoriseGiven(f *features, mask []float32) memory {
	a := n.answer(f, f.tokens, nil, n.memoriser.asPrompt(mask))
	return n.memoriser.memorise(f, mask, a.token(a.best()))
}

// follow returns the answer for an object that is known by its memories alone.
func (n *network) follow(f *features, keys, recent []memory) *answer {
	var s scratch
	defer s.release()
	return n.answer(f, n.recaller.recall(&s, f, keys, recent), nil, nil)
}
