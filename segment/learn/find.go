package learn

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/classifier"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/instance"
)

const (
	// UsualDoubt is that up to which a find is more likely right than wrong.
	UsualDoubt = 0.5
	mostDoubt  = 0.9
	// tilesAtOnce bounds the memory, at about 100 MB each.
	tilesAtOnce = 3
	// A core with under half the least example's area is none, nor is a piece with this share of a single object's largest.
	faintPiece = 0.05
	// A find is trusted less if its core is shallower than fullDepth, and an excess of size counts so much beside a lack.
	fullDepth, oversize = 0.6, 0.7
	// Trust is a product of shares. To this power it is about the chance that a find is right.
	trustPower = 1.3
)

var down = image.Pt(0, 1)

// ErrNeedsModel means that a classifier which was trained with the model was given none.
var ErrNeedsModel = errors.New("this classifier was trained with the model, and needs it")

// A Find is an object that a classifier has found.
type Find struct {
	// Mask holds 0 and 255, and is cropped to the object. No two finds share a pixel.
	Mask  *image.Alpha
	Class int // an index into the classes
	// Doubt runs from 0 to 1. It is high where the classifier wavers, or the object is unlike the examples in size.
	Doubt float64
}

// Predict returns the objects of a picture, in reading order.
func (c *Classifier) Predict(ctx context.Context, p *Picture, o Options) ([]Find, error) {
	return c.Suggest(ctx, p, nil, UsualDoubt, o)
}

// Suggest is like [Classifier.Predict], for the finds up to some doubt that are none of the known masks. They keep off those.
func (c *Classifier) Suggest(ctx context.Context, p *Picture, known []*image.Alpha, doubt float64, o Options) ([]Find, error) {
	objects, cells, err := c.objects(ctx, p, o)
	if err != nil {
		return nil, err
	}
	var masks []rle.Mask
	for _, mask := range known {
		masks = append(masks, rle.FromAlpha(mask))
	}
	taken, size := rle.Mask{}.Union(masks...), p.size()
	var finds []Find
	for _, object := range objects {
		f := Find{Class: object.Class - 1, Doubt: c.habits[object.Class-1].doubt(object, float64(object.Mask.Area())*c.cellArea(size, cells))}
		if f.Doubt > min(doubt, mostDoubt) {
			continue
		}
		mask := enlarged(object.Mask, cells, size)
		if free := mask.Subtract(taken.Clip(mask.Bounds())); 2*free.Area() > mask.Area() || c.habits[f.Class].Stuff && !free.Empty() {
			f.Mask = free.Alpha()
			finds = append(finds, f)
		}
	}
	return finds, nil
}

// cellArea is that of one cell of the grid, in the unit of the habits.
func (c *Classifier) cellArea(size, cells image.Point) float64 {
	if c.network.Zoom.Side > 0 {
		size = image.Pt(1, 1)
	}
	return float64(size.X*size.Y) / float64(cells.X*cells.Y)
}

// objects returns all that the cuts find, on a grid of so many cells.
func (c *Classifier) objects(ctx context.Context, p *Picture, o Options) (objects []instance.Object, cells image.Point, err error) {
	picture := &classifier.Picture{Pixels: p.solvable.Image(), Tokens: &p.tokens}
	if picture.Pixels.Rect.Empty() {
		return nil, cells, errors.New("the picture has no pixels")
	} else if c.NeedsModel() && o.Model == nil {
		return nil, cells, ErrNeedsModel
	} else if picture.Describer, err = o.Model.Describer(ctx); err != nil {
		return nil, cells, err
	}
	cells = c.network.Zoom.Grid(p.size())
	found, tiles := instance.NewMap(cells), c.network.Zoom.Tiles(p.size())
	var errs [tilesAtOnce]error
	var next atomic.Int64
	parallel.For(tilesAtOnce, 1, func(worker, _ int) {
		for i := int(next.Add(1)) - 1; i < len(tiles) && errs[worker] == nil; i = int(next.Add(1)) - 1 {
			var a *classifier.Answer
			if a, errs[worker] = c.network.Answer(ctx, picture, tiles[i]); errs[worker] == nil {
				errs[worker] = found.Cut(ctx, a)
			}
			if worker == 0 {
				o.progress(float64(i+1) / float64(len(tiles)))
			}
		}
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, cells, err
	}
	stuff, least := []bool{false}, math.Inf(1)
	for _, h := range c.habits {
		if stuff = append(stuff, h.Stuff); !h.Stuff {
			least = min(least, h.Least)
		}
	}
	objects, err = found.Objects(ctx, stuff, int(min(least/c.cellArea(p.size(), cells)/2, 1e9)))
	return c.joined(objects), cells, err
}

// joined makes one object of the pieces of each class that has a single one, but for the faint ones.
func (c *Classifier) joined(pieces []instance.Object) (objects []instance.Object) {
	byClass := make([][]instance.Object, len(c.habits))
	for _, piece := range pieces {
		if c.habits[piece.Class-1].Single {
			byClass[piece.Class-1] = append(byClass[piece.Class-1], piece)
		} else {
			objects = append(objects, piece)
		}
	}
	for _, own := range slices.DeleteFunc(byClass, func(own []instance.Object) bool { return own == nil }) {
		largest := slices.MaxFunc(own, func(a, b instance.Object) int { return a.Mask.Area() - b.Mask.Area() })
		var masks []rle.Mask
		for _, piece := range own {
			if float32(piece.Mask.Area()) >= faintPiece*float32(largest.Mask.Area()) {
				masks = append(masks, piece.Mask)
			}
		}
		largest.Mask = rle.Mask{}.Union(masks...)
		objects = append(objects, largest)
	}
	return objects
}

// doubt weighs an object of some area against the examples. The fewer those are, the less their sizes say.
func (h habit) doubt(o instance.Object, area float64) float64 {
	trust := o.Sure
	if !h.Stuff {
		trust *= math.Sqrt(min(o.Peak/fullDepth, 1))
	}
	if h.Examples > 0 && !h.Single {
		off := max(math.Log(h.Least/area), math.Log(area/h.Most)*oversize, 0) / (1 + 1/float64(h.Examples))
		ragged := max(math.Log(length(o.Mask)/h.Length), 0)
		trust *= math.Exp(-(off*off + ragged*ragged) / 2)
	}
	return 1 - math.Pow(trust, trustPower)
}

// enlarged returns a mask on a grid as one on a picture, interpolated so that its outline has no steps.
func enlarged(mask rle.Mask, cells, size image.Point) rle.Mask {
	if cells == size {
		return mask
	}
	window := mask.Bounds().Inset(-1)
	side := max(window.Dx(), window.Dy())
	window.Max = window.Min.Add(image.Pt(side, side))
	cover := &model.Odds{Window: window, Side: side, Values: model.Cover(mask, window, side)}
	out := image.NewAlpha(classifier.Scaled(mask.Bounds(), cells, size))
	for i := range out.Pix {
		x, y := float32(out.Rect.Min.X+i%out.Stride)+0.5, float32(out.Rect.Min.Y+i/out.Stride)+0.5
		x, y = x*float32(cells.X)/float32(size.X), y*float32(cells.Y)/float32(size.Y)
		if cover.At(min(max(x, 0.5), float32(cells.X)-0.5), min(max(y, 0.5), float32(cells.Y)-0.5)) > 0.5 {
			out.Pix[i] = 255
		}
	}
	return rle.FromAlpha(out)
}
