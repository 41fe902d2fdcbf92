package graph

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/draw/plots"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/format/graphfile/attributed"
	"github.com/kerf-cut/kerf/internal/format/graphfile/table"
)

// writeFiles writes the quickest first, and goes on past one that fails.
func (c *cutCommand) writeFiles(e *console.Env, job *cutJob) error {
	var failures []error
	for _, output := range []struct {
		path  string
		write func(*console.Env, *cutJob) error
	}{{c.Out, c.writeParts}, {c.DOT, c.writeDOT}, {c.Plot, c.writePlot}, {c.Draw, c.writeDrawing}} {
		if output.path != "" {
			failures = append(failures, output.write(e, job))
		}
	}
	return errors.Join(failures...)
}

func (c *cutCommand) writeParts(e *console.Env, job *cutJob) error {
	return files.Write(c.Out, func(w io.Writer) error {
		marked, err := table.WriteParts(w, job.File, job.result.Part, job.seeds.Names)
		if marked != "" {
			e.Warn(fmt.Sprintf("%s: names such as %.40q follow an apostrophe, so that a spreadsheet takes them for text; --json has them as they are", c.Out, marked))
		}
		return err
	})
}

func (c *cutCommand) writeDOT(_ *console.Env, job *cutJob) error {
	var colors []string
	for j := range job.seeds.Sets {
		colors = append(colors, label.Hex(plots.Color(j)))
	}
	return files.Write(c.DOT, func(w io.Writer) error {
		return attributed.WriteDOT(w, job.File, job.seeds.Sets, job.result.Part, colors)
	})
}

func (c *cutCommand) writePlot(e *console.Env, job *cutJob) error {
	if len(job.stages) < 2 && job.stopped != "" {
		e.Warn(c.Plot + " is not written, since the run stopped before there were stages to plot")
		return nil
	}
	return saveFigure(e, plots.Mass(job.stages, job.result.Transitions, job.seeds.Names), c.Plot)
}

func (c *cutCommand) writeDrawing(e *console.Env, job *cutJob) error {
	ctx := e.Ctx
	if job.stopped == byInterrupt {
		ctx = context.WithoutCancel(ctx) // that interrupt was meant for the solve
	}
	figure, err := plots.Partition(ctx, &job.Graph, job.seeds.Sets, job.result, job.Name)
	if err != nil {
		return err
	}
	return saveFigure(e, figure, c.Draw)
}
