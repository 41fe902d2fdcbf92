// Package testenv gives tests what lies outside the repository: the evaluation
// data, and peers, which are other people's programs.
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

// NeedPeers skips the test unless KERF_PEERS is set, as by `make peers`. A peer
// that is missing then is a failure.
func NeedPeers(t testing.TB) {
	t.Helper()
	if !strings.HasPrefix(t.Name(), "TestPeer") {
		t.Fatal("make peers runs only the tests named TestPeer…")
	}
	if os.Getenv("KERF_PEERS") == "" {
		t.Skip("make peers runs this test")
	}
}

// Run runs a peer and returns its standard output.
func Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	NeedPeers(t)
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, &stderr)
	}
	return string(out)
}

// Interpreter returns KERF_PYTHON, the Python that has the packages of
// packaging/peers.txt.
func Interpreter(t testing.TB) string {
	t.Helper()
	NeedPeers(t)
	python := os.Getenv("KERF_PYTHON")
	if python == "" {
		t.Fatal("KERF_PYTHON is not set: run make peers")
	}
	return python
}

// Python runs a script that needs the given modules (separated by commas) and
// returns its standard output. It tries KERF_PYTHON, which has the peers from
// PyPI, and then the system's interpreter, which has the distribution's.
func Python(t testing.TB, modules, script string, args ...string) string {
	t.Helper()
	NeedPeers(t)
	for _, python := range []string{os.Getenv("KERF_PYTHON"), "/usr/bin/python3", "python3"} {
		// -I keeps a folder beside the test from shadowing a module of its name.
		if python != "" && exec.CommandContext(t.Context(), python, "-I", "-c", "import "+modules).Run() == nil {
			return Run(t, python, append([]string{"-I", "-c", script}, args...)...)
		}
	}
	t.Fatalf("no Python has %s", modules)
	return ""
}
