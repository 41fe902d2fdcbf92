package codec

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
)

// The names that labelme's scripts give a meaning.
const (
	BackgroundName = "_background_"
	IgnoreName     = "__ignore__"
)

// ListName is the usual name of a list of classes, a line for each from 0.
const ListName = "classes.txt"

// ReadLines returns the lines of a text file, whatever ends them, without the
// space around them or the empty ones at the end.
func ReadLines(path string, encoding textfile.Encoding) ([]string, error) {
	text, err := ReadText(path, encoding)
	if err != nil {
		return nil, Named(path, err)
	}
	return Lines(text), nil
}

// Lines is ReadLines for text in memory.
func Lines(text []byte) []string {
	lines := strings.Split(Plain(text), "\n")
	for i, line := range lines {
		lines[i] = TrimName(line)
	}
	for len(lines) > 0 && lines[len(lines)-1] == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\x1a", "")

// Plain returns text with Unix line ends.
func Plain(text []byte) string { return lineEnds.Replace(string(text)) }

// TrimName removes the space around a class's name, and the invisible characters that come with pasted text.
func TrimName(name string) string {
	return strings.TrimFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// Near returns the first file with one of the names in dir, or in up to levels
// folders above it, or "".
func Near(dir string, levels int, names ...string) string {
	for range levels + 1 {
		for _, name := range names {
			if path := filepath.Join(dir, name); IsFile(path) {
				return path
			}
		}
		dir = filepath.Join(dir, "..")
	}
	return ""
}

// ReadClassList reads a name from each line, but for labelme's two special ones.
// An empty line keeps its number, with a warning.
func ReadClassList(path string, encoding textfile.Encoding) (names, warnings []string, err error) {
	names, err = ReadLines(path, encoding)
	if at := slices.Index(names, ""); at >= 0 {
		warnings = []string{fmt.Sprintf("%s: line %d is empty, and counts as a class: delete it if it is none", path, at+1)}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == IgnoreName || name == BackgroundName }), warnings, err
}

// Numbered returns a class table with the IDs 1, 2 and so on. A class with no
// name is called by its number in the file, where the first has the number first.
func Numbered(names []string, first int) annotation.Classes {
	var classes annotation.Classes
	for i, name := range names {
		if name = TrimName(name); name == "" {
			name = fmt.Sprintf("class %d", first+i)
		}
		classes.Append(i+1, name)
	}
	return classes
}

// ClassList returns the text of a list with some lines, and then a line for each class.
func ClassList(classes annotation.Classes, head ...string) []byte {
	var text []byte
	for _, line := range head {
		text = append(text, line+"\n"...)
	}
	for _, c := range classes {
		text = append(text, strings.ReplaceAll(lineEnds.Replace(c.Name), "\n", " ")+"\n"...)
	}
	return text
}
