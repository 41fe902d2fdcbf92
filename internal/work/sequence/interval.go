package sequence

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"image/color"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation/label"
	"github.com/kerf-cut/kerf/internal/format/maskimage"
	"github.com/kerf-cut/kerf/internal/version"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
)

// An interval is frames that depend on the same inputs: a key frame, or those between two
// key frames, or between one and an end. Their files come from those inputs alone,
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
	for i := range intervals {
		if before, after := r.keys.Around(i); around == [2]*keyframes.Key{before, after} {
			intervals[i] = intervals[i-1]
		} else {
			intervals[i], around = r.newInterval(before, after), [2]*keyframes.Key{before, after}
		}
	}
	return intervals
}

func (r *runner) newInterval(before, after *keyframes.Key) *interval {
	s := &interval{last: r.frames.Len() - 1}
	if before != nil {
		s.first = before.Frame
	}
	if after != nil {
		s.last = after.Frame
	}
	sum := sha256.New()
	fmt.Fprintln(sum, version.String, r.direct(), r.keys.Deep())
	if before != after {
		fmt.Fprintln(sum, r.Solve.Model.Name(), cmp.Or(r.Solve.Smoothness, 1), r.Solve.Stages, r.Solve.Flat)
		for i := s.first; i <= s.last; i++ {
			fmt.Fprintln(sum, r.frames.Stamp(i))
		}
	}
	palette := cmp.Or(before, after).Palette
	labels := label.Set{label.Default(0)}
	if len(palette) > 0 {
		labels[0].Color = color.NRGBAModel.Convert(palette[0]).(color.NRGBA)
	}
	for side, key := range []*keyframes.Key{before, after} {
		if key == nil {
			continue
		}
		fmt.Fprintln(sum, side, r.frames.Size)
		for _, part := range key.Parts {
			o, isObject := r.keys.Track(part.Label)
			if isObject && !slices.Contains(labels, o.Label) {
				labels = append(labels, o.Label)
			}
			fmt.Fprintln(sum, o.ID, part.Region.Runs())
		}
	}
	slices.SortFunc(labels, func(a, b label.Label) int { return cmp.Compare(a.ID, b.ID) })
	if !r.direct() || !r.keys.Deep() {
		s.look = maskimage.NewLook(labels, palette)
	}
	sum.Write(s.look)
	s.inputs = fmt.Sprintf("%x", sum.Sum(nil)[:12])
	return s
}
