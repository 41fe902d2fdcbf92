package matte

import (
	"image"
	"image/draw"
	"slices"
	"testing"
)

func TestAnEdgeMovesAndSoftens(t *testing.T) {
	photo, cutout := image.NewNRGBA(image.Rect(0, 0, 12, 1)), image.NewNRGBA(image.Rect(0, 0, 12, 1))
	draw.Draw(photo, photo.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(cutout, image.Rect(0, 0, 6, 1), image.White, image.Point{}, draw.Src)
	for edge, want := range map[Edge][]uint8{
		{}:           {255, 255, 255, 0, 0, 0},
		{Shift: 2}:   {255, 255, 255, 255, 255, 0},
		{Shift: -1}:  {255, 255, 0, 0, 0, 0},
		{Feather: 1}: {255, 255, 170, 85, 0, 0},
	} {
		var got []uint8
		for x := 3; x < 9; x++ {
			got = append(got, edge.Apply(cutout, photo).NRGBAAt(x, 0).A)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", edge, got, want)
		}
	}
}
