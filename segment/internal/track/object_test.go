package track

import (
	"image"
	"slices"
	"testing"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

func TestAnObjectThatLeftIsAwaitedInThePicture(t *testing.T) {
	frame := image.NewNRGBA(image.Rect(0, 0, 50, 40))
	o := Object{Box: image.Rect(40, 10, 50, 20), Motion: image.Pt(300, -90), Hidden: 1}
	for range 5 {
		if o.predict(rle.Mask{}, Step{From: frame, To: frame}); !centre(o.Box).In(frame.Rect) {
			t.Fatalf("it is expected in %v", o.Box)
		}
	}
}

func TestMemoriesAreBoundedAndLeaveEarlierStatesAlone(t *testing.T) {
	first := Object{Memories: make([]Memories, 1)}
	o := first
	for frame := range 40 {
		o.remember(0, model.Memory{Data: []byte{byte(frame)}}, frame%memoryStride == 0)
		recent := slices.Concat(o.Memories[0].Latest, o.Memories[0].Lasting)
		if len(recent) > model.RecentMemories || recent[0].Data[0] != byte(frame) {
			t.Fatalf("at frame %d it remembers %v", frame, recent)
		}
	}
	if m := first.Memories[0]; m.Latest != nil || m.Lasting != nil {
		t.Errorf("the first state has %v", m)
	}
}
