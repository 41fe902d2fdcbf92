package batch

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/job"
)

// A Row is one job of a jobs file.
type Row struct {
	Line int
	Job  job.Job
	Name string // wanted for the output; "" means the input's
	Err  error  // why the row could not be read
}

// Input returns the file that the row is known by.
func (r Row) Input() string { return cmp.Or(r.Job.Project, r.Job.Picture) }

// Read reads a jobs file, whose relative paths start from dir. A bad row is
// returned with its Err set; only a file with no usable rows is an error.
func Read(r io.Reader, dir string, encoding textfile.Encoding) (rows []Row, warnings []string, err error) {
	t, err := openTable(r, encoding)
	if err != nil {
		return nil, nil, err
	}
	for _, heading := range t.ignored() {
		warnings = append(warnings, fmt.Sprintf("the column %q is ignored", heading))
	}
	for {
		record, err := t.Read()
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			rows = append(rows, Row{Line: e.StartLine, Err: fmt.Errorf("a quote is out of place, which spoils the text up to line %d", e.Line)})
		} else if err != nil && len(rows) == 0 {
			return nil, nil, errors.New("there are no jobs below the header")
		} else if err != nil {
			return rows, warnings, nil
		} else if t.isJob(record) {
			row := Row{Job: job.Job{Encoding: encoding}}
			row.Line, _ = t.FieldPos(0)
			row.Err = t.parse(&row, record, dir)
			rows = append(rows, row)
		}
	}

}

// isJob is false of empty rows, of comments, and of the header that comes again
// where two files were joined.
func (t *table) isJob(record []string) bool {
	first := trim(record[0])
	isComment := strings.HasPrefix(first, "# ") && !slices.ContainsFunc(record, func(cell string) bool {
		return imagefile.HasPictureName(cell) || job.IsProject(cell)
	})
	isHeader := slices.EqualFunc(record, t.header, func(a, b string) bool { return trim(a) == trim(b) })
	return trim(strings.Join(record, "")) != "" && !isComment && !isHeader
}

func (t *table) parse(row *Row, record []string, dir string) error {
	cells, err := t.cells(record)
	j := &row.Job
	for _, c := range []struct {
		column string
		path   *string
	}{{"image", &j.Picture}, {"project", &j.Project}, {"scribbles", &j.Scribbles}, {"mask", &j.Mask}} {
		*c.path, _ = files.Locate(dir, files.KeepLinks, cells[c.column], files.FromWindows(cells[c.column]))
	}
	if j.Project == "" && job.IsProject(j.Picture) {
		j.Project, j.Picture = j.Picture, ""
	}
	row.Name = cells["name"]
	if err != nil {
		return err
	}
	if row.Input() == "" {
		return errors.New("the row names no image and no project")
	}
	if j.Boxes, err = t.box(cells); err != nil {
		return err
	}
	if text := cells["smoothness"]; text != "" {
		j.Settings.Smoothness, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil || !(j.Settings.Smoothness > 0) {
			return fmt.Errorf("the smoothness %q is not a number above 0", text)
		}
	}
	if j.Boxes == nil && j.Scribbles == "" && j.Mask == "" && j.Project == "" {
		return fmt.Errorf("%s: the row has no box, scribbles, mask or project", j.Picture)
	}
	return nil
}

// grouped matches a number that is either in the thousands or has three decimals.
var grouped = regexp.MustCompile(`^[1-9]\d?[.,]\d{3}$`)

// box reads the box from its one column, or from four.
func (t *table) box(cells map[string]string) ([]image.Rectangle, error) {
	corners := []string{cells["x0"], cells["y0"], cells["x1"], cells["y1"]}
	text := cells["box"]
	if strings.Join(corners, "") != "" {
		if text != "" {
			return nil, errors.New("the row has both a box and x0, y0, x1, y1")
		}
		for i, v := range corners {
			if grouped.MatchString(v) && (t.Comma == ';' || strings.Contains(v, ",")) {
				return nil, fmt.Errorf("the coordinate %q may have a thousands separator or decimals: write it as a plain whole number", v)
			}
			if corners[i] = strings.Replace(v, ",", ".", 1); v == "" {
				return nil, errors.New("the box needs all of x0, y0, x1 and y1")
			}
		}
		text = strings.Join(corners, ",")
	}
	if text == "" {
		return nil, nil
	}
	box, err := job.ParseBox(strings.ReplaceAll(text, "−", "-"))
	return []image.Rectangle{box}, err
}

func isBox(text string) bool {
	_, err := job.ParseBox(text)
	return err == nil || errors.Is(err, job.ErrFractions)
}
