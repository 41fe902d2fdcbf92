package sequence

import (
	"context"
	"image"
	"testing"

	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment"
)

func TestMasksGoAlongBothAxesAndStayInTheirSeries(t *testing.T) {
	const times, depths, id = 2, 4, 300
	// The objects move with depth, so they would jump from one time point's last slice to the next one's first.
	at := func(frame int) (*image.NRGBA, rle.Mask) {
		picture, truth := draw(sceneSize, 2*(frame%depths))
		return picture, rle.Split(&image.Gray{Pix: truth.Pix, Stride: truth.Stride, Rect: truth.Rect})[1]
	}
	r := Run{Layout: imagefile.Layout{{Times: times, Depths: depths}, {First: times * depths, Times: 1, Depths: 2}}}
	r.Sequence = segment.Sequence{Len: r.Layout.Len(), Keys: []int{depths + 1}, Wanted: func(int) bool { return true },
		Picture: func(_ context.Context, frame int) (image.Image, error) { picture, _ := at(frame); return picture, nil },
		Objects: func(_ context.Context, frame int) (map[int]*image.Alpha, error) {
			_, mask := at(frame)
			return map[int]*image.Alpha{id: mask.Alpha()}, nil
		}}
	given := map[int]int{}
	must(t, r.Each(t.Context(), func(f *segment.Frame) error {
		_, want := at(f.Index)
		got, inSeries := rle.FromAlpha(f.Objects[id]), f.Index < times*depths
		if given[f.Index]++; inSeries && got.IoU(want) < 0.85 || !inSeries && !got.Empty() || f.Key != (f.Index == depths+1) {
			t.Errorf("frame %d: %d pixels, IoU %.2f, key %v", f.Index, got.Area(), got.IoU(want), f.Key)
		}
		return nil
	}))
	for frame := range r.Len {
		if given[frame] != 1 {
			t.Errorf("frame %d was given %d times", frame, given[frame])
		}
	}
	if len(r.Unmarked()) != 1 {
		t.Error("nothing is said of the series with no key frame")
	}
}
