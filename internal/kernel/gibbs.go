package kernel

// Lanes is the number of float32 values in a vector.
const Lanes = 8

// Width returns k rounded up to whole vectors: the stride of a row of fields.
func Width(k int) int { return (k + Lanes - 1) &^ (Lanes - 1) }

// Mesh is a graph in compressed rows with K values a node in Pull and P.
// The vector code checks no bounds, so the caller must have checked Start and
// Neighbor.
type Mesh struct {
	K               int
	Start, Neighbor []int32
	Weight, Pull, P []float32
}

// fieldsGo is the pure form of [Mesh.Fields].
func (m *Mesh) fieldsGo(rows []float32, nodes []int32) {
	k, width := m.K, Width(m.K)
	for r, i := range nodes {
		row := rows[r*width:][:width]
		clear(row[copy(row, m.Pull[int(i)*k:][:k]):])
		weights := m.Weight[m.Start[i]:m.Start[i+1]]
		for e, to := range m.Neighbor[m.Start[i]:m.Start[i+1]] {
			for j, p := range m.P[int(to)*k:][:k] {
				row[j] += float32(weights[e] * p)
			}
		}
	}
}

// softmaxGo is the pure form of [Softmax].
func softmaxGo(rows, scale []float32, k int) {
	width := Width(k)
	for r, s := range scale {
		row := rows[r*width:][:k]
		var top float32
		for _, h := range row {
			top = max(top, h)
		}
		var lane [Lanes]float32
		for j, h := range row {
			row[j] = Exp(float32((h - top) * s))
			lane[j%Lanes] += row[j]
		}
		sum := ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]))
		for j := range row {
			row[j] /= sum
		}
	}
}

// Fields sets row r of rows, of stride Width(K), to node nodes[r]'s pull plus
// the weighted sum of its neighbours' P.
func (m *Mesh) Fields(rows []float32, nodes []int32) {
	if vector && len(nodes) > 0 {
		_ = rows[len(nodes)*Width(m.K)-1]
		fieldsAVX2(m, &rows[0], nodes, &laneMask[Width(m.K)-m.K])
		return
	}
	m.fieldsGo(rows, nodes)
}

// Softmax turns row r of rows, as Fields left it and with no negative value,
// into the distribution proportional to exp(scale[r]·row).
func Softmax(rows, scale []float32, k int) {
	if vector && len(scale) > 0 {
		_ = rows[len(scale)*Width(k)-1]
		softmaxAVX2(&rows[0], scale, Width(k), &laneMask[Width(k)-k], &expSeries)
		return
	}
	softmaxGo(rows, scale, k)
}

// laneMask, read from index i, selects all but the last i lanes.
var laneMask = [2 * Lanes]int32{-1, -1, -1, -1, -1, -1, -1, -1}
