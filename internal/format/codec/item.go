package codec

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
)

// NewItem is annotation.NewItem for a file in which Kerf may have stored labels.
// own gives an object's label among those, or 0. The others get the lowest that
// are free, and those with no pixels come last.
func NewItem(p *annotation.Picture, classes annotation.Classes, stored label.Set, own func(*annotation.Object) int) *annotation.Item {
	taken := map[int]bool{}
	for _, l := range stored {
		taken[int(l.ID)] = true
	}
	next := 1
	for i := range p.Objects {
		o := &p.Objects[i]
		for o.Label = own(o); o.Label == 0 && !o.Mask.Empty(); next++ {
			if !taken[next] {
				o.Label = next
			}
		}
	}
	item := annotation.NewItem(p, classes)
	item.Labels = slices.Concat(stored, slices.DeleteFunc(item.Labels, func(l label.Label) bool { return taken[int(l.ID)] }))
	return item
}

// OtherPicture warns that a file names one picture, and was asked for another.
func OtherPicture(named, wanted string) string {
	return fmt.Sprintf("the annotations are for the picture %q, not %q", named, filepath.Base(wanted))
}

// The keys of an object's scores in the JSON formats.
const (
	scoreKey = "score"
	doubtKey = "kerf_doubt"
)

func readNumber(fields jsonfile.Fields, key string) *float64 {
	var v jsonfile.Coordinate
	if fields.Get(key) == nil || jsonfile.Read(fields, key, &v) != nil {
		return nil
	}
	return new(float64(v))
}

// ReadScore returns the score of an annotation or shape, or nil.
func ReadScore(fields jsonfile.Fields) *float64 { return readNumber(fields, scoreKey) }

// ReadDoubt returns the doubt of an annotation or shape, or 0.
func ReadDoubt(fields jsonfile.Fields) float64 {
	if v := readNumber(fields, doubtKey); v != nil {
		return min(max(*v, 0), 1)
	}
	return 0
}

// WriteScores gives an annotation or shape the object's score and doubt.
func WriteScores(fields *jsonfile.Fields, o *annotation.Object) {
	if old := ReadScore(*fields); o.Score != nil && (old == nil || *old != *o.Score) {
		fields.Set(scoreKey, jsonfile.Value(*o.Score))
	}
	if o.Doubt > 0 {
		fields.Set(doubtKey, jsonfile.Value(math.Round(o.Doubt*1e6)/1e6))
	} else {
		fields.Set(doubtKey, nil)
	}
}
