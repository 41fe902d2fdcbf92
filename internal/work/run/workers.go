package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kerf-cut/kerf/internal/files"
)

// A Shard is every Count-th piece of a job, from Index, which counts from 0. The zero value is the whole job.
type Shard struct{ Index, Count int }

// IsPart reports whether there are other shards.
func (s Shard) IsPart() bool { return s.Count > 1 }

// Of returns the shard's places among n.
func (s Shard) Of(n int) (places []int) {
	for i := s.Index; i < n; i += max(s.Count, 1) {
		places = append(places, i)
	}
	return places
}

// Workers says how the pieces of a job are done.
type Workers struct {
	Count    int                   // at once; 0 means one for each core
	Progress func(done, total int) // may be nil; never called twice at once
}

// Each calls do for 0 to n−1, until one fails or ctx ends.
func (w Workers) Each(parent context.Context, n int, do func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(parent)
	group.SetLimit(cmp.Or(w.Count, runtime.GOMAXPROCS(0)))
	var mu sync.Mutex
	done := 0
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := do(ctx, i); err != nil || w.Progress == nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			done++
			w.Progress(done, n)
			return nil
		})
	}
	return cmp.Or(group.Wait(), parent.Err())
}

// Try does one piece, so that even a panic in it costs no other. fatal is set where the
// whole run must stop: for an interruption, a full disk or a refusal.
func Try(name string, do func() error) (fatal bool, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s: internal error, please report it: %v", name, fault)
		}
	}()
	err = do()
	_, refused := errors.AsType[*Refusal](err)
	return refused || errors.Is(err, context.Canceled) || files.DiskFull(err), err
}
