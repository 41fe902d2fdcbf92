package batch

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// TestKilledRunLosesNothing runs itself as a child, and kills that three times.
func TestKilledRunLosesNothing(t *testing.T) {
	const jobs, childFolder = 40, "KERF_TEST_BATCH_FOLDER"
	if dir := os.Getenv(childFolder); dir != "" {
		t.Chdir(dir)
		o := defaults()
		o.Workers.Progress = func(done, _ int) { fmt.Println(done) }
		_, _, err := Run(t.Context(), rowsFor(t, slices.Repeat([]string{"a.png"}, jobs)...), o)
		must(t, err)
		return
	}

	self, err := os.Executable()
	must(t, err)
	dir := t.TempDir()
	t.Chdir(dir)
	draw(t, "a.png", 40)
	checkOutputs := func() int {
		outputs, _ := filepath.Glob("out/*.png")
		for _, path := range outputs {
			expectMask(t, path, "", 40)
		}
		return len(outputs)
	}
	for _, after := range []int{3, 10, 17} {
		child := exec.Command(self, "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), childFolder+"="+dir)
		progress, err := child.StdoutPipe()
		must(t, err, child.Start())
		for lines := bufio.NewScanner(progress); lines.Scan() && lines.Text() != fmt.Sprint(after); {
		}
		_ = child.Process.Kill() // on a busy machine it may have ended already
		_ = child.Wait()
		if n := checkOutputs(); n < after {
			t.Fatalf("%d jobs were reported done, and there are %d masks", after, n)
		}
	}

	must(t, os.WriteFile("out/.kerf-halfwritten.tmp", nil, 0o666))
	results, _, err := Run(t.Context(), rowsFor(t, slices.Repeat([]string{"a.png"}, jobs)...), defaults())
	must(t, err)
	count := map[Status]int{}
	for _, r := range results {
		count[r.Status]++
	}
	left, _ := os.ReadDir("out")
	if count[Skipped] < 17 || count[Skipped]+count[Done] != jobs || checkOutputs() != jobs || len(left) != jobs+1 {
		t.Errorf("the last run had %v, and left %v", count, left)
	}
}
