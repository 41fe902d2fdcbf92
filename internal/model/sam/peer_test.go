package sam

import (
	"encoding/binary"
	"fmt"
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
	"github.com/kerf-cut/kerf/internal/model/store"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/model/weights"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/internal/testenv"
)

func published(t testing.TB) *network {
	path, err := download.Fetch(t.Context(), store.SAM, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	n, err := open(path)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// referenceScript follows a mask through three frames, prompts the first as a photo, and writes what each part gave.
const referenceScript = `
import sys
import numpy as np, torch
from safetensors.torch import save
from transformers import Sam2VideoInferenceSession
sys.dont_write_bytecode = True
sys.path.insert(0, "../../..")
from training import sam
side = int(sys.argv[2])
given = torch.from_numpy(np.fromfile(sys.argv[1], "<f4")).reshape(-1, side, side)
frames = (given[1:].reshape(3, 3, side, side) - torch.tensor(sam.MEAN)[:, None, None]) / torch.tensor(sam.DEVIATION)[:, None, None]
model, out, at = sam.load(side), {}, ""
def keep(name, pick):
    def hook(_, inputs, answer):
        out[at + name] = pick(inputs, answer)
    return hook
model.memory_attention.register_forward_hook(keep("recalled", lambda _, a: a.reshape(-1, 256).T))
model.memory_encoder.register_forward_hook(keep("memory", lambda _, a: a[0]))
model.memory_encoder.register_forward_hook(keep("mask", lambda i, _: (i[1] + 10) / 20))
for i, name in (0, "odds"), (1, "scores"), (3, "presence"):
    model.mask_decoder.register_forward_hook(keep(name, lambda _, a, i=i: a[i]))
session = Sam2VideoInferenceSession(video_height=side, video_width=side, dtype=torch.float32)
session.add_mask_inputs(session.obj_id_to_idx(1), 0, given[None, :1])
session.obj_with_new_inputs = [1]
with torch.no_grad():
    for i, frame in enumerate(frames):
        at = f"{i}."
        model(session, frame=frame[None])
        out[at + "pointer"] = session.get_output(0, i, "object_pointer", is_conditioning_frame=i == 0)
    maps = [m.permute(1, 2, 0).reshape(1, m.shape[2], -1, side // s) for m, s in zip(model.get_image_features(frames[:1]).fpn_hidden_states, (4, 8, 16))]
    out.update({"sixteenths": maps[0], "quarters": maps[1], "tokens": maps[2]})
    maps[2] = maps[2] + model.no_memory_embedding.reshape(1, -1, 1, 1)
    points = torch.tensor([[[[0.5, 0.5], [0.25, 0.875]]]]) * side - 0.5
    at = "photo."
    box = torch.tensor([[[0.125, 0.25, 0.75, 0.875]]]) * side - 0.5
    sparse, dense = model.prompt_encoder(points, torch.tensor([[[1, 0]]]), box, out["1.odds"][0, :, :1])
    model.mask_decoder(maps[2], model.get_image_wide_positional_embeddings(), sparse, dense, True, maps[:2])
sys.stdout.buffer.write(save({name: tensor.float().flatten().clone() for name, tensor in out.items()}))
`

func flat(m tensor.Matrix) []float32 {
	values := make([]float32, m.Rows*m.Cols)
	for i := range m.Rows {
		m.CopyRow(values[i*m.Cols:][:m.Cols], i)
	}
	return values
}

// interleaved returns planes with so many times the side of the parts, each of which has one place in every cell.
func interleaved(times int, part func(x, y int) tensor.Matrix) (planes []float32) {
	side := sideOf(part(0, 0)) * times
	for i := range part(0, 0).Rows * side * side {
		x, y := i%side, i/side%side
		m := part(x%times, y%times)
		planes = append(planes, m.Data[m.Index(i/(side*side), y/times*side/times+x/times)])
	}
	return planes
}

func TestPeerTransformersAgreesOnEachPart(t *testing.T) {
	testenv.NeedPeers(t)
	n, img := published(t), assets.Sample()
	for _, side := range []int{frameSide, photoSide} {
		t.Run(strconv.Itoa(side), func(t *testing.T) {
			mask := model.Cover(rle.FromRect(image.Rect(side*3/8, side*3/8, side*5/8, side*3/4)), image.Rect(0, 0, side, side), side)
			given, frames := slices.Clone(mask), []*features{}
			for i := range 3 {
				window := img.Rect.Inset(20).Add(image.Pt(8*i, -4*i))
				f, err := n.encode(t.Context(), img, window, side)
				if err != nil {
					t.Fatal(err)
				}
				given, frames = append(given, model.Stretch(img, window, side, side)...), append(frames, f)
			}
			path := filepath.Join(t.TempDir(), "given")
			data, _ := binary.Append(nil, binary.LittleEndian, given)
			if err := os.WriteFile(path, data, 0o666); err != nil {
				t.Fatal(err)
			}
			set, err := weights.Parse([]byte(testenv.Python(t, "safetensors", referenceScript, path, strconv.Itoa(side))))
			if err != nil {
				t.Fatal(err)
			}
			want := func(name string) []float32 { return set.Floats(name, set.Shape(name)...) }
			agree := func(name string, got ...float32) {
				t.Helper()
				if len(got) != len(want(name)) {
					t.Fatalf("%s has %d values, want %d", name, len(got), len(want(name)))
				}
				var wrong, whole float64
				for i, v := range want(name) {
					wrong, whole = wrong+float64((got[i]-v)*(got[i]-v)), whole+float64(v*v)
				}
				// Products are rounded to 16 bits, and the reference keeps its memories in 8.
				if share := math.Sqrt(wrong / whole); !(share < 0.01) {
					t.Errorf("%s is off by %.2g of its length", name, share)
				} else {
					t.Logf("%s: %.2g", name, share)
				}
			}
			answers := func(at string, a *answer) {
				agree(at+"odds", slices.Concat(a.odds[1:]...)...)
				agree(at+"scores", a.scores[1:]...)
				agree(at+"presence", a.presence)
			}

			f := frames[0]
			agree("tokens", flat(f.tokens)...)
			agree("quarters", interleaved(2, func(x, y int) tensor.Matrix { return f.quarters[y*2+x] })...)
			agree("sixteenths", interleaved(4, func(x, y int) tensor.Matrix { return f.sixteenths[y/2*2+x/2][y%2*2+x%2] })...)
			points := []point{{0.5, 0.5, inside}, {0.25, 0.875, against}, {0.125, 0.25, topLeft}, {0.75, 0.875, bottomRight}}
			answers("photo.", n.answerAlone(f, points, want("1.odds")[:side*side/16]))

			keys, recent := []memory{n.memoriseGiven(f, mask)}, []memory{}
			agree("0.memory", keys[0].cells...)
			agree("0.pointer", keys[0].pointer...)
			for i, f := range frames[1:] {
				at := fmt.Sprint(i+1, ".")
				agree(at+"recalled", flat(n.recaller.recall(new(scratch), f, keys, recent))...)
				a := n.follow(f, keys, recent)
				answers(at, a)
				recent = slices.Insert(recent, 0, n.memoriser.memorise(f, want(at+"mask"), a.token(a.best())))
				agree(at+"memory", recent[0].cells...)
				agree(at+"pointer", recent[0].pointer...)
			}
		})
	}
}

func BenchmarkParts(b *testing.B) {
	n, img := published(b), assets.Sample()
	for _, side := range []int{frameSide, photoSide} {
		f, _ := n.encode(b.Context(), img, img.Rect, side)
		mask := make([]float32, side*side)
		m := n.memoriseGiven(f, mask)
		for _, part := range []struct {
			name string
			run  func()
		}{
			{"encode", func() { _, _ = n.encode(b.Context(), img, img.Rect, side) }},
			{"answer", func() { n.answerAlone(f, []point{{0.5, 0.5, inside}}, nil) }},
			{"memorise", func() { n.memoriser.memorise(f, mask, m.pointer) }},
			{"recall", func() {
				var s scratch
				n.recaller.recall(&s, f, []memory{m}, slices.Repeat([]memory{m}, model.RecentMemories))
				s.release()
			}},
		} {
			b.Run(fmt.Sprint(part.name, "/", side), func(b *testing.B) {
				for b.Loop() {
					part.run()
				}
			})
		}
	}
}
