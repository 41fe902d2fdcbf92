package picture

import (
	"bytes"
	"slices"
	"strconv"
	"time"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
)

// segmentSummary is what segment --json prints.
type segmentSummary struct {
	Image   string          `json:"image"`
	Output  string          `json:"output"`
	Format  format.Format   `json:"format"`
	Width   int             `json:"width"`
	Height  int             `json:"height"`
	Labels  []labelSummary  `json:"labels"`
	Nodes   int             `json:"nodes"`
	Stages  []stageSummary  `json:"stages"`
	Seconds float64         `json:"seconds"` // reading and solving
	Objects []objectSummary `json:"objects"`
}

type objectSummary struct {
	Label int     `json:"label"`
	Box   [4]int  `json:"box"` // around the mask
	Area  int     `json:"area"`
	Doubt float64 `json:"doubt"`
}

type labelSummary struct {
	ID    int    `json:"id"`
	Name  string `json:"name"`
	Color string `json:"color"`
	Area  int    `json:"area"`
}

type stageSummary struct {
	Beta            float64 `json:"beta"`
	FreeEnergy      float64 `json:"free_energy"`
	ExpectedCut     float64 `json:"expected_cut"`
	Entropy         float64 `json:"entropy"`
	WeightedEntropy float64 `json:"weighted_entropy"`
	Transition      bool    `json:"transition"`
}

func summarise(item annotation.Item, output outputFlags, elapsed time.Duration) segmentSummary {
	s := segmentSummary{
		Image: item.PicturePath, Output: output.Out, Format: output.Format,
		Width: item.Mask.Rect.Dx(), Height: item.Mask.Rect.Dy(),
		Nodes: item.Result.Nodes, Stages: []stageSummary{}, Seconds: elapsed.Seconds(),
	}
	s.Labels, s.Objects = summariseLabels(&item), summariseObjects(&item)
	for _, stage := range item.Stages {
		s.Stages = append(s.Stages, stageSummary{stage.Beta, stage.FreeEnergy, stage.ExpectedCut, stage.Entropy, stage.WeightedEntropy, stage.Transition})
	}
	return s
}

// summariseLabels lists the values of the label map.
func summariseLabels(item *annotation.Item) (labels []labelSummary) {
	areas := annotation.Areas(item.Mask)
	add := func(id int, l label.Label, area int) {
		if area > 0 {
			labels = append(labels, labelSummary{id, l.Name, label.Hex(l.Color), area})
		}
	}
	if !item.Deep() {
		for id, area := range areas {
			add(id, item.Labels.Get(uint8(id)), area)
		}
		return labels
	}
	add(0, item.Labels.Get(0), areas[0])
	// Labels past a byte share values in Mask, so count as the map is painted, but from the front.
	objects, taken := item.Instances.Objects, annotation.NewMask(item.Mask.Rect.Size())
	visible := make([]int, len(objects))
	for _, i := range slices.Backward(item.Instances.BackToFront()) {
		for _, r := range objects[i].Mask.Runs() {
			visible[i] += bytes.Count(taken.Pix[int(r.Y)*taken.Stride:][r.X0:r.X1], []byte{0})
		}
		objects[i].Mask.Paint(taken, 1)
	}
	for i, n := range item.Instances.Numbers() {
		l := item.Labels.Get(annotation.Wrap(n))
		if n >= annotation.Ignore {
			l.Name = item.Classes.Get(objects[i].Class).Name + " " + strconv.Itoa(n)
		}
		add(n, l, visible[i])
	}
	return labels
}

func summariseObjects(item *annotation.Item) []objectSummary {
	picture, _ := item.Annotations()
	objects := []objectSummary{}
	for i, n := range picture.Numbers() {
		o := &picture.Objects[i]
		b := o.Mask.Bounds()
		objects = append(objects, objectSummary{n, [4]int{b.Min.X, b.Min.Y, b.Max.X, b.Max.Y}, o.Mask.Area(), o.Doubt})
	}
	return objects
}
