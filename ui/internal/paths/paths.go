// Package paths has the questions about a path that several parts of the window ask.
package paths

import (
	"os"
	"path/filepath"
	"strings"
)

func IsDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func WithoutExt(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
