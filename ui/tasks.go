package ui

import (
	"context"
	"errors"
	"slices"
	"time"
)

// A task is file work that runs off the interface's goroutine.
type task struct {
	doing   string // as in "Opening cat.jpg"
	failure string // the title of its error
	// blocks is set where the document is about to be replaced, so that an
	// edit made meanwhile would be lost.
	blocks bool
	run    func(ctx context.Context) error
	done   func()      // after success; may be nil
	failed func(error) // in place of the usual message; may be nil

	cancel context.CancelFunc
}

// A taskQueue runs tasks one at a time, so that saves reach the disk in order.
type taskQueue struct {
	tasks    []*task // the first is running
	whenIdle func()
}

func (q *taskQueue) blocking() bool {
	return slices.ContainsFunc(q.tasks, func(t *task) bool { return t.blocks })
}

func (w *window) enqueue(t *task) {
	if w.tasks.tasks = append(w.tasks.tasks, t); len(w.tasks.tasks) == 1 {
		w.startTask(t)
	}
}

// afterTasks runs f once no task is left, unless one fails.
func (w *window) afterTasks(f func()) {
	if len(w.tasks.tasks) == 0 {
		f()
	} else {
		w.tasks.whenIdle = f
	}
}

func (w *window) startTask(t *task) {
	ctx, cancel := context.WithCancel(context.Background())
	t.cancel = cancel
	slow := time.AfterFunc(patience, func() { w.report(t, t.doing+"…") })
	go func() {
		defer cancel()
		err := t.run(ctx)
		slow.Stop()
		w.post(func() { w.finishTask(t, err) })
	}()
}

// report shows a task's progress. It may be called on any goroutine.
func (w *window) report(t *task, progress string) {
	w.post(func() {
		if len(w.tasks.tasks) > 0 && w.tasks.tasks[0] == t {
			w.status.showProgress(progress, t.cancel)
		}
	})
}

func (w *window) finishTask(t *task, err error) {
	q := &w.tasks
	w.status.hideProgress()
	if q.tasks = slices.Delete(q.tasks, 0, 1); len(q.tasks) > 0 {
		w.startTask(q.tasks[0])
	}
	switch {
	case errors.Is(err, context.Canceled):
		w.status.say("Cancelled")
	case err != nil && t.failed != nil:
		t.failed(err)
	case err != nil:
		w.showError(t.failure, err)
	case t.done != nil:
		t.done()
	}
	w.refresh()
	if f := q.whenIdle; err != nil {
		q.whenIdle = nil
	} else if f != nil && len(q.tasks) == 0 {
		q.whenIdle = nil
		f()
	}
}
