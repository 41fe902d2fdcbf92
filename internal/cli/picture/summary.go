package picture

import (
	"time"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
)

// segmentSummary is what segment --json prints.
type segmentSummary struct {
	Image   string         `json:"image"`
	Output  string         `json:"output"`
	Format  format.Format  `json:"format"`
	Width   int            `json:"width"`
	Height  int            `json:"height"`
	Labels  []labelSummary `json:"labels"`
	Nodes   int            `json:"nodes"`
	Stages  []stageSummary `json:"stages"`
	Seconds float64        `json:"seconds"` // reading and solving
}

type labelSummary struct {
	ID    uint8  `json:"id"`
	Name  string `json:"name"`
	Color string `json:"color"`
	Area  int    `json:"area"`
}

type stageSummary struct {
	Beta        float64 `json:"beta"`
	FreeEnergy  float64 `json:"free_energy"`
	ExpectedCut float64 `json:"expected_cut"`
	Entropy     float64 `json:"entropy"`
	Transition  bool    `json:"transition"`
}

func summarise(item annotation.Item, output outputFlags, elapsed time.Duration) segmentSummary {
	s := segmentSummary{
		Image: item.PicturePath, Output: output.Out, Format: output.Format,
		Width: item.Mask.Rect.Dx(), Height: item.Mask.Rect.Dy(),
		Nodes: item.Result.Nodes, Stages: []stageSummary{}, Seconds: elapsed.Seconds(),
	}
	for id, area := range annotation.Areas(item.Mask) {
		if area > 0 {
			l := item.Labels.Get(uint8(id))
			s.Labels = append(s.Labels, labelSummary{l.ID, l.Name, label.Hex(l.Color), area})
		}
	}
	for _, stage := range item.Stages {
		s.Stages = append(s.Stages, stageSummary{stage.Beta, stage.FreeEnergy, stage.ExpectedCut, stage.Entropy, stage.Transition})
	}
	return s
}
