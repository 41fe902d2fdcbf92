package codec

import (
	"fmt"

	"github.com/kerf-cut/kerf/segment"
)

// softEntropy is the share of the starting entropy that the default stage still
// has. Its likeliest labels are then nearly the mask.
const softEntropy = 0.05

// SoftStage returns the number, from 1, of the last stage that is still soft.
// It is neither the uniform first nor the hard last, if there are others.
func SoftStage(stages []*segment.Stage) int {
	for i := len(stages) - 2; i > 1; i-- {
		if stages[i].Entropy >= softEntropy*stages[0].Entropy {
			return i + 1
		}
	}
	return min(2, len(stages))
}

// ChosenStage returns the stage that Options.Stage asks for.
func (w *Writer) ChosenStage() (*segment.Stage, error) {
	if w.Stage == 0 {
		return w.Stages[SoftStage(w.Stages)-1], nil
	}
	if w.Stage < 1 || w.Stage > len(w.Stages) {
		return nil, fmt.Errorf("there is no stage %d: the solve had %s", w.Stage, count(len(w.Stages), "stage"))
	}
	return w.Stages[w.Stage-1], nil
}
