package session

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/project"
	"github.com/kerf-cut/kerf/internal/work/live"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/segment"
	"github.com/kerf-cut/kerf/ui/internal/paths"
)

// A Form says whether something is opened as a sequence.
type Form int

const (
	// AsFits makes a sequence of a video, a stack, and a folder that was last opened as one.
	AsFits Form = iota
	AsSequence
	AsPictures
)

// prefSequences lists the folders that were last opened as sequences, one to a line.
const prefSequences = "sequences"

const keptSequences = 50

// formOfFolder decides and remembers how a folder opens.
func (op *Opener) formOfFolder(dir string, form Form) Form {
	known := strings.Split(op.s.links.Memory.String(prefSequences), "\n")
	others := slices.DeleteFunc(slices.Clone(known), func(path string) bool { return path == dir || path == "" })
	switch was := slices.Contains(known, dir); {
	case form == AsSequence || form == AsFits && was:
		op.s.links.Memory.SetString(prefSequences, strings.Join(append([]string{dir}, others[:min(len(others), keptSequences-1)]...), "\n"))
		return AsSequence
	case was:
		op.s.links.Memory.SetString(prefSequences, strings.Join(others, "\n"))
	}
	return AsPictures
}

// AskOpenFolder asks for a folder, and opens it in a form.
func (op *Opener) AskOpenFolder(form Form) {
	title := "Open a folder of pictures, or a data set"
	if form == AsSequence {
		title = "Open a folder of frames"
	}
	op.s.links.Asker.ChooseFolder(title, op.s.Source.Dir(), func(dir string) { op.s.Source.leave(func() { op.OpenAs(dir, form) }) })
}

// openFrames leaves o.frames nil if p is to be opened as a picture.
func (o *opening) openFrames(ctx context.Context, p *project.Project) (err error) {
	isNew := p.Size == image.Point{} && o.folder == nil
	guessing := isNew && o.form == AsFits
	if p.Sequence == nil && (!isNew || o.form == AsPictures || guessing && !frames.IsSequence(p.Picture)) {
		return nil
	}
	if !isNew {
		if err := p.CheckPicture(); err != nil {
			return err
		}
	}
	if o.frames, err = frames.OpenView(ctx, p.Picture, p.View); err == nil && isNew && !o.frames.Layout().IsLine() {
		p.View.Place = o.frames.Whole().FirstLine(p.View.Place)
		o.remarks = append(o.remarks, fmt.Sprintf("the file has %s: choose among them in the View menu", o.frames.Whole()))
		o.closeFrames()
		o.frames, err = frames.OpenView(ctx, p.Picture, p.View)
	}
	if guessing && imagefile.HasPictureName(p.Picture) {
		if err == nil {
			_, err = o.frames.Frame(ctx, 1) // which may be only a thumbnail of the first
		}
		if err != nil {
			o.closeFrames()
			return ctx.Err()
		}
	}
	return err
}

func (o *opening) closeFrames() {
	if o.frames != nil {
		o.frames.Close()
		o.frames = nil
	}
}

// loadFrame reads the frame that p shows, and fills in what a new project lacks.
func (o *opening) loadFrame(ctx context.Context, p *project.Project) (_ *imagefile.Shown, err error) {
	switch n := o.frames.Len(); {
	case n > project.MaxFrames:
		return nil, fmt.Errorf("%s has %d frames, and the window takes %d: split it", p.Picture, n, project.MaxFrames)
	case p.Sequence == nil:
		p.Sequence = &project.Sequence{Len: n}
	case p.Sequence.Len != n:
		return nil, fmt.Errorf("%w: they were made on %d frames, and %s has %d", errOtherSize, p.Sequence.Len, p.Picture, n)
	}
	if p.Hash == "" && !paths.IsDir(p.Picture) {
		if p.Hash, err = project.HashFile(p.Picture); err != nil {
			return nil, err
		}
	}
	if p.Picture, err = filepath.Abs(p.Picture); err != nil {
		return nil, err
	}
	pixels, err := o.frames.Frame(ctx, p.At)
	o.remarks = append(o.remarks, o.frames.Warnings()...)
	return o.frames.Shown(p.At, pixels), err
}

// finishKeys solves the other key frames that lack masks, as those of a script's project do.
func (o *opening) finishKeys(ctx context.Context, p *project.Project) error {
	for _, k := range p.Sequence.Keys {
		if k.Frame == p.At || k.Work.Finished() {
			continue
		}
		pixels, err := o.frames.Frame(ctx, k.Frame)
		if err != nil {
			return err
		}
		picture := segment.NewPicture(pixels)
		finished, err := live.Finish(ctx, picture, o.cutter(picture), p.Showing(k.Frame))
		if err != nil {
			return fmt.Errorf("key frame %d: %w", k.Frame, err)
		}
		p.Sequence = finished.Sequence
	}
	return nil
}

// CanSwitchForm reports whether what is open can be both a sequence and pictures.
func (op *Opener) CanSwitchForm() bool {
	path, _ := op.s.Source.otherForm()
	return path != ""
}

// SwitchForm opens a folder or a stack again in its other form.
func (op *Opener) SwitchForm() {
	path, form := op.s.Source.otherForm()
	op.s.Source.leave(func() { op.OpenAs(path, form) })
}
