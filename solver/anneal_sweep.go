package solver

import (
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/kerf-cut/kerf/internal/kernel"
)

const (
	// tolerance is the change in p below which a node is at rest.
	tolerance = 1e-3
	// edgesPerWorker is the least work that repays waking a core.
	edgesPerWorker = 1 << 17
)

// scratch is one worker's room for a batch.
type scratch struct {
	nodes       []int32
	scale, rows []float32
}

func newScratch(nodes, k int) scratch {
	return scratch{make([]int32, nodes), make([]float32, nodes), make([]float32, nodes*kernel.Width(k))}
}

// A sweep is the passes at one β. Workers draw tasks in order, and each
// waits for those that come first, so the result is that of a single worker.
type sweep struct {
	*Annealer
	done   <-chan struct{}
	beta   float32
	passes int

	drawn, finished atomic.Int64 // tasks, over all passes
	earned          atomic.Int64 // the last pass called for by a move in the one before
	stopped         atomic.Bool
}

func (s *sweep) run() {
	if len(s.tasks) == 0 {
		return
	}
	var wg sync.WaitGroup
	for _, room := range s.scratch[1:] {
		wg.Go(func() { s.work(room) })
	}
	s.work(s.scratch[0])
	wg.Wait()
}

func (s *sweep) work(room scratch) {
	n := len(s.tasks)
	for {
		ticket := int(s.drawn.Add(1)) - 1
		pass, t := ticket/n, s.tasks[ticket%n]
		if pass >= s.passes || !s.await(pass*n+t.after) {
			return
		}
		if int(s.earned.Load()) < pass || s.cancelled() {
			s.stopped.Store(true)
			return
		}
		moved := false
		for _, nodes := range t.batches {
			moved = s.update(nodes, pass, room) || moved
		}
		if moved && int(s.earned.Load()) == pass {
			s.earned.Store(int64(pass + 1))
		}
		s.finished.Add(1)
	}
}

// await spins until that many tasks are finished: a task takes
// microseconds, far less than putting a thread to sleep.
func (s *sweep) await(tasks int) bool {
	for spins := 1; int(s.finished.Load()) < tasks; spins++ {
		if s.stopped.Load() {
			return false
		}
		if spins%4096 == 0 {
			runtime.Gosched()
		}
	}
	return true
}

func (s *sweep) cancelled() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// update sets the nodes to their Gibbs distributions and reports whether any
// moved. A new β moves nearly all, so only from the third pass on does it pay
// to skip those whose neighbours rest.
func (s *sweep) update(nodes []int32, pass int, room scratch) (moved bool) {
	m := &s.mesh
	if pass >= 2 {
		n := 0
		for _, i := range nodes {
			room.nodes[n] = i
			n += int(s.stale[i])
		}
		nodes = room.nodes[:n]
	}
	scale := room.scale[:len(nodes)]
	for r, i := range nodes {
		s.stale[i] = 0
		scale[r] = s.beta
		if s.degree != nil {
			scale[r] /= s.degree[i]
		}
		if scale[r] > math.MaxFloat32 {
			scale[r] = math.MaxFloat32
		}
	}
	m.Fields(room.rows, nodes)
	kernel.Softmax(room.rows, scale, m.K)

	k, width := m.K, kernel.Width(m.K)
	tell := pass >= 1 && pass+1 < s.passes
	for r, i := range nodes {
		if !replace(m.P[int(i)*k:][:k], room.rows[r*width:]) {
			continue
		}
		moved = true
		if tell {
			for _, to := range m.Neighbor[m.Start[i]:m.Start[i+1]] {
				if atomic.LoadUint32(&s.stale[to]) == 0 {
					atomic.StoreUint32(&s.stale[to], 1)
				}
			}
		}
	}
	return moved
}

// replace overwrites p and reports whether it moved by more than the tolerance.
func replace(p, with []float32) bool {
	var largest uint32 // the bits of a positive float rise with its value
	for j, q := range with[:len(p)] {
		largest = max(largest, math.Float32bits(q-p[j])&^(1<<31))
		p[j] = q
	}
	return math.Float32frombits(largest) > tolerance
}
