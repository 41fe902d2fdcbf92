package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/model/classifier"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

// MaxClasses is the most classes of one classifier.
const MaxClasses = 254

// ErrNothing means that the examples have no pixel of any class.
var ErrNothing = classifier.ErrNothing

// A Class is a kind of object.
type Class struct {
	// ID and Color are kept for the caller.
	ID    int
	Name  string
	Color color.NRGBA
}

// A Label is some pixels of a picture, in which any value from 128 counts.
type Label struct {
	Mask *image.Alpha
	// Class is an index into the classes, or [Background] or [Unknown].
	Class int
	// Stroke says that the pixels are only a part of something.
	Stroke bool
}

// The classes of labels that have none.
const (
	Background = -1 // such as a suggestion that was rejected
	Unknown    = -2 // such as a crowd
)

// An Example is what a person has said of one picture.
type Example struct {
	// Picture is the picture. If it is nil, Open is called while it is needed, and must give one of that Size.
	Picture *Picture
	Open    func() (*Picture, error)
	Size    image.Point

	// Labels may overlap, and the smaller is then in front.
	Labels []Label
	// Finished says that all which has no label is background. Otherwise it may be anything.
	Finished bool
}

// Options are for training and for finding. The zero value needs no download.
type Options struct {
	// Model, unless nil, adds the tokens of a pretrained network. A classifier that was trained with one needs one.
	Model *segment.Model
	// Progress, unless nil, is called with the share of the work that is done.
	Progress func(done float64)
}

func (o Options) progress(done float64) {
	if o.Progress != nil {
		o.Progress(done)
	}
}

// A Picture keeps what the networks saw of an image, from one call to the next. It is safe for concurrent use.
type Picture struct {
	solvable *segment.Picture
	tokens   classifier.Tokens
}

// NewPicture prepares a picture for learning.
func NewPicture(p *segment.Picture) *Picture { return &Picture{solvable: p} }

func (p *Picture) size() image.Point { return p.solvable.Image().Rect.Size() }

// A Classifier finds the objects of some classes. It is safe for concurrent use.
type Classifier struct {
	Classes []Class

	habits  []habit // by class
	network *classifier.Classifier
}

// NeedsModel reports whether it was trained with [Options.Model].
func (c *Classifier) NeedsModel() bool { return c.network.Zoom.Patches > 0 }

// Train returns a classifier that fits the examples. It is the same on every run, and on any number of cores.
// Its time and memory are bounded: of many or large pictures it takes an even sample.
func Train(ctx context.Context, classes []Class, examples []Example, o Options) (*Classifier, error) {
	if len(classes) > MaxClasses {
		return nil, fmt.Errorf("there are %d classes, and a classifier takes %d", len(classes), MaxClasses)
	}
	describer, err := o.Model.Describer(ctx)
	if err != nil {
		return nil, err
	}
	lessons := make([]classifier.Lesson, len(examples))
	for i, e := range examples {
		if e.Picture != nil {
			e.Size, e.Open = e.Picture.size(), func() (*Picture, error) { return e.Picture, nil }
		} else if e.Open == nil {
			return nil, fmt.Errorf("example %d has no picture", i+1)
		}
		if lessons[i], err = lessonOf(e, len(classes)); err != nil {
			return nil, fmt.Errorf("example %d: %w", i+1, err)
		}
		lessons[i].Open = func() (*classifier.Picture, error) {
			p, err := e.Open()
			if err != nil {
				return nil, err
			} else if p.size() != e.Size {
				return nil, fmt.Errorf("example %d: %w: its labels are for %v and the picture is %v", i+1, segment.ErrSize, e.Size, p.size())
			}
			return &classifier.Picture{Pixels: p.solvable.Image(), Describer: describer, Tokens: &p.tokens}, nil
		}
	}
	c := &Classifier{Classes: slices.Clone(classes), habits: habitsOf(lessons, len(classes))}
	if c.network, err = classifier.Train(ctx, lessons, len(classes), zoomFor(lessons, describer != nil), o.progress); err != nil {
		return nil, err
	}
	return c, nil
}

func lessonOf(e Example, classes int) (classifier.Lesson, error) {
	l := classifier.Lesson{Size: e.Size, Finished: e.Finished}
	if e.Size.X <= 0 || e.Size.Y <= 0 {
		return l, errors.New("the picture has no pixels")
	}
	for _, label := range e.Labels {
		if label.Class < Unknown || label.Class >= classes {
			return l, fmt.Errorf("a label has class %d, of %d", label.Class, classes)
		} else if mask := rle.FromAlpha(label.Mask).Clip(image.Rectangle{Max: e.Size}); !mask.Empty() {
			l.Labels = append(l.Labels, classifier.Label{Mask: mask, Class: label.Class + 1, Whole: !label.Stroke})
		}
	}
	slices.SortStableFunc(l.Labels, func(a, b classifier.Label) int {
		return cmp.Or(min(a.Class, 1)-min(b.Class, 1), b.Mask.Area()-a.Mask.Area())
	})
	return l, nil
}
