package coco

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCountsRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		want := make(counts, 1+rng.IntN(8))
		for i := range want {
			want[i] = rng.IntN(1 << rng.IntN(29))
		}
		var got counts
		text, _ := json.Marshal(want)
		if err := json.Unmarshal(text, &got); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v came back from %s as %v, error %v", want, text, got, err)
		}
	}
}
