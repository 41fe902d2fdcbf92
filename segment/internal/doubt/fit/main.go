// Fit finds the weights of package doubt, on the training photos that no network was trained on.
//
// Usage: fit PHOTOS OUT.json
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/optimize"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/segment/internal/doubt"
)

const (
	heldOut   = 12 // as in training/photo/data.py
	leastArea = 12
	ridge     = 0.002
)

type example struct {
	signs doubt.Signs
	wrong float64
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: fit PHOTOS OUT.json")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(photos, out string) error {
	paths, _ := filepath.Glob(filepath.Join(photos, "images", "*"))
	byModel := map[string]doubt.Weights{}
	for _, kind := range []segment.ModelKind{"", segment.PhotoModel, segment.ThoroughModel} {
		model, err := segment.ModelSource{Download: true}.Open(context.Background(), kind, nil)
		var examples []example
		for i := 0; i < len(paths) && err == nil; i += heldOut {
			var more []example
			more, err = cutAll(paths[i], filepath.Join(photos, "truth", strings.TrimSuffix(filepath.Base(paths[i]), ".jpg")+".png"), model)
			examples = append(examples, more...)
		}
		if err != nil {
			return err
		} else if byModel[string(kind)], err = fit(examples); err != nil {
			return err
		}
	}
	data, _ := json.Marshal(byModel)
	return os.WriteFile(out, append(data, '\n'), 0o666)
}

// cutAll cuts each object from its exact box, from a loose one, and from a click.
func cutAll(photo, labels string, model *segment.Model) (examples []example, err error) {
	img, err := imagefile.Load(photo)
	if err != nil {
		return nil, err
	}
	item, err := format.Load(labels, format.ReadOptions{Size: img.Rect.Size()})
	if err != nil {
		return nil, err
	}
	picture, random := segment.NewPicture(img), rand.New(rand.NewPCG(1, 1))
	for _, truth := range rle.Split(item.Mask)[1:segment.Ignore] {
		if truth.Area() < leastArea {
			continue
		}
		box, run := truth.Bounds(), truth.Runs()[len(truth.Runs())/2]
		click := segment.Stroke{Label: 1, Radius: 1, Points: []image.Point{{int(run.X0+run.X1) / 2, int(run.Y)}}}
		for _, object := range []segment.Object{{Box: box}, {Box: box.Inset(-1 - random.IntN(1+(box.Dx()+box.Dy())/16))}, {Strokes: []segment.Stroke{click}}} {
			in, err := picture.SegmentObject(context.Background(), object, segment.Options{Model: model})
			if err != nil {
				return nil, fmt.Errorf("%s: %w", photo, err)
			}
			examples = append(examples, example{in.Result.Signs(), 1 - truth.IoU(rle.FromAlpha(in.Mask))})
		}
	}
	return examples, nil
}

// fit minimises a rounded absolute error, so that a few failures do not cast doubt on all masks.
func fit(examples []example) (doubt.Weights, error) {
	loss := func(x []float64) (sum float64) {
		for _, e := range examples {
			sum += math.Hypot(doubt.Weights(x).Of(e.signs)-e.wrong, 0.05) / float64(len(examples))
		}
		for _, weight := range x[:len(x)-1] {
			sum += ridge * weight * weight
		}
		return sum
	}
	gradient := func(g, x []float64) { fd.Gradient(g, loss, x, &fd.Settings{Formula: fd.Central}) }
	best, err := optimize.Minimize(optimize.Problem{Func: loss, Grad: gradient}, new(doubt.Weights)[:], &optimize.Settings{GradientThreshold: 1e-5}, nil)
	if err != nil {
		return doubt.Weights{}, err
	}
	for i, weight := range best.X {
		best.X[i] = math.Round(1000*weight) / 1000
	}
	return doubt.Weights(best.X), nil
}
