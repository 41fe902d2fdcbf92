package tensor

import (
	"errors"
	"runtime/debug"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/parallel"
)

// ErrFault means that memory could not be read: the file that it was mapped
// from has been cut short, or its disk has gone.
var ErrFault = errors.New("the file can no longer be read")

// Guard runs body, and returns ErrFault if it or an Each within it faults.
func Guard(body func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch r := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }, fault:
			err = ErrFault
		default:
			panic(r)
		}
	}()
	body()
	return nil
}

// fault carries a fault from a worker to the goroutine that waits for it.
type fault struct{}

// Each calls body for 0 to n-1, on all cores.
func Each(n int, body func(i int)) {
	var faulted atomic.Bool
	parallel.For(n, 1, func(i, _ int) {
		if Guard(func() { body(i) }) != nil {
			faulted.Store(true)
		}
	})
	if faulted.Load() {
		panic(fault{})
	}
}

// eachPanel is Each on the panels of a matrix, for work of a few steps on each element.
func eachPanel(m Matrix, body func(panel int)) {
	const share = 1 << 15 // elements that are worth waking a core for
	n, grain := panels(m.Cols), pieces(share, m.Rows*Panel)
	Each(pieces(n, grain), func(i int) {
		for panel := i * grain; panel < min((i+1)*grain, n); panel++ {
			body(panel)
		}
	})
}
