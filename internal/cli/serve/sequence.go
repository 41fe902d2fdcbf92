package serve

import (
	"context"
	"errors"
	"fmt"
	"image"
	"maps"
	"slices"
	"strconv"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/imagefile"
	"github.com/kerf-cut/kerf/internal/work/sequence"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames"
	"github.com/kerf-cut/kerf/internal/work/sequence/frames/video"
	"github.com/kerf-cut/kerf/internal/work/sequence/keyframes"
	"github.com/kerf-cut/kerf/segment"
)

// A propagation is one under way. Python draws its events one at a time,
// so it runs no further ahead than Python reads.
type propagation struct {
	stop   context.CancelFunc
	events chan event
	asked  chan<- *imagefile.File // of the last event, if that asked for a frame
}

type event struct {
	Kind  string  `json:"kind"`  // "open", "need", "frame" or "end"
	Index int     `json:"index"` // of the frame that is needed or solved
	Doubt float64 `json:"doubt"`
	Key   bool    `json:"key"`

	mask     image.Image
	answer   chan<- *imagefile.File
	warnings []string
	err      error
}

type sequenceArgs struct {
	settings
	Handle string         `json:"handle"`
	Path   []byte         `json:"path"`  // of the frames, or else
	Count  int            `json:"count"` // how many Python has
	Masks  []byte         `json:"masks"` // the path of the key frames' masks, or else
	Keys   []int          `json:"keys"`  // the frames of the arrays named 0, 1 and so on
	First  int            `json:"first"` // the first frame that is wanted
	View   imagefile.View `json:"view"`
}

func propagate(ctx context.Context, s *server, r *request, args sequenceArgs) (reply, error) {
	o, err := s.options(args.settings, segment.SequenceModel)
	if err != nil {
		return reply{}, err
	}
	ctx, stop := context.WithCancel(ctx)
	q := &propagation{stop: stop, events: make(chan event)}
	s.sequences.put(args.Handle, q)
	go func() {
		err := guarded(func() error { return q.run(ctx, r, args, o) })
		if errors.Is(err, video.ErrNoFFmpeg) {
			err = failure{err}
		}
		_ = q.send(ctx, event{Kind: "end", err: err})
	}()
	return reply{}, nil
}

// next hands over the frame that was asked for, if any, and waits for an event.
func next(ctx context.Context, s *server, r *request, from source) (reply, error) {
	q := s.sequences.get(from.Handle)
	if q.asked != nil {
		q.asked <- fileOf(r.array("image"), from)
	}
	select {
	case <-ctx.Done():
		return reply{}, ctx.Err()
	case e := <-q.events:
		if q.asked = e.answer; e.err != nil {
			return reply{}, e.err
		}
		answer, err := replyWith(e)
		if answer.Warnings = e.warnings; e.mask != nil {
			answer.Arrays = []array{labelsOf(e.mask)}
		}
		return answer, err
	}
}

func (q *propagation) send(ctx context.Context, e event) error {
	select {
	case q.events <- e:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// ask gets a frame from Python.
func (q *propagation) ask(ctx context.Context, frame int) (*imagefile.File, error) {
	answer := make(chan *imagefile.File, 1)
	if err := q.send(ctx, event{Kind: "need", Index: frame, answer: answer}); err != nil {
		return nil, err
	}
	select {
	case f := <-answer:
		return f, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (q *propagation) run(ctx context.Context, r *request, args sequenceArgs, o segment.Options) (err error) {
	var pictures *frames.Sequence
	if args.Path != nil {
		pictures, err = frames.OpenView(ctx, string(args.Path), args.View)
	} else {
		pictures, err = frames.Of(ctx, args.Count, args.View.Ranges, func(frame int) (*imagefile.File, error) { return q.ask(ctx, frame) })
	}
	if err != nil {
		return err
	}
	defer pictures.Close()
	var keys *keyframes.Set
	if args.Masks != nil {
		keys, err = keyframes.Read(ctx, string(args.Masks), pictures, textfile.Encoding{})
	} else {
		keys, err = takeKeys(r, args.Keys, pictures)
	}
	if err != nil {
		return err
	}
	run := sequence.Run{Sequence: keys.Sequence(pictures), Options: o, Layout: pictures.Layout()}
	if err := q.send(ctx, event{Kind: "open", warnings: append(keys.Warnings, run.Unmarked()...)}); err != nil {
		return err
	}
	run.Wanted = func(frame int) bool { return frame >= args.First }
	return run.Each(ctx, func(f *segment.Frame) error {
		e := event{Kind: "frame", Index: f.Index, Doubt: f.Doubt, Key: f.Key, mask: keys.LabelMap(f), warnings: pictures.Warnings()}
		for _, c := range f.Conflicts {
			e.warnings = append(e.warnings, sequence.Describe(c, strconv.Itoa))
		}
		return q.send(ctx, e)
	})
}

// takeKeys returns the key frames that Python sent. Those below 0 count from the end.
func takeKeys(r *request, keys []int, pictures *frames.Sequence) (*keyframes.Set, error) {
	set, count, ids := &keyframes.Set{}, pictures.Len(), map[int]bool{}
	for n, frame := range keys {
		if frame < -count || frame >= count {
			return nil, fmt.Errorf("the key frame %d is not among the %d frames", frame, count)
		}
		a := r.array(strconv.Itoa(n))
		key := &keyframes.Key{Frame: (frame + count) % count}
		if slices.ContainsFunc(set.Keys, func(k *keyframes.Key) bool { return k.Frame == key.Frame }) {
			return nil, fmt.Errorf("frame %d has two masks", key.Frame)
		} else if err := annotation.CheckSize("mask", image.Pt(a.Shape[1], a.Shape[0]), pictures.Size); err != nil {
			return nil, fmt.Errorf("frame %d: %w", frame, err)
		}
		key.Masks, key.Ignore = a.masks()
		for id := range key.Masks {
			ids[id] = true
		}
		set.Keys = append(set.Keys, key)
	}
	slices.SortFunc(set.Keys, func(a, b *keyframes.Key) int { return a.Frame - b.Frame })
	for _, id := range slices.Sorted(maps.Keys(ids)) {
		set.Objects = append(set.Objects, keyframes.Track{ID: id})
	}
	return set, nil
}
