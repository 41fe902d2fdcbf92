package sam

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/kerf-cut/kerf/internal/rle"
)

func TestAPhotoIsSeenWholeUnlessItDwarfsTheArea(t *testing.T) {
	large, r := image.Rect(0, 0, 9000, 6000), rand.New(rand.NewPCG(1, 2))
	for bounds, area := range map[image.Rectangle]image.Rectangle{image.Rect(0, 0, 1920, 1080): image.Rect(5, 5, 9, 9), large: image.Rect(10, 10, 400, 300)} {
		if got := (photo{}).Window(area, bounds); got != bounds {
			t.Errorf("%v of %v is seen in %v", area, bounds, got)
		}
	}
	for range 200 {
		corner := image.Pt(r.IntN(8900), r.IntN(5900))
		area := image.Rectangle{corner, corner.Add(image.Pt(1+r.IntN(100), 1+r.IntN(100)))}
		if got := (photo{}).Window(area, large); !area.In(got) || !got.In(large) || got.Dx() < photoSide || got.Dx() == large.Dx() {
			t.Fatalf("%v is seen in %v", area, got)
		}
	}
}

func TestMarksBecomePointsThatLieOnThem(t *testing.T) {
	e, dots := encoded{window: image.Rect(0, 0, 1000, 1000)}, rle.Mask{}
	for i := range 90 {
		dots = dots.Union(rle.FromRect(image.Rect(10*i, 7, 10*i+3, 10)))
	}
	ring := rle.FromRect(image.Rect(100, 100, 600, 500)).Subtract(rle.FromRect(image.Rect(105, 105, 595, 495)))
	for want, marks := range map[int]rle.Mask{1: rle.FromRect(image.Rect(40, 40, 51, 51)), mostPoints / 4: ring, mostPoints: dots} {
		points := e.points(marks, inside)
		if len(points) != want {
			t.Errorf("there are %d points, want %d", len(points), want)
		}
		for _, p := range points {
			if !marks.Contains(image.Pt(int(1000*p.x), int(1000*p.y))) {
				t.Errorf("%v is off the marks", p)
			}
		}
	}
}
