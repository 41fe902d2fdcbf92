package live

import (
	"image"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/segment"
)

func TestWhichSolvesAreReported(t *testing.T) {
	picture := segment.NewPicture(image.NewGray(image.Rect(0, 0, 32, 32)))
	// A request is the width of a box, negative while it is still being dragged,
	// or 0 to wait for the solver. Nothing is reported between waits.
	for name, c := range map[string]struct{ requests, want []int }{
		"a drag finishes each solve, then takes the newest": {[]int{-10, -11, -12}, []int{10, 12}},
		"a finished mark cancels the solve before it":       {[]int{-10, -11, 12}, []int{12}},
		"the release keeps a solve of the same marks":       {[]int{-10, 10}, []int{10}},
		"a drag that comes back drops what waited":          {[]int{-10, -11, -10}, []int{10}},
		"a cancelled solve is begun again":                  {[]int{10, 11, 10}, []int{10}},
		"the last outcome is not solved twice":              {[]int{10, 0, 10}, []int{10}},
		"an undo returns to the last outcome":               {[]int{10, 0, 11, 10}, []int{10, 10}},
	} {
		var got []int
		posted := make(chan func(), 64)
		s := Solver{Post: func(f func()) { posted <- f }, OnStage: func(*segment.Stage) {}, OnOutcome: func(o *Outcome) {
			if o.Err != nil || o.Areas[0]+o.Areas[1] != 32*32 {
				t.Errorf("%s: error %v, areas %v", name, o.Err, o.Areas[:2])
			}
			got = append(got, o.Problem.Marks.Box.Dx())
		}}
		for _, r := range append(c.requests, 0) {
			p := Problem{Picture: picture, Marks: segment.Marks{Box: new(image.Rect(4, 4, 4+max(r, -r), 20))}}
			switch {
			case r < 0:
				s.Follow(p)
			case r > 0:
				s.Solve(p)
			}
			for r == 0 && s.Busy() {
				(<-posted)()
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
