package maskset

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/codec"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/parallel"
	"github.com/kerf-cut/kerf/internal/rle"
)

// IsBackground reports whether a name is one that lists give to the value 0.
func IsBackground(name string) bool {
	return strings.Contains(strings.ToLower(name), "background") || strings.EqualFold(name, "bg")
}

// reader knows what the values of a set's masks mean.
type reader struct {
	classOf   map[maskimage.Key]int // 0 for "ignore"
	ground    int                   // the class of the value 0, if it is no background
	instances bool
}

// Read gives a set, whose entries have masks as their files, its classes and each
// entry's Read. names, which may be nil, are by value from 0.
func Read(ctx context.Context, d *annotation.DataSet, names []string, instances bool) error {
	found := make([][]maskimage.Key, len(d.Entries))
	parallel.For(len(d.Entries), 4, func(lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			patches, _, _ := load(d.Entries[i].File) // reading the entry reports a fault
			for _, patch := range patches {
				found[i] = append(found[i], patch.Key)
			}
		}
	})
	keys := slices.Concat(found...)
	slices.SortFunc(keys, func(a, b maskimage.Key) int {
		return cmp.Or(strings.Compare(a.Class, b.Class), strings.Compare(a.Colour, b.Colour), a.Value-b.Value)
	})
	r := newReader(d, slices.Compact(keys), names, instances)
	for i, e := range d.Entries {
		d.Inputs = append(d.Inputs, objectsOf(e.File))
		d.Entries[i].Read = func() (*annotation.Picture, error) { return r.read(&e) }
	}
	return ctx.Err()
}

func load(path string) ([]maskimage.Patch, image.Point, error) {
	f, err := imagefile.Read(path)
	if err != nil {
		return nil, image.Point{}, err
	}
	patches, size, err := maskimage.Patches(f)
	return slices.DeleteFunc(patches, func(p maskimage.Patch) bool { return p.Region.Empty() }), size, codec.Named(path, err)
}

func newReader(d *annotation.DataSet, keys []maskimage.Key, names []string, instances bool) *reader {
	// White is "ignore" beside small numbers, and a class beside none or other bright greys.
	const bright = 64
	white := maskimage.Key{Value: annotation.Ignore}
	others := slices.DeleteFunc(slices.Clone(keys), func(k maskimage.Key) bool { return k == white })
	whiteCounts := len(names) <= 2 && !slices.ContainsFunc(others, func(k maskimage.Key) bool { return k.Value < bright })
	r := &reader{classOf: map[maskimage.Key]int{}, instances: instances || names == nil && slices.ContainsFunc(keys, func(k maskimage.Key) bool { return k.Wide })}
	first := 1 // the value of the first class
	if len(names) > 0 && !IsBackground(names[0]) {
		first, r.ground = 0, 1
	}
	d.Classes = codec.Numbered(names[min(first, len(names)):], first)
	for _, k := range keys {
		switch alone := len(keys) == 1 && k.Colour == ""; {
		case k == white && !whiteCounts:
			r.classOf[k] = 0
		case k.Class != "":
			r.classOf[k] = d.Classes.Add(k.Class).ID
		case (alone || r.instances) && len(names) == 2:
			r.classOf[k] = 2 - first
		case r.instances || alone && names == nil:
			r.classOf[k] = d.Classes.Add(label.Default(1).Name).ID
		case k.Colour == "" && k.Value < len(names):
			r.classOf[k] = k.Value + 1 - first
		case names == nil || k.Colour != "":
			r.classOf[k] = d.Classes.Add(cmp.Or(k.Colour, fmt.Sprint("class ", k.Value))).ID
		}
	}
	if names == nil && len(d.Classes) > 1 && others[0].Class == "" {
		d.Warnings = append(d.Warnings, "each value of the masks is read as a class: name them in "+listName+", from the background on, or add --instances if they number objects")
	}
	return r
}

// read makes an object of each piece of a class, unless a map of instances tells them apart.
func (r *reader) read(e *annotation.Entry) (*annotation.Picture, error) {
	if e.Unlabelled {
		size, err := codec.PictureSize(e)
		return &annotation.Picture{Size: size}, err
	}
	patches, size, err := load(e.File)
	if err != nil {
		return nil, err
	}
	p := &annotation.Picture{Size: size}
	add := func(class, number int, regions ...rle.Mask) {
		for _, region := range regions {
			p.Objects = append(p.Objects, annotation.Object{
				ID: number, Class: class, Box: region.Bounds(), Mask: region,
				Origin: &annotation.Origin{Format: name, Box: region.Bounds(), Mask: region},
			})
		}
	}
	var objects []maskimage.Patch
	if path := objectsOf(e.File); path != e.File && codec.IsFile(path) {
		if objects, _, err = load(path); err != nil {
			return nil, err
		}
	}
	ground := rle.FromRect(p.Bounds())
	for _, patch := range patches {
		switch class, named := r.classOf[patch.Key]; {
		case !named:
			return nil, fmt.Errorf("%s: the value %d has no name in the list of classes", e.File, patch.Key.Value)
		case class == 0:
			p.Ignore = patch.Region
		case r.instances || patch.Key.Class != "":
			add(class, 0, patch.Region)
		default:
			var taken []rle.Run
			for _, o := range objects {
				if own := o.Region.Intersect(patch.Region); !own.Empty() {
					add(class, o.Key.Value, own)
					taken = append(taken, own.Runs()...)
				}
			}
			add(class, 0, patch.Region.Subtract(rle.New(taken)).Pieces()...)
		}
		if r.ground > 0 {
			ground = ground.Subtract(patch.Region)
		}
	}
	if r.ground > 0 {
		add(r.ground, 0, ground.Pieces()...)
	}
	slices.SortStableFunc(p.Objects, func(a, b annotation.Object) int { return cmp.Compare(uint(a.ID-1), uint(b.ID-1)) })
	for i := range p.Objects {
		p.Objects[i].ID = i + 1
	}
	return p, nil
}
