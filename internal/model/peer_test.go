package model

import (
	"encoding/binary"
	"image"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/testenv"
)

const transformersScript = `
import sys
import numpy as np, torch
from transformers import Dinov2Config, Dinov2Model

folder, pixels, width, height = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
config = Dinov2Config(hidden_size=384, num_attention_heads=6, image_size=518, patch_size=14)
model = Dinov2Model.from_pretrained(folder, config=config).eval()
rgb = torch.from_numpy(np.fromfile(pixels, "<f4")).reshape(1, 3, height, width)
mean, deviation = torch.tensor([[0.485, 0.456, 0.406], [0.229, 0.224, 0.225]]).reshape(2, 3, 1, 1)
with torch.no_grad():
    states = model((rgb - mean) / deviation, output_hidden_states=True).hidden_states
taps = [torch.nn.functional.layer_norm(states[i][0, 1:], [384], eps=1e-6) for i in (3, 6, 9)]
sys.stdout.buffer.write(torch.cat(taps, 1).T.numpy().astype("<f4").tobytes())
`

func TestPeerTransformersGivesTheSameTokens(t *testing.T) {
	testenv.NeedPeers(t)
	path, err := download.Fetch(t.Context(), store.Encoder, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.Symlink(path, filepath.Join(folder, store.Encoder.Name)); err != nil {
		t.Fatal(err)
	}
	e, err := Encoder("")
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := Encoder(folder); again != e {
		t.Error("the same file gave another encoder")
	}
	for _, size := range []image.Point{{224, 224}, {546, 98}} {
		rgb := sample(t, size)
		tokens, err := e.Encode(t.Context(), rgb, size.X, size.Y)
		if err != nil {
			t.Fatal(err)
		}
		out := testenv.Python(t, "transformers", transformersScript, folder, save(t, rgb), strconv.Itoa(size.X), strconv.Itoa(size.Y))
		agree(t, tokens.Data, out, 2e-3)
	}
}

// save writes values to a file for Python, and returns its path.
func save(t *testing.T, values []float32) string {
	path := filepath.Join(t.TempDir(), "values")
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// agree compares got with the float32 values that Python wrote.
func agree(t *testing.T, got []float32, written string, tolerance float64) {
	t.Helper()
	want := make([]float32, len(got))
	if n, err := binary.Decode([]byte(written), binary.LittleEndian, want); err != nil || n != len(written) {
		t.Fatalf("Python wrote %d bytes for %d values", len(written), len(got))
	}
	var worst, squares float64
	for i, v := range got {
		d := float64(v - want[i])
		worst, squares = max(worst, math.Abs(d)), squares+d*d
	}
	t.Logf("%d values differ by %.2g at most, and by %.2g in the root mean square", len(got), worst, math.Sqrt(squares/float64(len(got))))
	if !(worst <= tolerance) {
		t.Errorf("that is more than %g", tolerance)
	}
}
