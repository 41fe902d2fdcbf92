package graph

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/testenv"
)

// runJSON runs a command with --json and decodes what it prints.
func runJSON[T any](t *testing.T, args ...string) (report T) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	parsed, err := kong.Must(&Commands{}).Parse(append(args, "--json"))
	if err == nil {
		err = parsed.Run(&console.Env{Ctx: t.Context(), Stdout: &stdout, Stderr: &stderr})
	}
	if err != nil {
		t.Fatalf("%v: %v: %s", args, err, &stderr)
	}
	if err := json.Unmarshal(stdout.Bytes(), &report); err != nil {
		t.Fatal(err)
	}
	return report
}

func TestCutFindsAndProvesKnownOptima(t *testing.T) {
	for _, c := range [][2]string{{"worked", "default"}, {"worked", "anneal"}, {"multiway", "default"}} {
		dir := testenv.Data(t, "graphs", c[0])
		index, err := os.ReadFile(filepath.Join(dir, "index.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range slices.Collect(strings.Lines(string(index)))[1:] {
			row := strings.Fields(line)
			r := runJSON[cutReport](t, "cut", filepath.Join(dir, row[0]), "--terminals", row[1], "--method", c[1])
			if optimum, _ := strconv.ParseFloat(row[2], 64); r.Cut != optimum || !r.Optimal {
				t.Errorf("%s by %s: cut %v, bound %v, optimum %v", row[0], c[1], r.Cut, r.LowerBound, optimum)
			}
			if row[0] == "tie.txt" && (len(r.Ties) != 1 || !slices.Equal(r.Ties["3"], []float64{0, 0.5, 0.5, 0})) {
				t.Errorf("ties by %s: %v", c[1], r.Ties)
			}
		}
	}
}

func TestTrackMatchesTheReferenceRuns(t *testing.T) {
	for file, want := range map[string]struct{ second, exhausted, energy float64 }{
		"four-nodes.json": {0.0633, 0, 60.43},
		"runs-out.json":   {0.0558, 0.0045, 40.89},
	} {
		r, exhausted := runJSON[trackReport](t, "track", testenv.Data(t, "graphs", "dynamic", file)), 0.0
		if r.ExhaustedAt != nil {
			exhausted = *r.ExhaustedAt
		}
		if len(r.Switches) != 3 || math.Abs(r.Switches[1].T-0.0304) > 1e-4 || math.Abs(r.Switches[2].T-want.second) > 1e-4 ||
			math.Abs(exhausted-want.exhausted) > 1e-4 || math.Abs(r.Samples[100].Energy-want.energy) > 0.01 {
			t.Errorf("%s: switches %v, exhausted at %v, end %v", file, r.Switches, exhausted, r.Samples[100])
		}
	}
}
