package graph

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/cli/console"
)

// interruptOnRows returns a context that ends once a file in dir holds something.
func interruptOnRows(t *testing.T, dir string) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			entries, _ := os.ReadDir(dir)
			for _, entry := range entries {
				if info, err := entry.Info(); err == nil && info.Size() > 0 {
					return
				}
			}
			time.Sleep(time.Millisecond)
		}
	}()
	return ctx
}

func TestAnInterruptedTrackKeepsItsRows(t *testing.T) {
	const path = `{"terminals": ["a", "c"], "duration": 1, "edges": [
		{"from": "a", "to": "b", "weight": 1, "drift": 1, "gain": 1}, {"from": "b", "to": "c", "weight": 2}]}`
	dir := t.TempDir()
	c := trackCommand{Scenario: "-", Instants: 1_000_000, JSON: true, CSV: filepath.Join(dir, "run.csv"), Plot: filepath.Join(dir, "run.svg")}
	var stdout, stderr bytes.Buffer
	err := c.Run(&console.Env{Ctx: interruptOnRows(t, dir), Stdin: strings.NewReader(path), Stdout: &stdout, Stderr: &stderr})
	var report trackReport
	if !errors.Is(err, context.Canceled) || json.Unmarshal(stdout.Bytes(), &report) != nil || report.Stopped != byInterrupt {
		t.Fatalf("error %v, output %.200q", err, &stdout)
	}
	table, _ := os.ReadFile(c.CSV)
	if rows := bytes.Count(table, []byte("\n")) - 1; rows != len(report.Samples) || rows < 2 || rows > c.Instants {
		t.Errorf("%d rows for %d samples", rows, len(report.Samples))
	}
	if plot, _ := os.ReadFile(c.Plot); !bytes.Contains(plot, []byte("Controlled")) || !strings.Contains(stderr.String(), "lacks the uncontrolled run") {
		t.Errorf("a plot of %d bytes, and the warnings %q", len(plot), &stderr)
	}
}
