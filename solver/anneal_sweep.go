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

// A sweep is the passes at one β. No task starts before the phase ahead of it
// has ended, so the result is that of a single worker.
type sweep struct {
	*Annealer
	done   <-chan struct{}
	beta   float32
	passes int

	finished atomic.Int64 // tasks, over all passes
	earned   atomic.Int64 // the last pass called for by a move in the one before
	stopped  atomic.Bool
}

func (s *sweep) run() {
	for _, tasks := range s.phases {
		for _, t := range tasks {
			t.drawn.Store(0)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < len(s.scratch); worker++ {
		wg.Go(func() { s.work(worker) })
	}
	s.work(0)
	wg.Wait()
}

func (s *sweep) work(worker int) {
	due := 0
	for pass := 0; pass < s.passes && int(s.earned.Load()) >= pass; pass++ {
		for _, tasks := range s.phases {
			// A worker starts at the same place in every pass, where its cache
			// holds the nodes, and then helps the others.
			home := worker * len(tasks) / len(s.scratch)
			for i := range tasks {
				if t := tasks[(home+i)%len(tasks)]; t.drawn.CompareAndSwap(int64(pass), int64(pass+1)) && !s.do(t, pass, s.scratch[worker]) {
					return
				}
			}
			if due += len(tasks); !s.await(due) {
				return
			}
		}
	}
}

// do runs a task, unless the sweep is cancelled.
func (s *sweep) do(t *task, pass int, room scratch) bool {
	select {
	case <-s.done:
		s.stopped.Store(true)
		return false
	default:
	}
	for _, nodes := range t.batches {
		if s.update(nodes, pass, room) && int(s.earned.Load()) == pass {
			s.earned.Store(int64(pass + 1))
		}
	}
	s.finished.Add(1)
	return true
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
	scale, stale, degree := room.scale[:len(nodes)], s.stale, s.degree
	for r, i := range nodes {
		stale[i] = 0
		beta := s.beta
		if degree != nil {
			beta /= degree[i]
		}
		if beta > math.MaxFloat32 {
			beta = math.MaxFloat32
		}
		scale[r] = beta
	}
	m.Fields(room.rows, nodes)
	kernel.Softmax(room.rows, scale, m.K)

	p, k, width := m.P, m.K, kernel.Width(m.K)
	tell := pass >= 1 && pass+1 < s.passes
	for r, i := range nodes {
		if !replace(p[int(i)*k:][:k], room.rows[r*width:]) {
			continue
		}
		moved = true
		if tell {
			for _, to := range m.Neighbor[m.Start[i]:m.Start[i+1]] {
				if atomic.LoadUint32(&stale[to]) == 0 {
					atomic.StoreUint32(&stale[to], 1)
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
