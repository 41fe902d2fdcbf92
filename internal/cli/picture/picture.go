// Package picture holds the commands on pictures and their masks.
package picture

import (
	"fmt"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/format"
)

// Commands is this package's part of the grammar. Its help needs FormatVars.
type Commands struct {
	Segment segmentCommand `cmd:"" help:"Cut a picture into objects, from a box, scribbles, a mask or a project."`
	Batch   batchCommand   `cmd:"" help:"Segment many pictures, from a CSV file of jobs."`
	Convert convertCommand `cmd:"" help:"Write a mask in another format."`
	Measure measureCommand `cmd:"" help:"Write a table of each object's size, place and intensity."`
	Score   scoreCommand   `cmd:"" help:"Compare a mask with the truth."`
}

// FormatVars returns what the help says of formats, from their table.
func FormatVars() kong.Vars {
	return kong.Vars{
		"formats":          format.All().Names(""),
		"default_format":   string(format.Default),
		"annotation_files": format.AnnotationFiles().Join(format.Format.Kind, "or"),
		"gathering":        format.Having(format.Gathers).Names("or"),
		"gathering_titles": format.Having(format.Gathers).Titles("or"),
		"naming_picture":   format.Having(format.NamesPicture | format.EmbedsPicture).Names("and"),
		"needing_picture":  format.Having(format.NeedsPicture).Names("and"),
		"min_score":        fmt.Sprint(format.DefaultMinScore),
		"staged":           format.Having(format.Staged).Names("or"),
	}
}
