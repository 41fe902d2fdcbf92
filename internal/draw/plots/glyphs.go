package plots

import (
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
)

func isPNG(path string) bool { return strings.EqualFold(filepath.Ext(path), ".png") }

// Illegible returns the names that the figure, saved at path, would show with
// empty boxes, since our font lacks their letters. An SVG file keeps its text,
// for the viewer's fonts.
func (f *Figure) Illegible(path string) (names []string) {
	if !isPNG(path) {
		return nil
	}
	face := font.DefaultCache.Lookup(font.Font{Typeface: plot.DefaultFont.Typeface, Variant: fontVariant}, 1).Face
	lacking := func(r rune) bool {
		glyph, err := face.GlyphIndex(nil, r)
		return err != nil || glyph == 0
	}
	for _, name := range f.names {
		if strings.ContainsFunc(shorten(name), lacking) {
			names = append(names, name)
		}
	}
	return names
}
