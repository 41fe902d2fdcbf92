package segment

import "github.com/kerf-cut/kerf/internal/kernel"

// colourModel is the part of the evidence that is refitted from p at every β.
type colourModel struct {
	*terrain
	k                  int
	votes, cells, rows []float32 // with rows of kernel.Width(k)
	zero               []float32
	every              []int32
}

// colourWeights says how a kind of marks uses the colour model.
type colourWeights struct {
	palette [2]float32 // for the whole picture, and for a region's surroundings
	balance float32    // 1 makes the labels equally likely; 0 goes by their areas
	pinned  float32    // how much more a pinned region's vote counts
	sharp   bool       // votes go by p³, which silences the unsure
}

func newColourModel(t *terrain, k int) *colourModel {
	n := len(t.area)
	for _, p := range t.palettes {
		n = max(n, len(p.gather.Start))
	}
	size := n * kernel.Width(k)
	m := &colourModel{t, k, make([]float32, size), make([]float32, size), make([]float32, size), make([]float32, size), make([]int32, n)}
	for i := range m.every {
		m.every[i] = int32(i)
	}
	return m
}

// addScores adds the log-likelihood of each region's look under each label.
func (m *colourModel) addScores(score, p []float32, pinned []int8, w colourWeights) {
	k, width, n := m.k, kernel.Width(m.k), len(m.area)
	var mass [MaxLabels]float32
	var total float32
	for i := range n {
		trust := float32(1)
		if pinned[i] >= 0 {
			trust = w.pinned
		}
		for j, q := range p[i*k:][:k] {
			vote := trust * q
			if w.sharp {
				vote *= q * q
			}
			m.votes[i*width+j] = vote
			mass[j] += vote * m.area[i]
			total += vote * m.area[i]
		}
	}
	var gain [MaxLabels]float32
	for j := range k {
		gain[j] = pow(total/float32(k)/(mass[j]+1), w.balance)
	}
	for t, pal := range m.palettes {
		gather, scatter := pal.gather, pal.scatter
		gather.K, gather.Pull, gather.P = width, m.zero, m.votes
		gather.Fields(m.cells, m.every[:len(gather.Start)-1])
		scatter.K, scatter.Pull, scatter.P = width, m.zero, m.cells
		scatter.Fields(m.rows, m.every[:n])
		for i := range n {
			if pinned[i] >= 0 {
				continue
			}
			for j := range k {
				share := max(0, m.rows[i*width+j]-pal.own[i]*m.votes[i*width+j])
				score[i*k+j] += w.palette[t] * kernel.Log(share*gain[j]+colourFloor)
			}
		}
	}
}
