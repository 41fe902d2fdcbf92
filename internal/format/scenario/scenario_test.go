package scenario

import (
	"encoding/csv"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/solver"
	"github.com/kerf-cut/kerf/solver/dynamic"
)

const text = `{"terminals": [1, "=c"], "nodes": ["alone"], "duration": 0.5, "mu": 2, "c0": 3, "directed": true,
"edges": [
  {"from": "1", "to": "b", "weight": 1, "drift": 2, "gain": 3, "control": -1},
  {"from": "=c", "to": "b", "weight": -2}]}`

func mustRead(t *testing.T, text string) *Scenario {
	t.Helper()
	s, err := Read(strings.NewReader(text), "s.json", textfile.Encoding{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRead(t *testing.T) {
	s := mustRead(t, "\ufeff"+text)
	want := &Scenario{Names: []string{"alone", "1", "b", "=c"}, Problem: dynamic.Problem{
		Graph:     solver.Graph{Nodes: 4, Directed: true, Edges: []solver.Edge{{From: 1, To: 2, Weight: 1}, {From: 3, To: 2, Weight: -2}}},
		Terminals: []int{1, 3}, Duration: 0.5, Mu: 2, C0: 3, Control: []float64{-1, 0}, Gain: []float64{3, 0}, Drift: []float64{2, 0},
	}}
	if !reflect.DeepEqual(s, want) {
		t.Errorf("got %+v, want %+v", s, want)
	}
}

func TestAMisspeltFieldGetsAWarning(t *testing.T) {
	s := mustRead(t, strings.Replace(text, "control", "contorl", 1))
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], `"contorl"`) || s.Control != nil {
		t.Errorf("warnings %q, control %v", s.Warnings, s.Control)
	}
}

func TestMalformedScenariosGetTheirCause(t *testing.T) {
	for _, c := range [][3]string{
		{text, "", "s.json: the file is empty"},
		{text, "[]", "the scenario must be an object"},
		{text, text + "{}", "line 4: not valid JSON"},
		{`"drift": 2`, `"drift": NaN`, "line 3: not valid JSON"},
		{`"drift": 2`, `"drift": "2"`, `line 3: "edges.drift" must be a finite number`},
		{`"drift": 2`, `"drift": 1e999`, "must be a finite number"},
		{`"duration": 0.5,`, "", `"duration" is missing`},
		{`"mu": 2`, `"mu": 0`, `"mu" is 0`},
		{`, "weight": -2`, "", `edge 2 has no "weight"`},
		{`"from": "1",`, "", `edge 1 needs "from" and "to"`},
		{`[1, "=c"]`, `[1]`, "two or more"},
		{`[1, "=c"]`, `[1, "1"]`, "given twice"},
		{`[1, "=c"]`, `[1, "z"]`, `terminal "z" is on no edge`},
		{`[1, "=c"]`, `[1, true]`, "a string or a number"},
		{"alone", "K\xf6ln", "is not in the encoding"},
	} {
		_, err := Read(strings.NewReader(strings.Replace(text, c[0], c[1], 1)), "s.json", textfile.Encoding{})
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
		}
	}
}

// A damaged scenario is refused, by the reader or by Track, or runs to its end.
func TestDamagedScenarios(t *testing.T) {
	pieces := strings.Fields(`" , : [ ] { } - . 0 1 9 e null true`)
	rng, ran := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		at := rng.IntN(len(text))
		damaged := text[:at] + pieces[rng.IntN(len(pieces))] + text[min(len(text), at+rng.IntN(3)):]
		s, err := Read(strings.NewReader(damaged), "s.json", textfile.Encoding{})
		if err != nil {
			continue
		}
		if r, err := dynamic.Track(t.Context(), s.Problem, dynamic.Options{Instants: 2, Tolerance: 1e-3}); err == nil {
			if ran++; r.Samples[2].T != s.Duration || !(r.Samples[2].Energy >= 0) {
				t.Fatalf("%s ends with %+v", damaged, r.Samples[2])
			}
		}
	}
	if ran < 100 {
		t.Errorf("only %d scenarios ran", ran)
	}
}

func TestTable(t *testing.T) {
	var out strings.Builder
	table := NewTable(&out, mustRead(t, text))
	table.Add(dynamic.Sample{T: 0.25, Cut: 3, Energy: 4}, []float64{1, -2}, []float64{0.5, 0})
	if err := table.Flush(); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	want := [][]string{strings.Fields("t cut energy w(1>b) w(=c>b) u(1>b) u(=c>b)"), strings.Fields("0.25 3 4 1 -2 0.5 0")}
	if err != nil || !reflect.DeepEqual(rows, want) {
		t.Errorf("got %q, %v", rows, err)
	}
}
