package decoder

import (
	"encoding/binary"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/download"
	"github.com/kerf-cut/kerf/internal/model/encoder"
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/testenv"
)

// pretrained returns the encoder and its file, which it downloads if need be.
func pretrained(t *testing.T) (*encoder.Encoder, string) {
	testenv.NeedPeers(t)
	path, err := download.Fetch(t.Context(), store.Encoder, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	n, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return n.(full).encoder, path
}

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
	e, path := pretrained(t)
	folder := t.TempDir()
	if err := os.Symlink(path, filepath.Join(folder, store.Encoder.Name)); err != nil {
		t.Fatal(err)
	}
	if again, _ := Open(filepath.Join(folder, store.Encoder.Name)); again.(full).encoder != e {
		t.Error("the same file gave another encoder")
	}
	img := assets.Sample()
	for _, size := range []image.Point{{224, 224}, {546, 98}} {
		rgb := model.Stretch(img, img.Rect, size.X, size.Y)
		tokens, err := e.Encode(t.Context(), rgb, size.X, size.Y)
		if err != nil {
			t.Fatal(err)
		}
		out := testenv.Python(t, "transformers", transformersScript, folder, save(t, rgb), strconv.Itoa(size.X), strconv.Itoa(size.Y))
		// Floats come within 2·10⁻⁴. The rest is for products rounded to 16 bits.
		agree(t, tokens.Data, out, 0.03)
	}
}

// networkScript runs training/photo/network.py on exported weights, in which each
// normalisation is already folded into its convolution.
const networkScript = `
import sys
import numpy as np, torch
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, "../../..")
from training.export import load_into
from training.photo.network import PLANES, Network, Outline

side = int(sys.argv[2])
rgb, marks, tokens = (torch.from_numpy(np.fromfile(path, "<f4")) for path in sys.argv[3:])
network = Outline() if "outline" in sys.argv[1] else Network(len(tokens) // (side // 8) ** 2)
load_into(network, Path(sys.argv[1]))
tokens = tokens.reshape(1, -1, side // 8, side // 8) if len(tokens) else None
with torch.no_grad():
    for planes in marks.reshape(-1, 1, PLANES, side, side):
        answers = network(rgb.reshape(1, 3, side, side), planes, tokens)
        for values in answers if len(answers) == 1 else (answers[2], answers[3].sigmoid()):
            sys.stdout.buffer.write(values.numpy().astype("<f4").tobytes())
`

func TestPeerPyTorchGivesTheSameOdds(t *testing.T) {
	taps, _ := pretrained(t)
	img := assets.Sample()
	window := img.Rect.Inset(60)
	for name, enc := range map[string]*encoder.Encoder{"small": nil, "decoder": taps, "outline": nil} {
		t.Run(name, func(t *testing.T) {
			var tokens encoder.Tokens
			n := smallLayers()
			if enc != nil {
				var err error
				if tokens, err = enc.Encode(t.Context(), model.Stretch(img, window, 224, 224), 224, 224); err != nil {
					t.Fatal(err)
				}
				n = fullLayers()
			}
			view := n.encode(img, window, tokens.Data).plain
			var planes, odds []float32
			for _, wanted := range [][]int{{inRegion}, {markedFor, prior}, {inRegion, markedFor, markedAgainst, prior, others}} {
				marks := someMarks(n.Side, wanted...)
				answer := scored(view.Odds(marks))
				if name == "outline" {
					answer = outlineLayers().odds(view.palette, marks, n.Side)
				}
				planes, odds = append(planes, slices.Concat(marks[:]...)...), append(odds, answer...)
			}
			agree(t, odds, testenv.Python(t, "safetensors", networkScript, "../weights/"+name+".safetensors", strconv.Itoa(n.Side),
				save(t, model.Stretch(img, window, n.Side, n.Side)), save(t, planes), save(t, tokens.Data)), 2e-3)
		})
	}
}

const pillowScript = `
import sys
import numpy as np
from PIL import Image

crop = Image.open(sys.argv[1]).convert("RGB").crop((200, 100, 500, 290))
for side in 14, 64, 224:
    pixels = np.array(crop.resize((side, side), Image.Resampling.BILINEAR))
    sys.stdout.buffer.write((pixels.transpose(2, 0, 1) / 255).astype("<f4").tobytes())
`

func TestPeerPillowStretchesAlike(t *testing.T) {
	out := testenv.Python(t, "numpy,PIL", pillowScript, "../../../assets/sample.png")
	var got []float32
	for _, side := range []int{14, 64, 224} {
		got = append(got, model.Stretch(assets.Sample(), image.Rect(200, 100, 500, 290), side, side)...)
	}
	agree(t, got, out, 1.01/255)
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
