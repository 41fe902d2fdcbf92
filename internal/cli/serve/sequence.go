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
	IDs   []int   `json:"ids"` // with "open": each label's value, if some do not fit in a byte

	mask     *image.Gray
	answer   chan<- *imagefile.File
	warnings []string
	err      error
}

type sequenceArgs struct {
	settings
	Handle string `json:"handle"`
	Path   []byte `json:"path"`  // of the frames, or else
	Count  int    `json:"count"` // how many Python has
	Masks  []byte `json:"masks"` // the path of the key frames' masks, or else
	Keys   []int  `json:"keys"`  // the frames of the arrays named 0, 1 and so on
	First  int    `json:"first"` // the first frame that is wanted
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
		q.asked <- fileOf(r.array("image"), from.BGR)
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
			answer.Arrays = []array{planeOf("mask", e.mask)}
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
		pictures, err = frames.Open(ctx, string(args.Path))
	} else {
		pictures, err = frames.Of(ctx, args.Count, func(frame int) (*imagefile.File, error) { return q.ask(ctx, frame) })
	}
	if err != nil {
		return err
	}
	defer pictures.Close()
	run := sequence.Run{Sequence: segment.Sequence{Len: pictures.Len(), Picture: pictures.Picture}, Options: o}
	opened := event{Kind: "open"}
	if args.Masks != nil {
		opened.IDs, opened.warnings, err = readKeys(ctx, &run.Sequence, string(args.Masks), pictures)
	} else {
		err = takeKeys(&run.Sequence, r, args.Keys, pictures.Size)
	}
	if err == nil {
		err = q.send(ctx, opened)
	}
	if err != nil {
		return err
	}
	run.Wanted = func(frame int) bool { return frame >= args.First }
	return run.Each(ctx, func(f *segment.Frame) error {
		e := event{Kind: "frame", Index: f.Index, Doubt: f.Doubt, Key: f.Key, mask: f.Result.Mask, warnings: pictures.Warnings()}
		for _, c := range f.Conflicts {
			e.warnings = append(e.warnings, sequence.Describe(c, strconv.Itoa, func(label uint8) int {
				if opened.IDs != nil {
					return opened.IDs[label]
				}
				return int(label)
			}))
		}
		return q.send(ctx, e)
	})
}

// readKeys gives s the key frames in a folder.
func readKeys(ctx context.Context, s *segment.Sequence, path string, pictures *frames.Sequence) (ids []int, warnings []string, err error) {
	set, err := keyframes.Read(ctx, path, pictures, textfile.Encoding{})
	if err != nil {
		return nil, nil, err
	}
	if *s = set.Sequence(pictures); set.Deep() {
		ids = make([]int, 256)
		for _, object := range set.Objects {
			ids[object.Label.ID] = object.ID
		}
	}
	return ids, set.Warnings, nil
}

// takeKeys gives s the key frames that Python sent. Those below 0 count from the end.
func takeKeys(s *segment.Sequence, r *request, keys []int, size image.Point) error {
	masks := map[int]*image.Gray{}
	for n, key := range keys {
		if key < -s.Len || key >= s.Len {
			return fmt.Errorf("the key frame %d is not among the %d frames", key, s.Len)
		}
		frame, mask := (key+s.Len)%s.Len, r.plane(strconv.Itoa(n))
		if masks[frame] != nil {
			return fmt.Errorf("frame %d has two masks", frame)
		} else if mask.Rect.Size() != size {
			return fmt.Errorf("frame %d: %w", key, annotation.CheckSize("mask", mask.Rect.Size(), size))
		}
		masks[frame] = mask
	}
	s.Keys = slices.Sorted(maps.Keys(masks))
	s.Mask = func(_ context.Context, frame int) (*image.Gray, error) { return masks[frame], nil }
	return nil
}
