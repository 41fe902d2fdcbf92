package batch

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
	"github.com/kerf-cut/kerf/internal/format"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/internal/work/job"
)

// What a job is expected to need at its peak, with the garbage collector's slack.
const (
	bytesPerPixel     = 40
	bytesPerFlatPixel = 1000
)

// inputs is what can be known of a job without decoding its picture.
type inputs struct {
	picture     string
	flat        bool
	fingerprint string // changes with anything that the output depends on
}

func (r *runner) inspect(j job.Job) (inputs, error) {
	in := inputs{picture: j.Picture, flat: j.Settings.Flat}
	if j.Project != "" {
		p, err := project.Load(j.Project)
		if err != nil {
			return in, err
		}
		in.picture, in.flat = cmp.Or(j.Picture, p.Picture), in.flat || p.Settings.Flat
		if _, err := os.Stat(in.picture); err != nil && j.Picture == "" {
			return in, fmt.Errorf("%s: %w", j.Project, p.CheckPicture())
		}
	}
	sum := sha256.New()
	fmt.Fprintln(sum, version.String, r.Format, r.Crop, j.Boxes, j.Snap, j.Settings, j.Model.Name(), j.Encoding)
	fmt.Fprintf(sum, "%q %s %s\n", files.Relative(r.Out, in.picture, files.FollowLinks), jsonfile.Value(r.Background), jsonfile.Value(j.MinScore))
	if r.Format.ListsClasses() {
		fmt.Fprintln(sum, r.classes)
	}
	if j.Mask != "" {
		fmt.Fprintf(sum, "%q\n", format.NamesNear(j.Mask, j.Encoding))
	}
	for _, path := range []string{in.picture, j.Project, j.Scribbles, j.Mask} {
		var hash string
		var err error
		if path != "" {
			hash, err = project.HashFile(path)
		}
		if e, ok := errors.AsType[*fs.PathError](err); ok {
			err = fmt.Errorf("%s: %w", path, e.Err)
		}
		if err != nil {
			return in, err
		}
		fmt.Fprintln(sum, hash)
	}
	in.fingerprint = hex.EncodeToString(sum.Sum(nil))
	return in, nil
}

// memory estimates the job's need in bytes, from the picture's header. One of
// unknown size is taken to need everything.
func (in inputs) memory() int64 {
	size, err := imagefile.Size(in.picture)
	if err != nil {
		return math.MaxInt64
	}
	pixels := int64(size.X) * int64(size.Y)
	if in.flat {
		return pixels * bytesPerFlatPixel
	}
	return pixels * bytesPerPixel
}
