package sam

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// frameSide is that to which a window of a frame is stretched. It fills Hiera's windows exactly.
	frameSide = 448
	// A small object is followed in a square of so many times its longer side, and of at least so many pixels.
	closeUp, leastCloseUp = 4, frameSide / 2
	// recentMemories are read beside those of the key frames. Each costs a twentieth of a frame's time.
	recentMemories = 3
	// The presence of an object bounds its odds with this factor, so that it counts only where it is in real doubt.
	presenceWeight = 10
	// continuity weighs a reading's overlap with the frame before against its score.
	continuity = 2.0 / 3
)

type tracker struct{ *network }

// OpenTracker returns the tracker whose weights are in a file.
func OpenTracker(path string) (model.Tracker, error) {
	n, err := open(path)
	return tracker{n}, err
}

func (tracker) Traits() model.Traits {
	return model.Traits{Name: "SAM 2.1's memory", Weight: 2, Blur: 1.1}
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

// steadyWindow keeps to the last window while that shows the box well, since a memory also says where in it the object lies.
func (v *view) steadyWindow(box, last image.Rectangle) image.Rectangle {
	fresh := v.window(box)
	area, lastArea := fresh.Dx()*fresh.Dy(), last.Dx()*last.Dy()
	if lastArea < 4*area && area < 2*lastArea && box.Inset(-max(box.Dx(), box.Dy())/2).Intersect(v.frame.Rect).In(last) {
		return last
	}
	return fresh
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

// Find looks closely where the object is expected. Failing that it looks at the whole frame,
// with no recent memory to say where the object should be.
func (v *view) Find(ctx context.Context, t model.Target) (model.Sighting, error) {
	t.Recent = t.Recent[:min(len(t.Recent), recentMemories)]
	found, err := v.look(ctx, t, v.steadyWindow(t.Box, slices.Concat(t.Recent, t.Keys)[0].Window))
	if err != nil || found.Score > 0 {
		return found, err
	}
	t.Recent = nil
	if anywhere, err := v.look(ctx, t, v.frame.Rect); err != nil || anywhere.Score > 0 {
		return anywhere, err
	}
	return found, nil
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
	best := a.closest(1, model.Cover(t.Mask.Moved(t.Motion), window, frameSide/patch), continuity)
	odds := &model.Odds{Window: window, Side: frameSide / patch, Values: a.odds[best], Closed: true}
	for i, v := range odds.Values { // no part of it is likelier than that it is there at all
		odds.Values[i] = min(v, presenceWeight*a.presence)
	}
	if s.Odds = odds; slices.Max(s.Values) > 0 {
		s.Score = a.scores[best]
	}
	n, tokens, token := v.network, &features{tokens: f.tokens}, a.token(best) // so that the rest can go
	s.Remember = func(_ context.Context, mask rle.Mask) (m model.Memory, err error) {
		err = n.file.Use(func() { m = n.memoriser.memorise(tokens, softened(mask, odds), token).packed(window) })
		return m, err
	}
	return s, nil
}

// softened returns a mask's pixels, as sure as the odds are where those agree with it. A hard
// mask would have the next frame take a doubtful part for certain.
func softened(mask rle.Mask, odds *model.Odds) []float32 {
	plane, grid := model.Cover(mask, odds.Window, frameSide), model.Odds{Window: image.Rect(0, 0, frameSide, frameSide), Side: odds.Side, Values: odds.Values}
	for i, inside := range plane {
		if v := grid.At(float32(i%frameSide)+0.5, float32(i/frameSide)+0.5); v > 0 == (inside > 0.5) && v > model.Never {
			plane[i] = 1 / (1 + kernel.Exp(-v))
		}
	}
	return plane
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
