// Collect makes the examples that the built-in tracker learns from. It follows the objects of synthetic
// clips as Kerf would, and writes the evidence of each look with the truth in its window.
//
// Usage: collect [WEIGHTS] <CLIPS >EXAMPLES
//
// A clip is three bytes, its frames and its width and height in eights, and then each frame's red, green,
// blue and label for each pixel. The first frame is the key frame, which may lie long before the rest.
// An example has, for each cell, a signed byte for each plane, one for the truth and one spare.
// With no weights, the truth stands in for the network's answer.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/internal/model/tracker"
	"github.com/kerf-cut/kerf/internal/rle"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/track"
)

const (
	sure = 5    // the log-odds of the truth
	lost = 0.25 // an object whose IoU is under this twice in a row starts afresh, since its truth can no longer be learnt
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "collect:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	c := collector{out: bufio.NewWriter(os.Stdout)}
	if len(args) > 0 {
		file, err := os.ReadFile(args[0])
		if err != nil {
			return err
		}
		if c.network, err = tracker.Read(file); err != nil {
			return err
		}
	}
	for in := bufio.NewReader(os.Stdin); ; {
		var head [3]byte
		if _, err := io.ReadFull(in, head[:]); errors.Is(err, io.EOF) {
			return c.out.Flush()
		} else if err != nil {
			return err
		}
		if err := c.follow(in, int(head[0]), image.Rect(0, 0, 8*int(head[1]), 8*int(head[2]))); err != nil {
			return err
		}
	}
}

type collector struct {
	network func([]float32) []float32
	truth   *[256]rle.Mask // of the present frame
	mu      sync.Mutex
	out     *bufio.Writer // which keeps its first error
}

func (c *collector) answer(t model.Target, window image.Rectangle, evidence []float32) []float32 {
	truth := model.Cover(c.truth[t.Label], window, tracker.Side)
	example := make([]byte, (tracker.Planes+2)*len(truth))
	for n, plane := range append(slices.Collect(slices.Chunk(evidence, len(truth))), truth) {
		for i, v := range plane {
			example[i*(tracker.Planes+2)+n] = byte(int(127*v+128.5) - 128)
		}
	}
	c.mu.Lock()
	_, _ = c.out.Write(example)
	c.mu.Unlock()
	if c.network != nil {
		return c.network(evidence)
	}
	for i, share := range truth {
		truth[i] = sure * (2*share - 1)
	}
	return truth
}

func (c *collector) follow(in io.Reader, frames int, bounds image.Rectangle) (err error) {
	ctx, trackers := context.Background(), track.Trackers{tracker.Tracker{Answer: c.answer}}
	var key, state *track.State
	var before *image.NRGBA
	var misses [256]int
	for range frames {
		frame, truth := image.NewNRGBA(bounds), image.NewGray(bounds)
		if _, err := io.ReadFull(in, frame.Pix); err != nil {
			return err
		}
		for i := range truth.Pix {
			truth.Pix[i], frame.Pix[4*i+3] = frame.Pix[4*i+3], 255
		}
		if c.truth = rle.Split(truth); state != nil {
			if state, err = advance(ctx, trackers, state, track.Step{From: before, To: frame}); err != nil {
				return err
			}
			for _, o := range state.Objects {
				got, want := rle.New(slices.Clone(state.Masks[o.Label])), c.truth[o.Label]
				if misses[o.Label]++; float32(got.Intersect(want).Area()) >= lost*float32(got.Union(want).Area()) {
					misses[o.Label] = 0
				}
			}
		}
		if before = frame; key == nil {
			key, err = trackers.Start(ctx, frame, track.Split(truth))
		} else if state == nil || slices.Max(misses[:]) > 1 {
			state, err = restart(ctx, trackers, key, frame, truth)
			clear(misses[:])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// restart returns the state of a tracker that has come from the key frame to this one with no mistake.
func restart(ctx context.Context, trackers track.Trackers, key *track.State, frame *image.NRGBA, truth *image.Gray) (*track.State, error) {
	state, err := trackers.Start(ctx, frame, track.Split(truth))
	if err != nil {
		return nil, err
	}
	for _, first := range key.Objects {
		if i := slices.IndexFunc(state.Objects, func(o track.Object) bool { return o.Label == first.Label }); i >= 0 {
			own := &state.Objects[i].Memories[0]
			own.Keys, own.Lasting = first.Memories[0].Keys, own.Keys
		}
	}
	return state, nil
}

// advance gives each pixel to the likeliest object. That is near enough to the cut, and twice as fast.
func advance(ctx context.Context, trackers track.Trackers, state *track.State, step track.Step) (*track.State, error) {
	search, err := trackers.Search(ctx, state, step)
	if err != nil {
		return nil, err
	}
	mask := image.NewGray(step.To.Rect)
	for _, p := range search.Problems() {
		odds := make([]float32, len(p.Labels))
		for y := range p.Window.Dy() {
			for x := range p.Window.Dx() {
				p.Beliefs[0].AtPixel(p.Window, 0, float32(x), float32(y), odds)
				mask.Pix[mask.PixOffset(p.Window.Min.X+x, p.Window.Min.Y+y)] = uint8(p.Labels[numeric.Argmax(odds)])
			}
		}
	}
	return search.Accept(ctx, track.Split(mask))
}
