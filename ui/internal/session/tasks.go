package session

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"
)

// A task is file work that runs off the interface's goroutine.
type task struct {
	doing   string // as in "Opening cat.jpg"
	failure string // the title of its error
	// blocks is set where the document is about to be replaced, so that an
	// edit made meanwhile would be lost.
	blocks  bool
	run     func(ctx context.Context) error
	done    func()      // after success; may be nil
	failed  func(error) // in place of the usual message; may be nil
	stopped func()      // after it was cancelled; may be nil
	ended   func()      // before either, however it ended; may be nil

	cancel context.CancelFunc
}

// A taskQueue runs tasks one at a time, so that saves reach the disk in order.
type taskQueue struct {
	post       func(func())
	status     StatusLine
	showError  func(title string, err error)
	onFinished func()

	tasks    []*task // the first is running
	whenIdle func()
}

func (q *taskQueue) blocking() bool {
	return slices.ContainsFunc(q.tasks, func(t *task) bool { return t.blocks })
}

func (q *taskQueue) add(t *task) {
	if q.tasks = append(q.tasks, t); len(q.tasks) == 1 {
		q.start(t)
	}
}

// afterAll runs f once no task is left, unless one fails.
func (q *taskQueue) afterAll(f func()) {
	if len(q.tasks) == 0 {
		f()
	} else {
		q.whenIdle = f
	}
}

func (q *taskQueue) start(t *task) {
	ctx, cancel := context.WithCancel(context.Background())
	t.cancel = cancel
	slow := time.AfterFunc(patience, func() { q.report(t, t.doing+"…") })
	go func() {
		defer cancel()
		err := t.run(ctx)
		slow.Stop()
		q.post(func() { q.finish(t, err) })
	}()
}

// report shows a task's progress. It may be called on any goroutine.
func (q *taskQueue) report(t *task, progress string) {
	q.post(func() {
		if len(q.tasks) > 0 && q.tasks[0] == t {
			q.status.ShowProgress(progress, t.cancel)
		}
	})
}

// counter returns a function that reports how far a task has come, a few times a
// second at most. It may be called on any goroutine.
func (q *taskQueue) counter(t *task) func(done, total int) {
	var shown atomic.Int64
	shown.Store(time.Now().UnixNano())
	return func(done, total int) {
		if now := time.Now().UnixNano(); now-shown.Load() > int64(patience) {
			shown.Store(now)
			q.report(t, fmt.Sprintf("%s: %d of %d…", t.doing, done, total))
		}
	}
}

func (q *taskQueue) finish(t *task, err error) {
	q.status.HideProgress()
	if q.tasks = slices.Delete(q.tasks, 0, 1); len(q.tasks) > 0 {
		q.start(q.tasks[0])
	}
	if t.ended != nil {
		t.ended()
	}
	switch {
	case errors.Is(err, context.Canceled):
		if q.status.Say("Cancelled"); t.stopped != nil {
			t.stopped()
		}
	case err != nil && t.failed != nil:
		t.failed(err)
	case err != nil:
		q.showError(t.failure, err)
	case t.done != nil:
		t.done()
	}
	q.onFinished()
	if f := q.whenIdle; err != nil {
		q.whenIdle = nil
	} else if f != nil && len(q.tasks) == 0 {
		q.whenIdle = nil
		f()
	}
}
