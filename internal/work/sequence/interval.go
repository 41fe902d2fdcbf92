package sequence

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"image/color"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
)

// An interval is frames that depend on the same inputs: a key frame, or those between two
// key frames, or between one and an end, or all of a stack that has several axes. Their files come from those inputs alone,
// palette included, so another interval's key frame does not touch them.
type interval struct {
	first, last int // the pictures that it depends on
	look        maskimage.Look
	inputs      string // a fingerprint
}

// intervals returns each frame's.
func (r *runner) intervals() []*interval {
	intervals := make([]*interval, r.frames.Len())
	var around [2]*keyframes.Key
	if !r.frames.Layout().IsLine() {
		return slices.Repeat([]*interval{r.newInterval(0, len(intervals)-1, r.keys.Keys)}, len(intervals))
	}
	for i := range intervals {
		if before, after := r.keys.Around(i); around == [2]*keyframes.Key{before, after} {
			intervals[i] = intervals[i-1]
		} else {
			around = [2]*keyframes.Key{before, after}
			intervals[i] = r.newInterval(cmp.Or(before, &keyframes.Key{}).Frame, cmp.Or(after, &keyframes.Key{Frame: len(intervals) - 1}).Frame, around[:])
		}
	}
	return intervals
}

// newInterval takes keys of which some may be nil.
func (r *runner) newInterval(first, last int, keys []*keyframes.Key) *interval {
	s, sum := &interval{first: first, last: last}, sha256.New()
	fmt.Fprintln(sum, version.String, r.direct(), r.keys.Deep())
	if first != last {
		fmt.Fprintln(sum, r.Solve.Model.Name(), cmp.Or(r.Solve.Smoothness, 1), r.Solve.Stages, r.Solve.Flat)
		for i := s.first; i <= s.last; i++ {
			fmt.Fprintln(sum, r.frames.Stamp(i))
		}
	}
	palette := cmp.Or(keys...).Palette
	labels := label.Set{label.Default(0)}
	if len(palette) > 0 {
		labels[0].Color = color.NRGBAModel.Convert(palette[0]).(color.NRGBA)
	}
	for side, key := range keys {
		if key == nil {
			continue
		}
		fmt.Fprintln(sum, side, key.Frame-first, r.frames.Size, key.Ignore.Runs())
		for _, id := range slices.Sorted(maps.Keys(key.Masks)) {
			if o, _ := r.keys.Track(id); !r.keys.Deep() && !slices.Contains(labels, o.Label) {
				labels = append(labels, o.Label)
			}
			fmt.Fprintln(sum, id, key.Masks[id].Runs())
		}
	}
	slices.SortFunc(labels, func(a, b label.Label) int { return cmp.Compare(a.ID, b.ID) })
	if !r.keys.Deep() {
		s.look = maskimage.NewLook(labels, palette)
	}
	sum.Write(s.look)
	s.inputs = fmt.Sprintf("%x", sum.Sum(nil)[:12])
	return s
}
