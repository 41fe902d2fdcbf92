package plots

import (
	"encoding/xml"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/kerf-cut/kerf/solver"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// checkFigure requires the texts in the figure's SVG, and the colours in its PNG.
func checkFigure(t *testing.T, f *Figure, texts []string, colors ...color.Color) {
	t.Helper()
	base := filepath.Join(t.TempDir(), "figure")
	must(t, f.Save(base+".svg"))
	must(t, f.Save(base+".PNG"))

	data, err := os.ReadFile(base + ".svg")
	must(t, err)
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	must(t, xml.Unmarshal(data, &svg))
	for _, text := range texts {
		if !slices.Contains(svg.Texts, text) {
			t.Errorf("no %q among %q", text, svg.Texts)
		}
	}

	file, err := os.Open(base + ".PNG")
	must(t, err)
	defer file.Close()
	picture, err := png.Decode(file)
	must(t, err)
	for y := range picture.Bounds().Dy() {
		for x := 0; x < picture.Bounds().Dx() && len(colors) > 0; x++ {
			pixel := color.NRGBAModel.Convert(picture.At(x, y))
			colors = slices.DeleteFunc(colors, func(c color.Color) bool { return c == pixel })
		}
	}
	if len(colors) > 0 {
		t.Errorf("nothing is drawn in %v", colors)
	}
}

func TestFiguresOfACut(t *testing.T) {
	names := []string{"<a&b>", `$\x`, "c"}
	for _, g := range []*solver.Graph{
		{Nodes: 2},
		{Nodes: 3, Edges: []solver.Edge{{From: 0, To: 2, Weight: 2e-9}, {From: 2, To: 1, Weight: 1e-9}, {From: 2, To: 2}}},
	} {
		var stages []solver.Stage
		r, err := solver.Cut(t.Context(), g, []int{0, 1}, solver.Options{Observe: func(s solver.Stage) { stages = append(stages, s) }})
		must(t, err)
		checkFigure(t, Mass(stages, r.Transitions, names[:2]), names[:2], Color(0), Color(1))
		f, err := Partition(t.Context(), g, [][]int{{0}, {1}}, r, func(node int) string { return names[node] })
		must(t, err)
		checkFigure(t, f, names[:g.Nodes], Color(0), Color(1))
	}
}

func TestFigureOfARun(t *testing.T) {
	p := dynamic.Problem{Graph: solver.Graph{Nodes: 11}, Terminals: []int{0, 10}, Duration: 1}
	drift := make([]float64, 10)
	for e := range drift {
		p.Graph.Edges = append(p.Graph.Edges, solver.Edge{From: e, To: e + 1, Weight: float64(10 - e)})
	}
	drift[9] = 2
	p.Dynamics = dynamic.Linear(drift, slices.Repeat([]float64{1}, 10))
	var trace Trace
	var err error
	trace.Result, err = dynamic.Track(t.Context(), p, dynamic.Options{Observe: trace.Observe})
	must(t, err)
	// Edge 9 is the only one with a control.
	checkFigure(t, Tracking(&trace, &trace, func(e int) string { return "edge " + strconv.Itoa(e) }),
		[]string{"Controlled (8 of 10 edges shown)", "edge 9", "switch", "exhausted"}, Color(7))
}

func TestLayoutUnfoldsAGrid(t *testing.T) {
	const side = 20
	g := &solver.Graph{Nodes: side * side}
	for v := side; v < g.Nodes; v++ {
		turned := v%side*side + v/side
		g.Edges = append(g.Edges, solver.Edge{From: v, To: v - side}, solver.Edge{From: turned, To: turned - 1})
	}
	at, err := layout(t.Context(), g)
	must(t, err)
	for _, corners := range [][2]int{{0, side*side - 1}, {side - 1, side * (side - 1)}} {
		if d := r2.Norm(r2.Sub(at[corners[0]], at[corners[1]])); d < 1.4*(side-1) {
			t.Errorf("opposite corners are %v apart", d)
		}
	}
}
