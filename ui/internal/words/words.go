// Package words is how the window words figures, errors and the answers to its
// questions. It needs no Fyne.
package words

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

var english = message.NewPrinter(language.English)

// Count writes n with a unit, as in "12,345 nodes".
func Count(n int, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return english.Sprintf("%d %s", n, unit)
}

// Number writes n as in "12,345".
func Number(n int) string { return english.Sprintf("%d", n) }

func Duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%d ms", max(d.Milliseconds(), 1))
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// Sentence words an error for a user, who has no use for a system call's name.
func Sentence(err error) string {
	s := err.Error()
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		s = strings.Replace(s, e.Op+" "+e.Path, e.Path, 1)
	}
	return AsSentence(s)
}

// AsSentence ends s with a full stop, and capitalises it unless it begins with a file's name.
func AsSentence(s string) string {
	r := []rune(s)
	if first, _, _ := strings.Cut(string(r), " "); len(r) > 0 && !strings.ContainsAny(first, `./\:`) {
		r[0] = unicode.ToUpper(r[0])
	}
	return strings.TrimSuffix(string(r), ".") + "."
}

// Shortened cuts the middle out of s if it has more than limit characters.
func Shortened(s string, limit int) string {
	r := []rune(s)
	if len(r) <= limit {
		return s
	}
	return string(r[:limit/3]) + "…" + string(r[len(r)-(limit-limit/3-1):])
}

// ShortDir returns a folder's path as it fits into a dialog or a menu.
func ShortDir(dir string) string {
	if home, err := os.UserHomeDir(); err == nil {
		if rest, err := filepath.Rel(home, dir); err == nil && filepath.IsLocal(rest) {
			dir = filepath.Join("Home", rest)
		}
	}
	return Shortened(dir, 36)
}
