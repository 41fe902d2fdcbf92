package easel

import "math"

// The brush's diameter, in picture pixels.
const (
	MinDiameter = 1
	MaxDiameter = 1024
)

// ToolOptions say what a drag on the easel does.
type ToolOptions struct {
	Tool     Tool
	Class    int     // of the next new object
	Against  bool    // marks take pixels away, as with the right button
	Diameter float64 // in picture pixels
}

func (h *ToolOptions) SetDiameter(d float64) {
	h.Diameter = min(max(math.Round(d), MinDiameter), MaxDiameter)
}

// GrowBrush changes the diameter by a quarter, and by one pixel at least.
func (h *ToolOptions) GrowBrush(sign float64) {
	d := h.Diameter
	h.SetDiameter(d + sign*max(1, math.Abs(d*math.Pow(1.25, sign)-d)))
}
