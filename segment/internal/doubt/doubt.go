// Package doubt estimates 1 − IoU of a mask, by a logistic regression on what its solve showed.
package doubt

import (
	"encoding/json"
	"math"
	"sync"

	"github.com/kerf-cut/kerf/internal/model/weights"
)

// Signs are the shares, from 0 to 1, that tell of a wrong mask.
type Signs [8]float64

// The signs. Those that compare two masks are 1 − IoU.
const (
	Soft       = iota // of the mask and a draw from the soft assignments, as a mean over the β stages
	Expected          // what the first network expects of its answer
	Unsure            // of the last network's answer and a draw from its odds
	FromFirst         // of the mask and the first network's answer
	FromLast          // and the last's
	Border            // the share of the mask's pixels that are on its outline
	EmptyInBox        // the share of the box that is background, or a half if there is no box
	Boxed             // 1 or 0
)

// Weights are one for each sign, and then a constant.
type Weights [len(Signs{}) + 1]float64

// Fitted has the weights of each model, by its name. `make weights` fits them.
var Fitted = sync.OnceValue(func() (byModel map[string]Weights) {
	if err := json.Unmarshal(weights.Doubt, &byModel); err != nil {
		panic(err)
	}
	return byModel
})

// Of returns the estimate.
func (w Weights) Of(s Signs) float64 {
	const floor = 0.02
	odds := w[len(s)]
	for i, share := range s {
		odds += float64(w[i] * math.Log((share+floor)/(1-share+floor)))
	}
	return 1 / (1 + math.Exp(-odds))
}
