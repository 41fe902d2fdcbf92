package sam

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// frameSide is that to which a window of a frame is stretched. It fills Hiera's windows exactly.
	frameSide = 448
	// A small object is followed in a square of so many times its longer side, and of at least so many pixels.
	closeUp, leastCloseUp = 4, frameSide / 2
)

type tracker struct{ *network }

// OpenTracker returns the tracker whose weights are in a file.
func OpenTracker(path string) (model.Tracker, error) {
	n, err := open(path)
	return tracker{n}, err
}

func (tracker) Traits() model.Traits {
	return model.Traits{Name: "SAM 2.1's memory", Weight: 1, Blur: 1.1}
}

func (t tracker) See(_, frame *image.NRGBA) model.View {
	return &view{network: t.network, frame: frame}
}

type view struct {
	*network
	frame *image.NRGBA
	mu    sync.Mutex
	whole *features // of the frame, which objects share
}

// window returns a close-up of a box, or the whole frame if that would show it nearly as well.
func (v *view) window(box image.Rectangle) image.Rectangle {
	half := max(closeUp*max(box.Dx(), box.Dy()), leastCloseUp) / 2
	centre := box.Min.Add(box.Max).Div(2)
	window := model.Within(image.Rectangle{centre, centre}.Inset(-half), v.frame.Rect)
	if 2*window.Dx()*window.Dy() > v.frame.Rect.Dx()*v.frame.Rect.Dy() {
		return v.frame.Rect
	}
	return window
}

func (v *view) features(ctx context.Context, window image.Rectangle) (f *features, err error) {
	if window != v.frame.Rect {
		return v.encode(ctx, v.frame, window, frameSide)
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.whole == nil {
		v.whole, err = v.encode(ctx, v.frame, window, frameSide)
	}
	return v.whole, err
}

func (v *view) Remember(ctx context.Context, mask rle.Mask) (m model.Memory, err error) {
	window := v.window(mask.Bounds())
	f, err := v.features(ctx, window)
	if err == nil {
		err = v.file.Use(func() { m = v.memoriseGiven(f, model.Cover(mask, window, frameSide)).packed(window) })
	}
	return m, err
}

// Find looks closely where the object is expected, and failing that at the whole frame.
func (v *view) Find(ctx context.Context, t model.Target) (model.Sighting, error) {
	window := v.window(t.Box)
	found, err := v.look(ctx, t, window)
	if err == nil && found.Score == 0 && window != v.frame.Rect {
		return v.look(ctx, t, v.frame.Rect)
	}
	return found, err
}

func (v *view) look(ctx context.Context, t model.Target, window image.Rectangle) (s model.Sighting, err error) {
	f, err := v.features(ctx, window)
	var a *answer
	if err == nil {
		err = v.file.Use(func() { a = v.follow(f, unpacked(t.Keys), unpacked(t.Recent)) })
	}
	if err != nil {
		return s, err
	}
	best := a.best()
	s.Odds = &model.Odds{Window: window, Side: frameSide / patch, Values: a.odds[best], Closed: true}
	if a.presence <= 0 {
		s.Values = slices.Repeat([]float32{model.Never}, len(s.Values))
	} else if slices.Max(s.Values) > 0 {
		s.Score = a.scores[best]
	}
	n, tokens, token := v.network, &features{tokens: f.tokens}, a.tokens[best] // so that the rest can go
	s.Remember = func(_ context.Context, mask rle.Mask) (m model.Memory, err error) {
		err = n.file.Use(func() { m = n.memoriser.memorise(tokens, model.Cover(mask, window, frameSide), token).packed(window) })
		return m, err
	}
	return s, nil
}

// packed keeps the upper half of each float, which is the precision that the network was trained with.
func (m memory) packed(window image.Rectangle) model.Memory {
	data := make([]byte, 0, 2*(len(m.cells)+len(m.pointer)))
	for _, v := range slices.Concat(m.pointer, m.cells) {
		data = binary.LittleEndian.AppendUint16(data, uint16((math.Float32bits(v)+1<<15)>>16))
	}
	return model.Memory{Window: window, Data: data}
}

func unpacked(list []model.Memory) (memories []memory) {
	for _, m := range list {
		values := make([]float32, width+memoryWidth*(frameSide/cell)*(frameSide/cell))
		for i := range min(len(values), len(m.Data)/2) {
			values[i] = math.Float32frombits(uint32(binary.LittleEndian.Uint16(m.Data[2*i:])) << 16)
		}
		memories = append(memories, memory{values[width:], values[:width]})
	}
	return memories
}
