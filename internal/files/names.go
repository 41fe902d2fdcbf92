package files

import (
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
