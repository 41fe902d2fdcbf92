package decoder

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/model/weights"
)

func scored(odds []float32, score float32) []float32 { return append(odds, score) }

func TestTheFullNetworkReadsItsTokens(t *testing.T) {
	n, r := fullLayers(), rand.New(rand.NewPCG(1, 2))
	noise := func(count int) []float32 {
		values := make([]float32, count)
		for i := range values {
			values[i] = r.Float32()
		}
		return values
	}
	pixels := n.Side * n.Side
	rgb, marks := noise(3*pixels), marks{noise(pixels), noise(pixels), noise(pixels), noise(pixels), noise(pixels)}
	tokens := noise(3 * 384 * pixels / (Cell * Cell))
	crop := n.See(rgb, tokens)
	odds := scored(crop.Odds(marks))
	if slices.ContainsFunc(odds, func(v float32) bool { return !(math.Abs(float64(v)) < 1e6) }) {
		t.Error("some odds are not finite")
	}
	if slices.Equal(scored(n.See(rgb, noise(len(tokens))).Odds(marks)), odds) {
		t.Error("other tokens gave the same odds")
	}
	if !slices.Equal(scored(crop.Odds(marks)), odds) {
		t.Error("a run on another crop changed the odds")
	}
}

func TestTheWeightsOfAnotherNetworkAreRefused(t *testing.T) {
	if _, err := Read(weights.Small, 128, 3*384); err == nil {
		t.Error("no error")
	}
}
