package coco

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

// find passes over the other tasks' files of a COCO download, if it has instances.
func find(l *codec.Listing) []string {
	found := l.JSON(codec.AnnotationsKey)
	isOther := func(path string) bool { return !strings.HasPrefix(filepath.Base(path), "instances_") }
	if instances := slices.DeleteFunc(slices.Clone(found), isOther); len(instances) > 0 {
		return instances
	}
	return found
}

func load(path string, encoding textfile.Encoding) (*file, []byte, error) {
	text, err := codec.ReadJSON(path, encoding)
	if err != nil {
		return nil, nil, codec.Named(path, err)
	}
	f, err := parse(text)
	if err == nil && len(f.images) == 0 {
		err = errNoImages
	}
	return f, text, codec.Named(path, err)
}

func open(ctx context.Context, l *codec.Listing, found []string) (*annotation.DataSet, error) {
	d := &annotation.DataSet{Format: name, Source: found[0], Inputs: found}
	var minScore *float64
	var parts []part
	for _, path := range found {
		f, text, err := load(path, l.Encoding)
		if err != nil {
			return nil, err
		}
		if d.Text = text; f.results {
			minScore = cmp.Or(l.MinScore, new(codec.DefaultMinScore))
			d.ReadOnly = "it is a model's results"
		}
		p := part{file: f, split: codec.SplitOf(l.Name(path))}
		if p.root, p.paths, err = locate(ctx, f, path, l.Images); err != nil {
			return nil, err
		}
		parts = append(parts, p)
	}
	whole := parts[0]
	if len(parts) > 1 {
		d.Source, d.ReadOnly = l.Path, "it is in several COCO files"
		var err error
		if whole, d.Warnings, err = merge(parts); err != nil {
			return nil, codec.Named(l.Path, err)
		}
	}
	f := whole.file
	if d.Root, d.Classes = whole.root, slices.Clone(f.classes); len(parts) > 1 || f.top.Get("images") == nil {
		d.Text = f.text()
	}
	orphans := len(f.annotations)
	for i := range f.images {
		img := &f.images[i]
		orphans -= len(img.annotations)
		e := annotation.Entry{
			Name: filepath.ToSlash(img.name()), Path: whole.paths[i], Place: i + 1,
			Extra: img.HasOther("id", "file_name", "width", "height", "split"),
		}
		split, rest := codec.CutSplit(e.Name)
		if e.Split = cmp.Or(img.Word(splitKey), img.Word("split"), split); e.Split == split {
			e.Name = rest
		}
		e.Read = func() (p *annotation.Picture, err error) {
			size, err := f.size(img)
			if err == nil && size == (image.Point{}) {
				if size, err = codec.PictureSize(&e); err != nil {
					return nil, err
				}
			}
			// Some tools give a phone photo its size from before the EXIF turn, and draw on it upright.
			if turned := image.Pt(size.Y, size.X); f.reachesPast(img, size) && !f.reachesPast(img, turned) {
				if upright, _ := codec.PictureSize(&e); upright == turned {
					size = turned
				}
			}
			if err == nil {
				p, err = f.objects(img, size, minScore)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: image %s: %w", d.Source, img.name(), err)
			}
			return p, nil
		}
		d.Entries = append(d.Entries, e)
	}
	if orphans > 0 {
		d.Warnings = append(d.Warnings, annotation.Loss{What: "annotations of images that the file does not list, which only COCO keeps", Count: orphans}.String())
	}
	return d, nil
}
