// Package serve is the child of the Python package: one long-lived process that
// answers calls over its standard input and output, and ends when the input does.
//
// The protocol is private, and changes together with python/kerf/_child.py. A
// message is a little-endian uint32, a JSON header of that length, and the bytes
// of the arrays that the header lists. Calls run side by side, and each gets one
// reply with its id. What is kept under a handle can be made again from what
// Python holds, so Python may kill the process at any time.
package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"time"

	"github.com/kerf-cut/kerf/internal/cli/console"
)

// Command is the one argument that starts the child.
const Command = "serve-python"

// restTime is how long the child may be idle before it gives back its spare memory.
const restTime = 5 * time.Second

type server struct {
	env       *console.Env
	pictures  table[*picture]
	sequences table[*propagation]
	models    models
}

type handler func(context.Context, *server, *request) (reply, error)

var handlers = map[string]handler{
	"read":       withArgs(read),
	"open":       withArgs(open),
	"segment":    withArgs(segmentPicture),
	"objects":    withArgs(segmentObjects),
	"stage":      withArgs(stage),
	"sheet":      withArgs(sheet),
	"grabcut":    withArgs(grabCut),
	"cutout":     withArgs(cutout),
	"propagate":  withArgs(propagate),
	"next":       withArgs(next),
	"cut":        withArgs(cutGraph),
	"track":      withArgs(track),
	"train":      withArgs(train),
	"classifier": withArgs(describeClassifier),
	"predict":    withArgs(predict),
}

func withArgs[T any](f func(context.Context, *server, *request, T) (reply, error)) handler {
	return func(ctx context.Context, s *server, r *request) (reply, error) {
		var args T
		if err := decode(r.Args, &args); err != nil {
			return reply{}, failure{err}
		}
		return f(ctx, s, r, args)
	}
}

// A failure is an error that is not the input's fault.
type failure struct{ error }

// Run answers calls until the input or e.Ctx ends. It does not wait for those
// that are under way, since nobody is left to hear of them.
func Run(e *console.Env) error {
	ctx, stop := context.WithCancelCause(e.Ctx)
	go func() { stop((&server{env: e}).listen(ctx)) }()
	<-ctx.Done()
	if err := context.Cause(ctx); e.Ctx.Err() == nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	return nil
}

func (s *server) listen(ctx context.Context) error {
	var writing sync.Mutex
	out, rest := bufio.NewWriter(s.env.Stdout), time.AfterFunc(restTime, debug.FreeOSMemory)
	defer rest.Stop()
	for {
		r, err := readRequest(s.env.Stdin)
		if err != nil {
			return err
		}
		for _, handle := range r.Release {
			s.pictures.take(handle)
			if q := s.sequences.take(handle); q != nil {
				q.stop()
			}
		}
		rest.Reset(restTime)
		if r.Op == "" {
			continue
		}
		go func() {
			answer := s.answer(ctx, r)
			writing.Lock()
			defer writing.Unlock()
			_ = writeReply(out, answer) // if Python has gone, the input ends too
			rest.Reset(restTime)
		}()
	}
}

func (s *server) answer(ctx context.Context, r *request) reply {
	var answer reply
	err := guarded(func() (err error) {
		answer, err = handlers[r.Op](ctx, s, r)
		return err
	})
	if err != nil {
		_, failed := errors.AsType[failure](err)
		answer = reply{Error: err.Error(), Failed: failed || ctx.Err() != nil}
	}
	answer.ID = r.ID
	return answer
}

// guarded turns a panic into a failure, which spares the other calls.
func guarded(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = failure{fmt.Errorf("internal error, please report it: %v", r)}
		}
	}()
	return f()
}

// A table holds what is kept between calls, by handle.
type table[T any] struct {
	mu   sync.Mutex
	kept map[string]T
}

func (t *table[T]) put(handle string, value T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.kept == nil {
		t.kept = map[string]T{}
	}
	t.kept[handle] = value
}

func (t *table[T]) get(handle string) T {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.kept[handle]
}

func (t *table[T]) take(handle string) T {
	t.mu.Lock()
	defer t.mu.Unlock()
	defer delete(t.kept, handle)
	return t.kept[handle]
}
