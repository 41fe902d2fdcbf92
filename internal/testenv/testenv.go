// Package testenv gives tests what lies outside the repository: the evaluation
// data and other people's programs. A test is skipped where they are missing.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Data returns the path of a file or folder under KERF_DATA.
func Data(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("KERF_DATA")
	if root == "" {
		t.Skip("KERF_DATA is not set")
	}
	return filepath.Join(root, filepath.Join(parts...))
}

// Run runs a program and returns its standard output.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, &stderr)
	}
	return string(out)
}

// Python runs a script that needs the given modules (separated by commas) and
// returns its standard output. It tries the system's interpreter too, since
// only that one sees the distribution's packages.
func Python(t testing.TB, modules, script string, args ...string) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+modules).Run() == nil {
			return Run(t, python, append([]string{"-c", script}, args...)...)
		}
	}
	t.Skipf("no Python has %s", modules)
	return ""
}
