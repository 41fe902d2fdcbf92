package unary

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
	"github.com/kerf-cut/kerf/segment/internal/seeds"
)

// colourFloor is a label's least share of any colour.
const colourFloor = 0.02

// colourModel is GrabCut's idea, with codebooks for its Gaussian mixtures: each
// label's distribution of colour and texture, refitted from p at every β.
type colourModel struct {
	*seeds.Seeds
	weights            colourWeights
	votes, cells, rows []float32 // with rows of kernel.Width(K)
	zero               []float32
	every              []int32
}

// colourWeights says how a kind of marks uses the colour model.
type colourWeights struct {
	codebook [2]float32 // for the whole picture, and for a region's surroundings
	balance  float32    // 1 makes the labels equally likely; 0 goes by their areas
	pinned   float32    // how much more a pinned region's vote counts
	sharp    bool       // votes go by p³, which silences the unsure
}

func newColourModel(s *seeds.Seeds, w colourWeights) *colourModel {
	n := len(s.Area)
	for _, book := range s.Codebooks {
		n = max(n, len(book.Gather.Start))
	}
	size := n * kernel.Width(s.K)
	m := &colourModel{s, w, make([]float32, size), make([]float32, size), make([]float32, size), make([]float32, size), make([]int32, n)}
	for i := range m.every {
		m.every[i] = int32(i)
	}
	return m
}

func (*colourModel) name() string { return "colour" }

// add adds the log-likelihood of each region's features under each label.
func (m *colourModel) add(score, p []float32, _ float32) {
	k, width, n, w := m.K, kernel.Width(m.K), len(m.Area), m.weights
	var mass [seeds.MaxColumns]float32
	var total float32
	for i := range n {
		trust := float32(1)
		if m.Pinned[i] >= 0 {
			trust = w.pinned
		}
		for j, q := range p[i*k:][:k] {
			vote := trust * q
			if w.sharp {
				vote *= q * q
			}
			m.votes[i*width+j] = vote
			mass[j] += vote * m.Area[i]
			total += vote * m.Area[i]
		}
	}
	var gain [seeds.MaxColumns]float32
	for j := range k {
		gain[j] = numeric.Pow(total/float32(k)/(mass[j]+1), w.balance)
	}
	for t, book := range m.Codebooks {
		gather, scatter := book.Gather, book.Scatter
		gather.K, gather.Pull, gather.P = width, m.zero, m.votes
		gather.Fields(m.cells, m.every[:len(gather.Start)-1])
		scatter.K, scatter.Pull, scatter.P = width, m.zero, m.cells
		scatter.Fields(m.rows, m.every[:n])
		for i := range n {
			if m.Pinned[i] >= 0 {
				continue
			}
			for j := range k {
				share := max(0, m.rows[i*width+j]-book.Own[i]*m.votes[i*width+j])
				score[i*k+j] += w.codebook[t] * kernel.Log(share*gain[j]+colourFloor)
			}
		}
	}
}
