package project

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"reflect"
	"slices"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// formatVersion rises whenever an older release could not read a file without
// losing something.
const formatVersion = 3

// Limits that keep a damaged file from exhausting memory or time.
const (
	maxCoordinate = 1 << 24 // strokes and boxes may overhang the picture
	maxStages     = 100
)

// document is the JSON form of a Project; docs/project-file.md describes it.
type document struct {
	Version  int            `json:"version"`
	Picture  *pictureRecord `json:"picture"`
	DataSet  Link           `json:"data_set,omitzero"`
	Settings Settings       `json:"settings"`
	Classes  []classRecord  `json:"classes,omitempty"`
	workRecord
	Sequence *sequenceRecord `json:"sequence,omitempty"`
}

// A workRecord holds the marks and masks of a picture, or of a key frame.
type workRecord struct {
	Objects   []objectRecord `json:"objects,omitempty"`
	Ignore    rle.Mask       `json:"ignore,omitzero"`
	Soft      rle.Mask       `json:"soft,omitzero"`
	Unsettled []int          `json:"unsettled,omitempty"`
	Empty     bool           `json:"empty,omitzero"`
	Rejected  rle.Mask       `json:"rejected,omitzero"`
	Undecided rle.Mask       `json:"undecided,omitzero"`
	Guessed   bool           `json:"guessed,omitzero"`

	Background marksRecord   `json:"background,omitzero"`
	Labels     []labelRecord `json:"labels,omitempty"` // a key frame has none
	oldMarks
}

type pictureRecord struct {
	Path      string       `json:"path"`
	PathBytes []byte       `json:"path_bytes,omitempty"` // only for a name that is not UTF-8
	SHA256    string       `json:"sha256,omitzero"`
	Width     int          `json:"width"`
	Height    int          `json:"height"`
	Page      int          `json:"page,omitzero"`
	Series    int          `json:"series,omitzero"`
	Time      int          `json:"time,omitzero"`
	Depth     int          `json:"depth,omitzero"`
	Channels  []int        `json:"channels,omitempty"`
	Ranges    [][2]float64 `json:"ranges,omitempty"`
}

type labelRecord struct {
	ID     *uint8 `json:"id"`
	Name   string `json:"name"`
	Color  string `json:"color"`
	Class  string `json:"class,omitzero"`
	Hidden bool   `json:"hidden,omitzero"`
}

// checkNotNewer reads no further than the version, since the rest of a newer
// file may have any shape. Text that is no project at all passes.
func checkNotNewer(r io.Reader) error {
	d := json.NewDecoder(io.LimitReader(r, maxBytes))
	if open, _ := d.Token(); open != json.Delim('{') {
		return nil
	}
	for d.More() {
		var value json.RawMessage
		key, err := d.Token()
		if err != nil || d.Decode(&value) != nil {
			break
		}
		var version json.Number
		if key == "version" && json.Unmarshal(value, &version) == nil {
			if v, _ := version.Float64(); v > formatVersion {
				return fmt.Errorf("%w (format %s, and this one reads up to %d): update Kerf to open it", ErrNewer, version, formatVersion)
			}
			break
		}
	}
	return nil
}

