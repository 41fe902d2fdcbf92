package dataset

import (
	"cmp"
	"image"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/work/run"
)

// The files of the ranking, in the output's folder.
const (
	ObjectsFile  = "doubt-objects.csv"
	PicturesFile = "doubt-pictures.csv"
)

// Ranking has the objects that Kerf cut, and their pictures, the most doubtful first.
type Ranking struct {
	Objects  []ObjectDoubt
	Pictures []PictureDoubt
}

// ObjectDoubt is an object's place in a Ranking.
type ObjectDoubt struct {
	Entry     int // its picture's place in the data set
	ID, Class int
	Box       image.Rectangle
	Doubt     float64
	Warning   string // of its solve; known only to the export that cut it
}

// PictureDoubt is a picture's place in a Ranking.
type PictureDoubt struct {
	Entry   int
	Doubt   float64 // of its most doubtful object
	Sum     float64 // over its objects
	Objects int
}

func doubtsOf(entry int, p *annotation.Picture, warnings map[int]string) (doubts []ObjectDoubt) {
	for _, o := range p.Objects {
		if o.Doubt > 0 {
			doubts = append(doubts, ObjectDoubt{entry, o.ID, o.Class, o.Box, o.Doubt, warnings[o.ID]})
		}
	}
	return doubts
}

// newRanking takes the objects of each picture.
func newRanking(doubts [][]ObjectDoubt) *Ranking {
	r := &Ranking{Objects: slices.Concat(doubts...)}
	for _, objects := range doubts {
		var p PictureDoubt
		for _, o := range objects {
			p = PictureDoubt{o.Entry, max(p.Doubt, o.Doubt), p.Sum + o.Doubt, len(objects)}
		}
		if p.Objects > 0 {
			r.Pictures = append(r.Pictures, p)
		}
	}
	slices.SortStableFunc(r.Objects, func(a, b ObjectDoubt) int { return cmp.Compare(b.Doubt, a.Doubt) })
	slices.SortStableFunc(r.Pictures, func(a, b PictureDoubt) int { return cmp.Or(cmp.Compare(b.Doubt, a.Doubt), cmp.Compare(b.Sum, a.Sum)) })
	return r
}

func pictureName(d *annotation.DataSet, entry int) string {
	return path.Join(d.Entries[entry].Split, d.Entries[entry].Name)
}

func (r *Ranking) write(d *annotation.DataSet, dir string, out *run.Pass) error {
	n, share := strconv.Itoa, func(v float64) string { return strconv.FormatFloat(v, 'f', 4, 64) }
	objects := [][]string{{"rank", "doubt", "picture", "id", "class", "x0", "y0", "x1", "y1", "warning"}}
	for i, o := range r.Objects {
		objects = append(objects, []string{
			n(i + 1), share(o.Doubt), textfile.Cell(pictureName(d, o.Entry)), n(o.ID), textfile.Cell(d.Classes.Get(o.Class).Name),
			n(o.Box.Min.X), n(o.Box.Min.Y), n(o.Box.Max.X), n(o.Box.Max.Y), o.Warning,
		})
	}
	pictures := [][]string{{"rank", "doubt", "picture", "objects", "sum"}}
	for i, p := range r.Pictures {
		pictures = append(pictures, []string{n(i + 1), share(p.Doubt), textfile.Cell(pictureName(d, p.Entry)), n(p.Objects), share(p.Sum)})
	}
	for name, rows := range map[string][][]string{ObjectsFile: objects, PicturesFile: pictures} {
		if _, err := out.Put(filepath.Join(dir, name), textfile.CSV(rows), name); err != nil {
			return err
		}
	}
	return nil
}
