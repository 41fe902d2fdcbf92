//go:build linux && amd64

package tensor

import (
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestPeerQEMURunsTheNEONLoops(t *testing.T) {
	t.Setenv("GOARCH", "arm64")
	t.Setenv("CGO_ENABLED", "0")
	out := testenv.Run(t, "go", "test", "-v", "-exec", "qemu-aarch64", ".")
	if !strings.Contains(out, "PASS: TestAVX2AndNEONGiveTheSameBits") {
		t.Errorf("the vector loops did not run:\n%s", out)
	}
}
