package version

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

func TestPackagingAgrees(t *testing.T) {
	for _, c := range []struct{ file, line string }{
		{"FyneApp.toml", `Version = "` + String + `"`},
		{"FyneApp.toml", `ID = "` + AppID + `"`},
		{"packaging/install.sh", "id=" + AppID},
		{"packaging/kerf.desktop", "Icon=" + AppID},
		{"packaging/kerf-mime.xml", `<icon name="` + AppID + `"/>`},
	} {
		text, err := os.ReadFile(filepath.Join("../..", c.file))
		if err != nil || !strings.Contains(string(text), c.line) {
			t.Errorf("%s lacks %s (%v)", c.file, c.line, err)
		}
	}
}

func TestPeerValidatesTheMenuEntry(t *testing.T) {
	if complaints := testenv.Run(t, "desktop-file-validate", "../../packaging/kerf.desktop"); complaints != "" {
		t.Error(complaints)
	}
}
