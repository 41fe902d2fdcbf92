package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"

	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/segment"
)

// A trial is one row of a cases.tsv: name, image, truth, box and scribbles.
type trial struct {
	img              *image.NRGBA
	picture          *segment.Picture
	model            *segment.Model
	truth, scribbles *image.Gray      // there may be no scribbles
	box              *image.Rectangle // only where there is one object
}

// A protocol solves a trial and notes its figures.
type protocol func(t trial, note func(figure string, value float64)) error

type average struct{ sum, count float64 }

func (a average) mean() float64 { return a.sum / a.count }

// A figure is averaged apart over the photos that alternate in name order.
type figure struct {
	name   string
	halves [2]average
}

func (f figure) mean() float64 {
	return (f.halves[0].sum + f.halves[1].sum) / (f.halves[0].count + f.halves[1].count)
}

type figures []figure

// note adds a value from the nth photo.
func (all *figures) note(name string, n int, value float64) {
	i := slices.IndexFunc(*all, func(f figure) bool { return f.name == name })
	if i < 0 {
		i, *all = len(*all), append(*all, figure{name: name})
	}
	half := &(*all)[i].halves[n%2]
	half.sum, half.count = half.sum+value, half.count+1
}

func measurePhotos(dir string, model *segment.Model, protocols ...protocol) (all figures, err error) {
	list := filepath.Join(dir, "cases.tsv")
	rows, err := readRows(list)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list, err)
	}
	var photos []string
	for _, row := range rows {
		photos = append(photos, row[1])
	}
	slices.Sort(photos)
	photos = slices.Compact(photos)

	for _, row := range rows {
		note := func(name string, value float64) { all.note(name, slices.Index(photos, row[1]), value) }
		t, err := loadTrial(dir, row)
		t.model = model
		for _, p := range protocols {
			if err == nil {
				err = p(t, note)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", list, row[0], err)
		}
	}
	return all, nil
}

func readRows(list string) ([][]string, error) {
	f, err := os.Open(list)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r := csv.NewReader(f)
	r.Comma, r.FieldsPerRecord = '\t', 5
	rows, err := r.ReadAll()
	if err == nil && len(rows) < 2 {
		err = errors.New("no cases")
	}
	if err != nil {
		return nil, err
	}
	return rows[1:], nil
}

func loadTrial(dir string, row []string) (t trial, err error) {
	img, err := imagefile.Load(filepath.Join(dir, row[1]))
	if err != nil {
		return t, err
	}
	truth, err := format.Load(filepath.Join(dir, row[2]), format.ReadOptions{Size: img.Rect.Size()})
	if err != nil {
		return t, err
	}
	t.img, t.picture, t.truth = img, segment.NewPicture(img), truth.Mask
	if row[3] != "" {
		b := new(image.Rectangle)
		if _, err := fmt.Sscanf(row[3], "%d,%d,%d,%d", &b.Min.X, &b.Min.Y, &b.Max.X, &b.Max.Y); err != nil {
			return t, fmt.Errorf("box %q: %w", row[3], err)
		}
		t.box = b
	}
	if row[4] != "" {
		t.scribbles, _, err = format.LoadScribbles(filepath.Join(dir, row[4]), img.Rect.Size())
	}
	return t, err
}
