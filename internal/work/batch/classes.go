package batch

import (
	"context"
	"image"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/work/job"
)

// classTable returns one table for all the rows, so that a class has one number
// throughout and in every shard. It is nil for a format that has no such numbers.
func (r *runner) classTable(ctx context.Context, rows []Row) (annotation.Classes, error) {
	lists := r.Format.ListsClasses()
	if !lists && !r.Format.Has(format.Gathers) {
		return nil, nil
	}
	var jobs []job.Job
	seen := map[[3]string]bool{}
	for _, row := range rows {
		j := row.Job
		if !lists { // only annotation files have ids to keep
			if j = (job.Job{Mask: j.Mask, Encoding: j.Encoding}); !format.HasAnnotationName(j.Mask) {
				continue
			}
		}
		if key := [3]string{j.Mask, j.Project, j.Scribbles}; row.Err == nil && !seen[key] {
			seen[key], jobs = true, append(jobs, j)
		}
	}
	found := make([]annotation.Classes, len(jobs))
	parallel.For(len(jobs), 1, func(i, _ int) {
		if ctx.Err() == nil {
			found[i] = classesOf(jobs[i])
		}
	})
	var table annotation.Classes
	for _, c := range slices.Concat(found...) {
		// Labels that nobody named keep their order, even where some are in no picture.
		for id := 1; lists && c.ID < annotation.Ignore && id < c.ID && c.Name == label.Default(uint8(c.ID)).Name; id++ {
			table.Add(label.Default(uint8(id)).Name)
		}
		if _, known := table.Named(c.Name); !known && table.Index(c.ID) < 0 {
			table.Append(c.ID, c.Name)
		}
		table.Add(c.Name)
	}
	if err := ctx.Err(); err != nil || !lists {
		return table, err
	}
	return r.Format.ListClasses(r.Out, table)
}

// classesOf returns those that a job's result may have. A file that cannot be
// read is left for the job to report.
func classesOf(j job.Job) (classes annotation.Classes) {
	var labels label.Set
	if j.Mask != "" {
		classes, _ = format.LoadClasses(j.Mask, j.Encoding)
	}
	if j.Project != "" {
		if p, err := project.Load(j.Project); err == nil {
			classes, labels = append(classes, p.Classes...), slices.Clone(p.Labels)
		}
	}
	if marks, _, err := format.LoadScribbles(j.Scribbles, image.Point{}); err == nil && j.Mask == "" {
		for mark, area := range annotation.Areas(marks) {
			if mark > 0 && area > 0 {
				labels = append(labels, labels.Get(uint8(mark-1)))
			}
		}
	}
	if j.Mask == "" && j.Project == "" {
		labels = slices.Insert(labels, 0, label.Default(1))
	}
	for _, l := range labels {
		if annotation.IsObject(l.ID) {
			classes = append(classes, annotation.Class{ID: int(l.ID), Name: l.Category()})
		}
	}
	return classes
}
