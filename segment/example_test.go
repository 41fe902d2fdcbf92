package segment_test

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"

	"github.com/kerf-cut/kerf/segment"
)

func Example() {
	photo := image.NewRGBA(image.Rect(0, 0, 160, 120))
	draw.Draw(photo, photo.Rect, image.NewUniform(color.RGBA{60, 120, 60, 255}), image.Point{}, draw.Src)
	draw.Draw(photo, image.Rect(50, 30, 110, 90), image.NewUniform(color.RGBA{220, 60, 40, 255}), image.Point{}, draw.Src)

	box := image.Rect(40, 20, 120, 100)
	result, err := segment.Segment(context.Background(), photo, segment.Marks{Box: &box}, segment.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("labels:", result.Mask.GrayAt(49, 60).Y, result.Mask.GrayAt(50, 60).Y)
	first, last := result.Stages[0], result.Stages[len(result.Stages)-1]
	fmt.Printf("p at the centre: %.1f, then %.1f\n", first.At(80, 60), last.At(80, 60))
	// Output:
	// labels: 0 1
	// p at the centre: [0.5 0.5], then [0.0 1.0]
}

func ExamplePicture_SegmentObjects() {
	photo := image.NewRGBA(image.Rect(0, 0, 200, 120))
	draw.Draw(photo, photo.Rect, image.NewUniform(color.RGBA{60, 120, 60, 255}), image.Point{}, draw.Src)
	draw.Draw(photo, image.Rect(30, 20, 110, 90), image.NewUniform(color.RGBA{220, 60, 40, 255}), image.Point{}, draw.Src)
	draw.Draw(photo, image.Rect(90, 50, 160, 100), image.NewUniform(color.RGBA{50, 70, 220, 255}), image.Point{}, draw.Src)

	objects := []segment.Object{{Box: image.Rect(28, 18, 112, 92)}, {Box: image.Rect(88, 48, 162, 102)}}
	instances, err := segment.NewPicture(photo).SegmentObjects(context.Background(), objects, segment.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, in := range instances {
		fmt.Println(in.Mask.Rect, "holds 100,70:", in.Mask.AlphaAt(100, 70).A != 0)
	}
	// Output:
	// (30,20)-(110,90) holds 100,70: false
	// (90,50)-(160,100) holds 100,70: true
}

func ExamplePropagate() {
	square := func(frame int) image.Rectangle { return image.Rect(20, 30, 60, 70).Add(image.Pt(5*frame, 0)) }
	video := segment.Sequence{
		Len: 4,
		Picture: func(_ context.Context, frame int) (image.Image, error) {
			img := image.NewRGBA(image.Rect(0, 0, 160, 100))
			draw.Draw(img, img.Rect, image.NewUniform(color.RGBA{60, 120, 60, 255}), image.Point{}, draw.Src)
			draw.Draw(img, square(frame), image.NewUniform(color.RGBA{220, 60, 40, 255}), image.Point{}, draw.Src)
			return img, nil
		},
		Keys: []int{0},
		Mask: func(_ context.Context, frame int) (*image.Gray, error) {
			mask := image.NewGray(image.Rect(0, 0, 160, 100))
			draw.Draw(mask, square(frame), image.NewUniform(color.Gray{Y: 7}), image.Point{}, draw.Src)
			return mask, nil
		},
	}
	err := segment.Propagate(context.Background(), video, segment.Options{}, func(f *segment.Frame) error {
		fmt.Println("frame", f.Index, "has label", f.Result.Mask.GrayAt(67, 50).Y, "at 67,50")
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// frame 0 has label 0 at 67,50
	// frame 1 has label 0 at 67,50
	// frame 2 has label 7 at 67,50
	// frame 3 has label 7 at 67,50
}
