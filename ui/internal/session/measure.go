package session

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/measure"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
)

// Measure gives show the table of the picture's objects, or of all that are done in a sequence.
func (x *Exchange) Measure(show func(*measure.Table)) {
	finish, picture, file, q := x.s.finisher(), x.s.Picture, x.s.Source.file(), x.s.Sequence()
	var table *measure.Table
	t := &task{doing: "Measuring", failure: "The objects were not measured", done: func() { show(table) }}
	t.run = func(ctx context.Context) error {
		p, err := finish(ctx)
		if err != nil {
			return err
		}
		j := measure.Job{Series: imagefile.Line(1)[0], Classes: p.Classes, Scale: picture.Scale, Progress: x.s.tasks.counter(t)}
		if q != nil {
			table, err = measureFrames(ctx, j, p, q.Frames)
			return err
		}
		j.Masks = func(int) (*annotation.Picture, error) { return p.Annotations(nil), nil }
		j.Samples = func(int) (*raster.Raster, error) { return picture.samples(file) }
		table, err = j.Run(ctx)
		return err
	}
	x.s.tasks.add(t)
}

// samples reads them again from the picture's file, unless that is "".
func (p Picture) samples(file string) (*raster.Raster, error) {
	if file == "" || p.page == 0 {
		return raster.Of(p.pixels), nil
	}
	stack, err := imagefile.OpenStack(file)
	if err != nil {
		return nil, err
	}
	defer stack.Close()
	return stack.Samples(p.page - 1)
}

func measureFrames(ctx context.Context, j measure.Job, p *project.Project, s *frames.Sequence) (*measure.Table, error) {
	done, current := live.Export(p), map[int]bool{}
	if len(s.Layout()) > 1 {
		return nil, errors.New("the file has several series: choose one in the View menu")
	} else if j.Series = s.Layout()[0]; s.Kind == frames.Folder {
		j.Series = imagefile.Series{Times: s.Len(), Depths: 1}
	}
	for _, frame := range done.Frames {
		current[frame] = true
	}
	j.Samples = func(frame int) (*raster.Raster, error) { return s.Samples(ctx, frame) }
	j.Masks = func(frame int) (*annotation.Picture, error) {
		if !current[frame] {
			return &annotation.Picture{}, nil
		}
		return done.Picture(frame)
	}
	table, err := j.Run(ctx)
	if err == nil && len(current) < s.Len() {
		table.Warnings = append(table.Warnings, fmt.Sprintf("only the %d of %d frames that are done count", len(current), s.Len()))
	}
	return table, err
}

// AskExportTable asks where to write a table.
func (x *Exchange) AskExportTable(table *measure.Table) {
	x.s.links.Asker.AskPath("Export the measurements as CSV", x.ExportDir(), x.s.Source.Stem()+"-measurements", ".csv", func(path string) {
		name := filepath.Base(path)
		x.s.tasks.add(&task{doing: "Writing " + name, failure: name + " was not written",
			run:  func(context.Context) error { return table.Write(path) },
			done: func() { x.s.links.Status.Say("Wrote " + name) },
		})
	})
}
