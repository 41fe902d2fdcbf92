// Package parallel spreads loops over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls body(lo, hi) on consecutive pieces of [0, n), each of grain items
// but the last, and returns when all are done. The pieces do not depend on the
// number of cores, so sums kept per piece (lo/grain) are reproducible.
func For(n, grain int, body func(lo, hi int)) {
	pieces := (n + grain - 1) / grain
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < pieces; i = int(next.Add(1)) - 1 {
			body(i*grain, min(n, (i+1)*grain))
		}
	}
	var wg sync.WaitGroup
	for range min(pieces, runtime.GOMAXPROCS(0)) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
}
