package files

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxStem leaves room for a number and an ending in a name of 255 bytes.
const maxStem = 200

var windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)

// PlainName makes any text the name of a file in one folder, valid on any system.
func PlainName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), maxStem)], ""), ". ")
	if name == "" || windowsDevice.MatchString(name) {
		return "_" + name
	}
	return name
}

// Fold makes names equal that are one file on macOS or Windows.
func Fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// Digits returns how many digits a text begins with.
func Digits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// Natural orders names as people do: runs of digits by their value, so that 2
// comes before 10, and letters without regard to case.
func Natural(a, b string) int {
	x, y := Fold(a), Fold(b)
	for x != "" && y != "" {
		m, n := Digits(x), Digits(y)
		if m == 0 || n == 0 {
			m, n = 1, 1
			if x[0] != y[0] {
				return cmp.Compare(x[0], y[0])
			}
		} else if u, v := strings.TrimLeft(x[:m], "0"), strings.TrimLeft(y[:n], "0"); u != v {
			return cmp.Or(cmp.Compare(len(u), len(v)), cmp.Compare(u, v))
		}
		x, y = x[m:], y[n:]
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}