// check holds for every document that is read or written, so Save cannot make
// a file that Load refuses.
func (d *document) check() error {
	switch {
	case d.Version < 1 || d.Version > formatVersion:
		return errors.New(`not a Kerf project: "version" must be 1 or more`)
	case d.Picture == nil:
		return errors.New(`not a Kerf project: it has no "picture"`)
	case d.Picture.Width < 1 || d.Picture.Height < 1 || d.Picture.Width > imagefile.MaxPixels/d.Picture.Height:
		return fmt.Errorf("a picture of %d×%d pixels is empty or past the limit of %d megapixels", d.Picture.Width, d.Picture.Height, imagefile.MaxPixels/1_000_000)
	case min(d.Picture.Page, d.Picture.Series, d.Picture.Time, d.Picture.Depth) < 0 || len(d.Picture.Channels) > 3 || slices.ContainsFunc(d.Picture.Channels, func(n int) bool { return n < 1 }):
		return errors.New("the page, series, time and depth, and up to three channels, count from 1")
	case slices.ContainsFunc(d.Picture.Ranges, func(r [2]float64) bool { return r[0] == r[1] }):
		return errors.New("a range needs two different numbers")
	case d.Version == 1 && (len(d.Classes) > 0 || len(d.Objects) > 0):
		return errors.New(`"classes" and "objects" need "version": 2`)
	}
	var seen [256]bool
	for i, l := range d.Labels {
		if l.ID == nil {
			return fmt.Errorf(`entry %d of "labels" has no "id"`, i+1)
		}
		if seen[*l.ID] {
			return fmt.Errorf("label %d is listed twice", *l.ID)
		}
		seen[*l.ID] = true
	}
	if err := cmp.Or(d.Settings.check(), d.checkClasses()); err != nil {
		return err
	}
	if err := d.checkWork(&d.workRecord); err != nil {
		return err
	}
	return d.checkSequence()
}

func (s Settings) check() error {
	switch {
	case !(s.Smoothness >= 0) || math.IsInf(s.Smoothness, 0):
		return fmt.Errorf("smoothness %g must be a positive number", s.Smoothness)
	case s.Stages != 0 && (s.Stages < 2 || s.Stages > maxStages):
		return fmt.Errorf("stages is %d, and must be from 2 to %d", s.Stages, maxStages)
	}
	return nil
}

func (d *document) checkClasses() error {
	classes := map[int]bool{}
	for i, c := range d.Classes {
		if c.ID == nil {
			return fmt.Errorf(`entry %d of "classes" has no "id"`, i+1)
		}
		if classes[*c.ID] {
			return fmt.Errorf("class %d is listed twice", *c.ID)
		}
		classes[*c.ID] = true
	}
	return nil
}

func (d *document) checkWork(w *workRecord) error {
	picture := image.Rect(0, 0, d.Picture.Width, d.Picture.Height)
	switch {
	case d.Version >= 3 && !reflect.ValueOf(w.oldMarks).IsZero():
		return errors.New(`from version 3 on, marks belong to "objects" or to "background"`)
	case w.Box != nil && !areCoordinates(w.Box, 4), w.Unsettled != nil && !areCoordinates(w.Unsettled, 4):
		return errBox
	case !w.Ignore.Bounds().In(picture):
		return fmt.Errorf("ignore: %w", errOutside)
	case !w.Rejected.Bounds().Union(w.Undecided.Bounds()).In(picture):
		return errors.New("its suggestions have pixels outside the picture")
	case !w.Soft.Bounds().In(picture):
		return fmt.Errorf("soft: %w", errOutside)
	}
	classes, ids, labels := map[int]bool{}, map[int]bool{}, map[int]bool{}
	for _, c := range d.Classes {
		classes[*c.ID] = true
	}
	for i, o := range w.Objects {
		err := o.check(picture)
		switch {
		case err != nil:
		case !classes[*o.Class]:
			err = fmt.Errorf(`class %d is not among "classes"`, *o.Class)
		case ids[o.ID]:
			err = fmt.Errorf("another object has the id %d", o.ID)
		case d.Version < 3 && o.Label >= segment.Ignore:
			err = fmt.Errorf("label %d is past the last, %d", o.Label, segment.Ignore-1)
		case d.Version < 3 && o.Label != 0 && (o.Box != nil || len(o.Strokes) > 0 || !o.Base.Empty() || o.Given):
			err = errors.New(`an object with a "label" has no marks of its own`)
		case d.Version < 3 && o.Label != 0 && labels[o.Label]:
			err = fmt.Errorf("another object has the label %d", o.Label)
		}
		if err != nil {
			return fmt.Errorf(`entry %d of "objects": %w`, i+1, err)
		}
		ids[o.ID], labels[o.Label] = true, true
	}
	return cmp.Or(checkStrokes(w.Strokes), w.Background.check(picture))
}
