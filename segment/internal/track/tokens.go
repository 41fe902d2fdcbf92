package track

import (
	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model"
	"github.com/kerf-cut/kerf/segment/internal/numeric"
)

var tokenBallot = ballot{look: 0.22, place: 1, floor: 1e-15}

const tokenDoubt = 0.01 // no vote is surer than this

// allTokens lets the tokens of all remembered frames vote, as in Jabri et al., 2020.
func (s *scene) allTokens(o subject) []float32 {
	return s.tokenVote(o, tokensOf(o.Keys, o.Recent, o.Old))
}

// keyTokens asks the key frames alone, which hold no mistake.
func (s *scene) keyTokens(o subject) []float32 { return s.tokenVote(o, tokensOf(o.Keys)) }

func (s *scene) tokenVote(o subject, sets []*Exemplars) []float32 {
	if s.embedding == nil {
		return nil
	}
	own, ground := tokenBallot.densities(&s.tokens, s.tokens.within(o.window(s.picture.Rect)), o.Object, sets...)
	for i := range own {
		own[i] = (own[i] + tokenBallot.floor) / (own[i] + ground[i] + 3*tokenBallot.floor)
	}
	odds := s.means(s.fromTokens(own))
	for i, share := range odds {
		odds[i] = kernel.Log((share + tokenDoubt) / (1 - share + tokenDoubt))
	}
	return odds
}

// tokenPoints returns the tokens of the last two of the three taps, with length 1.
func tokenPoints(s *model.Tokens) points {
	n, skipped := s.Width*s.Height, s.Channels/3
	p := points{Dims: s.Channels - skipped}
	p.Features = make([]float32, n*p.Dims)
	scale := 1 / numeric.Sqrt(float32(p.Dims)) // they are layer-normalised
	for d := range p.Dims {
		for i, value := range s.Data[(skipped+d)*n:][:n] {
			p.Features[i*p.Dims+d] = scale * value
		}
	}
	for i := range n {
		p.X = append(p.X, float32(s.Window.Min.X)+(float32(i%s.Width)+0.5)*float32(s.Window.Dx())/float32(s.Width))
		p.Y = append(p.Y, float32(s.Window.Min.Y)+(float32(i/s.Width)+0.5)*float32(s.Window.Dy())/float32(s.Height))
	}
	return p
}

// byToken returns the mean of the regions' values under each token.
func (v *view) byToken(values []float32) []float32 {
	s := v.embedding
	sum, count := make([]float32, len(v.tokens.X)), make([]float32, len(v.tokens.X))
	for cell, region := range v.region {
		token := (2*(cell/v.side)+1)*s.Height/(2*v.side)*s.Width + (2*(cell%v.side)+1)*s.Width/(2*v.side)
		sum[token] += values[region]
		count[token]++
	}
	for i := range sum {
		sum[i] /= max(count[i], 1)
	}
	return sum
}

// fromTokens interpolates a value for each token onto the grid.
func (v *view) fromTokens(values []float32) []float32 {
	s, plane := v.embedding, make([]float32, len(v.region))
	along := func(cell, tokens int) (first, second int, share float32) {
		at := numeric.Clamp((float32(cell)+0.5)*float32(tokens)/float32(v.side)-0.5, 0, float32(tokens-1))
		return int(at), min(int(at)+1, tokens-1), at - float32(int(at))
	}
	for cell := range plane {
		left, right, across := along(cell%v.side, s.Width)
		top, bottom, down := along(cell/v.side, s.Height)
		above, below := values[top*s.Width:], values[bottom*s.Width:]
		plane[cell] = (1-down)*(above[left]+across*(above[right]-above[left])) + down*(below[left]+across*(below[right]-below[left]))
	}
	return plane
}
