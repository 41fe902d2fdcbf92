package format

import (
	"path/filepath"
	"slices"
	"strings"
)

// List is some of the formats, for a menu or a sentence.
type List []Format

// All lists every format that one picture's mask is written in, Default first.
func All() (all List) {
	for _, c := range table {
		if c.Write != nil {
			all = append(all, Format(c.Name))
		}
	}
	return all
}

// Having lists the formats that have any of the traits.
func Having(traits Trait) List {
	return slices.DeleteFunc(All(), func(f Format) bool { return !f.Has(traits) })
}

// AnnotationFiles lists the formats that are read from files other than pictures,
// in the order in which they are tried.
func AnnotationFiles() List {
	list := slices.DeleteFunc(All(), func(f Format) bool { return f.codec().Read == nil || f.codec().Title == "" || f == Default })
	slices.Reverse(list)
	return list
}

// HasAnnotationName reports whether path ends as one of the AnnotationFiles does.
func HasAnnotationName(path string) bool {
	return slices.ContainsFunc(AnnotationFiles(), func(f Format) bool { return strings.EqualFold(filepath.Ext(path), f.Ext()) })
}

// Names gives the names as in "a, b and c", with last as the word before the last.
// If that is "", there are only commas.
func (l List) Names(last string) string {
	return l.Join(func(f Format) string { return string(f) }, last)
}

// Titles is like Names, but gives the titles.
func (l List) Titles(last string) string { return l.Join(Format.Title, last) }

// Join is like Names, but with any words for each format.
func (l List) Join(words func(Format) string, last string) string {
	var text strings.Builder
	for i, f := range l {
		if i > 0 && i == len(l)-1 && last != "" {
			text.WriteString(" " + last + " ")
		} else if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(words(f))
	}
	return text.String()
}

// Kind returns the title with the syntax, if that is JSON, as in "COCO JSON".
func (f Format) Kind() string {
	if f.isJSON() {
		return f.Title() + " JSON"
	}
	return f.Title()
}

func (f Format) isJSON() bool { return f.codec().JSONKey != "" }
