package profile

import (
	"bytes"
	"testing"

	"github.com/kovidgoyal/imaging/prism/meta/icc"
)

func TestSRGBByAnotherNameNeedsNoTransform(t *testing.T) {
	srgb := space{"a screen", [3][3]float64{{0.43607, 0.22249, 0.01392}, {0.38515, 0.71687, 0.09708}, {0.14307, 0.06061, 0.71410}}, srgbCurve}
	if transform, err := New(srgb.encode()); transform != nil || err != nil {
		t.Errorf("got a transform, or the error %v", err)
	}
}

func TestGridAgreesWithMatrix(t *testing.T) {
	p, err := icc.DecodeProfile(bytes.NewReader(ForPrimaries(12)))
	if err != nil {
		t.Fatal(err)
	}
	pipeline, err := p.CreateTransformerToSRGB(icc.RelativeColorimetricRenderingIntent, false, 3, false, false, true)
	if err != nil {
		t.Fatal(err)
	}
	exact, coarse := &Transform{matrix: newMatrix(pipeline)}, &Transform{grid: newGrid(pipeline, 3)}
	for i := range 1000 {
		want := []byte{byte(130 + i*7%126), byte(130 + i*11%125), byte(130 + i*13%124), 255}
		got := bytes.Clone(want)
		exact.Apply(want)
		coarse.Apply(got)
		for c := range 3 {
			// Where a channel clips, interpolation rounds the corner.
			if gap := int(got[c]) - int(want[c]); max(gap, -gap) > 4 {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}

func FuzzNew(f *testing.F) {
	f.Add(AdobeRGB())
	f.Add(ForPrimaries(12))
	f.Fuzz(func(_ *testing.T, data []byte) {
		if transform, _ := New(data); transform != nil {
			transform.Apply([]byte{0, 128, 255, 255, 255, 255, 255, 255})
		}
	})
}
