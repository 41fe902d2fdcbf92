package tracker

import (
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/kerf-cut/kerf/assets"
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestABallotMatchesAPlainSum(t *testing.T) {
	const spread = 0.15
	img, window := assets.Sample(), image.Rect(200, 150, 500, 400)
	memory := remember(kernel.Halve(crop(img, window)), window, rle.FromRect(image.Rect(250, 200, 400, 350)))
	cells, mask := recall(memory)
	known, looks := looksOf(cells), looksOf(kernel.Halve(crop(img, window.Add(image.Pt(9, 4)))))
	got := ballot(looks, spread, memory)[0]
	for i := 0; i < len(looks); i += 37 {
		lone := math.Exp(strange)
		var own, ground float64
		for j, other := range known {
			dx, dy := float64(i%patches-j%patches)/patches/spread, float64(i/patches-j/patches)/patches/spread
			square := dx*dx + dy*dy
			for d, v := range other {
				square += float64((v - looks[i][d]) * (v - looks[i][d]))
			}
			if inside := float64(mask.at(float32(j%patches*2)+0.5, float32(j/patches*2)+0.5)); (j%patches+j/patches)%2 == 0 {
				own, ground = own+inside*math.Exp(-square/2), ground+(1-inside)*math.Exp(-square/2)
			}
		}
		floor := lone + 0.005*(own+ground+lone)
		if got, want := float64(got[i/patches*2*Side+i%patches*2]), math.Log((own+floor)/(ground+floor))/5; math.Abs(got-want) > 2e-3 {
			t.Errorf("patch %d has %.4f, want %.4f", i, got, want)
		}
	}
}

func TestAnAffineFitIgnoresStrays(t *testing.T) {
	want, m, weights := affine{{0.02, -0.05, 3}, {0.04, 0, -2}}, &motion{dx: newPlane(), dy: newPlane()}, newPlane()
	for i := range weights {
		m.dx[i], m.dy[i] = want.at(i)
		if weights[i] = 1; i%7 == 0 {
			m.dx[i] += 9
		}
	}
	got := m.fitAffine(weights)
	for _, cell := range []int{0, Side - 1, Side*Side - 1} {
		x, y := got.at(cell)
		if u, v := want.at(cell); math.Hypot(float64(x-u), float64(y-v)) > 0.05 {
			t.Errorf("the fit is %v, want %v", got, want)
		}
	}
}

// networkScript runs the training's network on exported weights, in which each normalisation is already folded into its convolution.
const networkScript = `
import sys
import numpy as np, torch
from pathlib import Path
sys.dont_write_bytecode = True
sys.path.insert(0, "../../..")
from training.export import load_into
from training.motion.network import PLANES, SIDE, Tracker
network = Tracker()
load_into(network, Path("../weights/tracker.safetensors"))
evidence = torch.from_numpy(np.fromfile(sys.argv[1], "<f4")).reshape(1, PLANES, SIDE, SIDE)
sys.stdout.buffer.write(network(evidence).detach().numpy().astype("<f4").tobytes())
`

func TestPeerPyTorchGivesTheSameOdds(t *testing.T) {
	r, evidence, want := rand.New(rand.NewPCG(1, 2)), make([]float32, Planes*Side*Side), make([]float32, Side*Side)
	for i := range evidence {
		evidence[i] = r.Float32() - 0.5
	}
	path := filepath.Join(t.TempDir(), "evidence")
	data, _ := binary.Append(nil, binary.LittleEndian, evidence)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := binary.Decode([]byte(testenv.Python(t, "safetensors", networkScript, path)), binary.LittleEndian, want); err != nil {
		t.Fatal(err)
	}
	for i, got := range embedded().odds(evidence) {
		if !(math.Abs(float64(got-want[i])) < 2e-3) {
			t.Fatalf("cell %d has %v, want %v", i, got, want[i])
		}
	}
}
