package overlay

import (
	"math"
	"slices"
	"sync"

	"github.com/kerf-cut/kerf/segment"
)

// In the views of a stage the colours are the content, so they lie on as thick
// as this many overlays. The ramp must stay close to its legend.
const (
	blendCoats = 1.8
	rampCoats  = 2.5
)

// A shader returns the tint for one node's probabilities.
type shader func(p []float32) tint

func stagePass(g grid, stage *segment.Stage, shade shader) pass {
	return func(b *band) {
		var node *float32 // neighbouring pixels mostly share a node, and so a tint
		var t tint
		drawField(b, g, func(x, y int) tint {
			if p := stage.At(x, y); &p[0] != node {
				node, t = &p[0], shade(p)
			}
			return t
		})
	}
}

// coats returns the weight of n overlays on one another.
func (s Scene) coats(n float64) uint32 { return weight(1 - math.Pow(1-min(s.Style.Opacity, 1), n)) }

func (s Scene) rampTints() *[levels]tint {
	var scale [levels]tint
	opacity := s.coats(rampCoats)
	for i, c := range ramp() {
		scale[i] = washBy(solid(c), opacity)
	}
	return &scale
}

func (s Scene) shader() shader {
	if s.Style.View == Blend {
		return blendShader(s.Stage.Labels, lookUp(s.Labels), s.coats(blendCoats))
	}
	scale := s.rampTints()
	if s.Style.View == Entropy {
		terms, perNat := entropyTerms(), float32(1/math.Log(float64(max(len(s.Stage.Labels), 2))))
		return func(p []float32) tint {
			var h float32
			for _, pj := range p {
				h += terms[level(pj, len(terms))]
			}
			return scale[level(h*perNat, levels)]
		}
	}
	column := slices.Index(s.Stage.Labels, s.Style.HeatLabel)
	if column < 0 {
		return func([]float32) tint { return scale[0] }
	}
	return func(p []float32) tint { return scale[level(p[column], levels)] }
}

// blendShader mixes the labels' colours. A hidden label's share is left clear.
func blendShader(ids []uint8, looks []look, opacity uint32) shader {
	colours := make([][4]float32, len(ids))
	for j, id := range ids {
		if c := looks[id].colour; !looks[id].hidden {
			colours[j] = [4]float32{float32(c & 0xff), float32(c >> 8 & 0xff), float32(c >> 16 & 0xff), 1}
		}
	}
	return func(p []float32) tint {
		var r, g, b, shown float32
		for j, pj := range p {
			c := &colours[j]
			r, g, b, shown = r+pj*c[0], g+pj*c[1], b+pj*c[2], shown+pj*c[3]
		}
		if !(shown > 0) {
			return untinted
		}
		mean := 1 / shown
		mix := pixel(r*mean+0.5) | pixel(g*mean+0.5)<<8 | pixel(b*mean+0.5)<<16
		return washBy(mix, min(uint32(shown*float32(opacity)+0.5), opacity))
	}
}

// entropyTerms tabulates −p log p from 0 to 1.
var entropyTerms = sync.OnceValue(func() []float32 {
	terms := make([]float32, 4096)
	for i := 1; i < len(terms); i++ {
		p := float64(i) / float64(len(terms)-1)
		terms[i] = float32(-p * math.Log(p))
	}
	return terms
})
