package graph

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/solver"
)

func runCut(t *testing.T, e *console.Env, args ...string) error {
	t.Helper()
	parsed, err := kong.Must(&Commands{}).Parse(append([]string{"cut", "-"}, args...))
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Run(e)
}

// denseGraph is one that no reduction shrinks, with terminals 0, 1 and 2.
func denseGraph() io.Reader {
	var text strings.Builder
	rng := rand.New(rand.NewPCG(1, 1))
	for node := 3; node < 60; node++ {
		fmt.Fprintln(&text, node%3, node, 40)
		for other := 3; other < node; other++ {
			fmt.Fprintln(&text, other, node, rng.IntN(3))
		}
	}
	return strings.NewReader(text.String())
}

// interrupter is a standard error that presses Ctrl+C at the first sign of solving.
type interrupter struct {
	bytes.Buffer
	cancel func()
}

func (w *interrupter) Write(text []byte) (int, error) {
	if !bytes.HasPrefix(text, []byte("megabytes")) {
		w.cancel()
	}
	return w.Buffer.Write(text)
}

func TestAStoppedCutKeepsItsResultAndItsFiles(t *testing.T) {
	quiet := console.QuietPeriod
	console.QuietPeriod = 0
	t.Cleanup(func() { console.QuietPeriod = quiet })
	for stopped, limit := range map[string]string{byTimeLimit: "1ns", byInterrupt: "1h"} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		stdout, stderr, want := &bytes.Buffer{}, &interrupter{cancel: cancel}, context.Canceled
		if stopped == byTimeLimit {
			// The pause outlasts a tick of the coarsest clock, so the limit has passed.
			stderr.cancel, want = func() { time.Sleep(100 * time.Millisecond) }, nil
		}
		parts, drawing := filepath.Join(t.TempDir(), "parts.csv"), filepath.Join(t.TempDir(), "graph.svg")
		err := runCut(t, &console.Env{Ctx: ctx, Stdin: denseGraph(), Stdout: stdout, Stderr: stderr},
			"-t", "0,1,2", "--json", "--time-limit", limit, "-o", parts, "--draw", drawing, "--plot", filepath.Join(t.TempDir(), "mass.svg"))
		var r cutReport
		if !errors.Is(err, want) || json.Unmarshal(stdout.Bytes(), &r) != nil {
			t.Fatalf("%s: %v: %s", stopped, err, stderr)
		}
		weight := 0.0
		for _, e := range r.CutEdges {
			weight += e.Weight
		}
		if r.Stopped != stopped || r.Cut != weight || r.Cut == 0 || r.LowerBound > r.Cut || !strings.Contains(stderr.String(), "best cut so far") {
			t.Errorf("%s: stopped by %q with cut %v of %v and bound %v: %s", stopped, r.Stopped, r.Cut, weight, r.LowerBound, stderr)
		}
		table, _ := os.ReadFile(parts)
		if _, err := os.Stat(drawing); err != nil || bytes.Count(table, []byte("\n")) != 61 {
			t.Errorf("%s: %v, and the table is %q", stopped, err, table)
		}
	}
}

// stalled is input that never comes, and a user who tires of waiting.
type stalled struct {
	cancel func()
	over   <-chan struct{}
}

func (s stalled) Read([]byte) (int, error) {
	s.cancel()
	<-s.over
	return 0, io.EOF
}

func TestAnInterruptEndsTheWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e := &console.Env{Ctx: ctx, Stdin: stalled{cancel, t.Context().Done()}, Stdout: io.Discard, Stderr: io.Discard}
	if err := runCut(t, e, "-t", "a,b"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAGapComesWithAdvice(t *testing.T) {
	c := &cutCommand{Method: solver.MethodDefault}
	if got := c.advice(&cutJob{result: &solver.Result{Exhausted: true}}); !strings.Contains(got, "--effort 10,") {
		t.Errorf("got %q", got)
	}
}
