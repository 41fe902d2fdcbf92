package imagegraph

import (
	"image"
	"image/color"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestSeededJoinsEachPairOfNeighboursOnce(t *testing.T) {
	const w, h = 4, 3
	img := image.NewRGBA(image.Rect(0, 0, 9, 9)).SubImage(image.Rect(2, 5, 2+w, 5+h))
	seeds := image.NewGray(image.Rect(0, 0, 9, 9)).SubImage(image.Rect(1, 1, 1+w, 1+h)).(*image.Gray)
	seeds.SetGray(1, 1, color.Gray{Y: 255})
	seeds.SetGray(2, 3, color.Gray{Y: 7})
	seeds.SetGray(4, 3, color.Gray{Y: 7})
	g, sets, err := Seeded(img, seeds)
	if err != nil || !reflect.DeepEqual(sets, [][]int{{9, 11}, {0}}) {
		t.Fatalf("got %v, %v", sets, err)
	}
	pairs := map[[2]int]bool{}
	for _, e := range g.Edges {
		distance := math.Hypot(float64(e.From%w-e.To%w), float64(e.From/w-e.To/w))
		if e.From >= e.To || distance > 1.5 || math.Abs(e.Weight*distance-1-weightFloor) > 1e-6 {
			t.Errorf("edge %+v", e)
		}
		pairs[[2]int{e.From, e.To}] = true
	}
	if want := (w-1)*h + w*(h-1) + 2*(w-1)*(h-1); len(pairs) != want || len(g.Edges) != want {
		t.Errorf("%d edges join %d pairs, want %d", len(g.Edges), len(pairs), want)
	}
}

func TestSeededRefusesBadSeeds(t *testing.T) {
	small, huge := image.NewGray(image.Rect(0, 0, 2, 2)), &image.Gray{Rect: image.Rect(0, 0, 6000, 6000)}
	for want, pair := range map[string][2]*image.Gray{
		"the picture is 2×2": {small, huge}, "two or more": {small, small}, "past the limit": {huge, huge},
	} {
		if _, _, err := Seeded(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
