// Package measure gives the size, place and brightness of each object, in its picture's units.
package measure

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/annotation/scale"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/format/imagefile/raster"
	"github.com/kerf-cut/kerf/internal/rle"
)

// A Job is the masks of one picture, or of one series. The depths of a time point make a volume.
type Job struct {
	Series  imagefile.Series
	Classes annotation.Classes
	Scale   scale.Scale
	// Masks returns a page's objects. Samples, unless nil, returns its picture.
	Masks   func(page int) (*annotation.Picture, error)
	Samples func(page int) (*raster.Raster, error)
	// Progress may be nil.
	Progress func(done, total int)
}

// sums are those over an object's pixels.
type sums struct {
	class     int
	pixels    int
	position  [3]float64
	perimeter float64
	samples   [][2]float64 // by channel, their total and their count
}

// Run measures every object, at each time point that has it.
func (j Job) Run(ctx context.Context) (*Table, error) {
	t := &Table{Volumes: j.Series.Depths > 1, Times: j.Series.Times, Rows: []Row{}}
	if t.Volumes && j.Scale.Z == 0 && j.Scale.Known() {
		j.Scale, t.Warnings = scale.Scale{}, []string{"the step from slice to slice is not known, so volumes are counted in pixels"}
	}
	if m := j.Scale.Map; m != nil && m.EPSG() == scale.WebMercator {
		t.Warnings = append(t.Warnings, "Web Mercator stretches the ground away from the equator, where a pixel's true size is less")
	}
	_, _, t.Unit = j.Scale.At(0, 0)
	for time := range j.Series.Times {
		objects := map[int]*sums{}
		for depth := range j.Series.Depths {
			if err := ctx.Err(); err != nil {
				return nil, err
			} else if err := j.add(objects, time, depth); err != nil {
				return nil, err
			} else if j.Progress != nil {
				j.Progress(time*j.Series.Depths+depth+1, j.Series.Len())
			}
		}
		for _, label := range slices.Sorted(maps.Keys(objects)) {
			t.Rows = append(t.Rows, j.row(label, time, objects[label]))
			t.channels = max(t.channels, len(objects[label].samples))
		}
	}
	return t, nil
}

func (j Job) add(objects map[int]*sums, time, depth int) error {
	page := j.Series.At(time, depth)
	p, err := j.Masks(page)
	if err != nil || len(p.Objects) == 0 {
		return err
	}
	var samples *raster.Raster
	if j.Samples != nil {
		if samples, err = j.Samples(page); err != nil {
			return err
		} else if err := annotation.CheckSize("mask", p.Size, samples.Size); err != nil {
			return fmt.Errorf("page %d: %w", page+1, err)
		}
	}
	masks := map[int]rle.Mask{} // several shapes of a file may be one label
	for i, label := range p.Values() {
		if mask := p.Objects[i].Mask.Clip(p.Bounds()); !mask.Empty() {
			if masks[label] = masks[label].Union(mask); objects[label] == nil {
				objects[label] = &sums{class: p.Objects[i].Class}
			}
		}
	}
	for label, mask := range masks {
		s := objects[label]
		for _, r := range mask.Runs() {
			n := float64(r.X1 - r.X0)
			s.position = [3]float64{s.position[0] + n*float64(r.X0+r.X1-1)/2, s.position[1] + n*float64(r.Y), s.position[2] + n*float64(depth)}
		}
		if s.pixels += mask.Area(); j.Series.Depths == 1 {
			across, down, _ := j.Scale.At(s.position[0]/float64(s.pixels), s.position[1]/float64(s.pixels))
			s.perimeter = perimeter(mask, across, down)
		}
		if samples != nil {
			s.addSamples(mask, samples)
		}
	}
	return nil
}

func (s *sums) addSamples(mask rle.Mask, r *raster.Raster) {
	s.samples = append(s.samples, make([][2]float64, max(r.Channels()-len(s.samples), 0))...)
	row := make([]float64, mask.Bounds().Dx())
	for _, run := range mask.Runs() {
		for c := range r.Channels() {
			part := row[:run.X1-run.X0]
			r.Span(part, int(run.X0), int(run.Y), r.Band(c+1))
			for _, v := range part {
				if !r.IsGap(v) {
					s.samples[c] = [2]float64{s.samples[c][0] + v, s.samples[c][1] + 1}
				}
			}
		}
	}
}

func (j Job) row(label, time int, s *sums) Row {
	n := float64(s.pixels)
	x, y := s.position[0]/n, s.position[1]/n
	across, down, _ := j.Scale.At(x+0.5, y+0.5)
	r := Row{Label: label, Class: j.Classes.Get(s.class).Name, Time: time + 1, Pixels: s.pixels, Size: n * across * down, Perimeter: s.perimeter}
	r.Centroid = [3]float64{x * across, y * down, s.position[2] / n}
	if place, placed := j.Scale.Map.Transform(); placed {
		r.Centroid[0], r.Centroid[1] = place.Apply(x+0.5, y+0.5)
	}
	if j.Series.Depths > 1 && j.Scale.Z > 0 {
		r.Size, r.Centroid[2] = r.Size*j.Scale.Z, r.Centroid[2]*j.Scale.Z
	}
	for _, sum := range s.samples {
		r.Means = append(r.Means, sum[0]/sum[1])
	}
	return r
}

// perimeter is the length of a line through the centres of the border's pixels, as Benkrid and Crookes (2000) estimate
// it from each one's neighbours on that border. With square pixels it is scikit-image's.
func perimeter(mask rle.Mask, across, down float64) (length float64) {
	plane := mask.Alpha()
	in := func(x, y int) bool { return plane.AlphaAt(x, y).A > 0 }
	border := func(x, y int) int {
		if in(x, y) && (!in(x-1, y) || !in(x+1, y) || !in(x, y-1) || !in(x, y+1)) {
			return 1
		}
		return 0
	}
	diagonal := math.Hypot(across, down)
	for _, r := range mask.Runs() {
		for x, y := int(r.X0), int(r.Y); x < int(r.X1); x++ {
			if border(x, y) == 0 {
				continue
			}
			beside, above := border(x-1, y)+border(x+1, y), border(x, y-1)+border(x, y+1)
			sides, corners := beside+above, border(x-1, y-1)+border(x+1, y-1)+border(x-1, y+1)+border(x+1, y+1)
			straight := (float64(beside)*across + float64(above)*down) / float64(max(sides, 1))
			switch {
			case (sides == 2 || sides == 3) && corners <= 2:
				length += straight
			case sides == 0 && corners == 2, sides == 1 && corners == 3:
				length += diagonal
			case sides == 1 && (corners == 1 || corners == 2):
				length += (straight + diagonal) / 2
			}
		}
	}
	return length
}
