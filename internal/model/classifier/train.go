package classifier

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kerf-cut/kerf/internal/kernel"
	"github.com/kerf-cut/kerf/internal/model/tensor"
	"github.com/kerf-cut/kerf/internal/parallel"
)

const (
	// A step learns from so many shards side by side, each of so many pixels of one view.
	shards, shardPixels = 4, 256
	momentum, memory    = 0.9, 0.98 // of Adam
	alike               = 16        // pixels get the same change of light

	usualSteps, learningRate, weightDecay = 300, 0.01, 0.3 // the steps go with the root of the number of views
	// The tokens' projection starts small, and learns more slowly, by this factor.
	tokenPace, tokenDropout = 0.2, 0.3
	// These are the deviations of the changes of light, and of the noise on a standardised response.
	contrastChange, lightChange, tintChange, responseNoise = 0.25, 0.05, 0.025, 0.3
	depthWeight                                            = 2
	// Of the unmarked pixels, between these shares are spared as likely objects.
	leastSpared, mostSpared = 0.12, 0.5
)

// ErrNothing means that no pixel of any class was given.
var ErrNothing = errors.New("there is nothing to learn from: mark some objects first")

// Train returns the classifier of so many classes that fits some lessons. Progress is called with the share that is done.
func Train(ctx context.Context, lessons []Lesson, classes int, z Zoom, progress func(float64)) (*Classifier, error) {
	views, count := variants(lessons, z), 0
	for _, own := range views {
		count += len(own)
	}
	guess := !slices.ContainsFunc(lessons, func(l Lesson) bool { // unless the background is shown as the rest is
		return l.Finished || l.scribbled() && slices.ContainsFunc(l.Labels, func(label Label) bool { return label.Class == 0 })
	})
	var sheets []sheet
	for i, l := range lessons {
		if len(views[i]) == 0 {
			continue
		}
		picture, err := l.Open()
		if err != nil {
			return nil, err
		}
		own, errs := make([]sheet, len(views[i])), make([]error, len(views[i]))
		parallel.For(len(own), 1, func(n, _ int) {
			own[n], errs[n] = l.sheet(ctx, picture, views[i][n], min(mostSamples/count, mostSamples/12), guess, rand.New(rand.NewPCG(uint64(i), uint64(n))))
		})
		if err := cmp.Or(append(errs, ctx.Err())...); err != nil {
			return nil, err
		}
		sheets = append(sheets, slices.DeleteFunc(own, func(s sheet) bool { return len(s.samples) == 0 })...)
		progress(float64(len(sheets)) / float64(2*count))
	}
	if !slices.ContainsFunc(sheets, func(s sheet) bool { return s.samples[0].class > 0 }) {
		return nil, ErrNothing
	}
	c := &Classifier{Classes: classes, Zoom: z, head: newHead(classes, z.Patches > 0)}
	c.standardise(sheets)
	// Where it could learn its examples by heart, it gets fewer steps, and relies less on their surroundings.
	steps, blurring := float64(usualSteps), float32(0)
	if z.Patches > 0 {
		steps, blurring = steps/2, 0.2
	}
	if !slices.ContainsFunc(lessons, func(l Lesson) bool { return l.Finished }) {
		steps, blurring = steps/3, 0.3
	}
	return c, c.fit(ctx, sheets, int(steps*math.Sqrt(float64(len(sheets)))), blurring, progress)
}

func (c *Classifier) standardise(sheets []sheet) {
	const floor = 0.03 // keeps a response that hardly varies here from ruling elsewhere
	var sums, squares [responses]float64
	var n float64
	for _, s := range sheets {
		for i := 0; i < len(s.samples); i += 8 {
			for j, v := range s.samples[i].responses {
				sums[j], squares[j] = sums[j]+float64(v), squares[j]+float64(v*v)
			}
			n++
		}
	}
	for j, sum := range sums {
		c.centre[j], c.gain[j] = float32(sum/n), float32(1/(math.Sqrt(max(squares[j]/n-sum*sum/n/n, 0))+floor))
	}
}

// fit runs AdamW. The responses get so much more noise with each coarser level.
func (c *Classifier) fit(ctx context.Context, sheets []sheet, steps int, blurring float32, progress func(float64)) error {
	h, random := c.head, rand.New(rand.NewPCG(1, 1))
	for _, m := range []matrix{h.first, h.second, h.last, h.tokens} {
		for i := range m.v {
			m.v[i] = float32(random.NormFloat64() / math.Sqrt(float64(m.rows)))
		}
	}
	for i := range h.tokens.v {
		h.tokens.v[i] *= tokenPace
	}
	var workers [shards]*worker
	for i := range workers {
		workers[i] = &worker{c, newHead(c.Classes, h.tokens.rows > 0), h.newPass(shardPixels), h.newPass(shardPixels), newMatrix(h.tokens.rows, projected), rand.New(rand.NewPCG(2, uint64(i))), blurring}
	}
	mean, square := make([]float32, len(h.all)), make([]float32, len(h.all))
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		done := float64(step) / float64(steps)
		back := head{first: h.first.slice(responses+1, inputs).transposed(), second: h.second.transposed(), last: h.last.transposed()}
		parallel.For(shards, 1, func(i, _ int) { workers[i].learn(sheets[(step*shards+i)*7919%len(sheets)], back) })
		rate := learningRate * float32(min(done*20+0.05, 1, (1-done)*1.5))
		unbiased := float32(math.Sqrt(1-math.Pow(memory, float64(step+1))) / (1 - math.Pow(momentum, float64(step+1))))
		decay, layers := 1-float32(rate*weightDecay), len(h.all)-len(h.tokens.v)
		for i, weight := range h.all {
			var slope float32
			for _, w := range workers {
				slope += w.gradient.all[i]
			}
			mean[i] += float32((1 - momentum) * (slope - mean[i]))
			square[i] += float32((1 - memory) * (float32(slope*slope) + 1e-12 - square[i]))
			change := rate * unbiased * mean[i] / (sqrt(square[i]) + 1e-4)
			if i >= layers {
				change *= tokenPace
			}
			h.all[i] = float32(weight*decay) - change
		}
		progress((1 + done) / 2)
	}
	return nil
}

// A worker finds the gradient on one shard.
type worker struct {
	*Classifier
	gradient       head
	values, slopes pass
	thinned        matrix // the tokens' projection, with some channels dropped
	random         *rand.Rand
	blurring       float32
}

// learn takes the transposes of the layers.
func (w *worker) learn(s sheet, back head) {
	var tokens grid
	var kept []float32
	if s.tokens.v != nil {
		for i := range w.thinned.rows {
			kept = append(kept, float32(math.Floor(float64(w.random.Float32()+1-tokenDropout)))/(1-tokenDropout))
			for j, v := range w.head.tokens.row(i) {
				w.thinned.v[i*projected+j] = v * kept[i]
			}
		}
		tokens = project(s.tokens, w.thinned)
	}
	var drawn [shardPixels]*sample
	var times, plus [responses]float32
	for i := range drawn {
		if i%alike == 0 {
			w.relight(&times, &plus)
		}
		drawn[i] = &s.samples[w.random.IntN(len(s.samples))]
		row := w.values.in.row(i)
		for j, v := range &drawn[i].responses {
			row[j] = float32(v*times[j]) + plus[j]
		}
		if row[responses] = 1; tokens.v != nil {
			tokens.at(row[responses+1:], drawn[i].x, drawn[i].y)
		}
	}
	w.head.forward(w.values)
	w.differentiate(drawn[:])
	w.gradient.backward(back, w.values, w.slopes)
	if tokens.v == nil {
		return
	}
	byPixel, byToken := newMatrix(shardPixels, projected), matrix{tokens.X * tokens.Y, projected, tokens.v}
	byPixel.mul(w.slopes.first, back.first, tensor.Identity)
	clear(byToken.v)
	for i, one := range drawn {
		cells, shares := tokens.corners(one.x, one.y)
		for n, cell := range cells {
			for j, v := range byPixel.row(i) {
				byToken.v[cell*projected+j] += float32(shares[n] * v)
			}
		}
	}
	w.gradient.tokens.mulTransposed(matrix{byToken.rows, tokenChannels, s.tokens.v}, byToken)
	for i := range w.gradient.tokens.v {
		w.gradient.tokens.v[i] *= kept[i/projected]
	}
}

// relight sets the map that standardises responses, as they would be in another light. It also shifts each a little.
func (w *worker) relight(times, plus *[responses]float32) {
	normal := func(deviation float32) float32 { return deviation * float32(w.random.NormFloat64()) }
	contrast := kernel.Exp(normal(contrastChange))
	tint := [colours]float32{normal(lightChange), normal(tintChange), normal(tintChange)}
	for j := range responses {
		gain, shift := sqrt(contrast), float32(0)
		if j%perLevel < colours {
			gain, shift = contrast, tint[j%perLevel]
		}
		times[j], plus[j] = gain*w.gain[j], float32((shift-w.centre[j])*w.gain[j])+float32((w.random.Float32()-0.5)*3.4*(responseNoise+w.blurring*float32(j/perLevel)))
	}
}

// differentiate sets the slopes of the outputs: cross-entropy for the classes, and for the depth. An unmarked
// pixel counts as background, unless it is among those that look most like an object.
func (w *worker) differentiate(drawn []*sample) {
	k := w.Classes + 1
	var doubtful []float32
	for i, one := range drawn {
		odds, p := w.values.out.row(i)[:k], w.slopes.out.row(i)
		best, total := slices.Max(odds), float32(0)
		for j, v := range odds {
			p[j] = kernel.Exp(v - best)
			total += p[j]
		}
		for j := range odds {
			p[j] /= total
		}
		if one.class == unmarked {
			doubtful = append(doubtful, p[0])
		}
	}
	slices.Sort(doubtful)
	spared := float32(-1)
	if n := float32(len(doubtful)); n > 0 {
		spared = min(max(0.5, doubtful[int(leastSpared*n)]), doubtful[int(mostSpared*n)])
	}
	for i, one := range drawn {
		p, weight := w.slopes.out.row(i), one.weight
		if one.class == unmarked && p[0] <= spared {
			weight = 0
		}
		p[max(one.class, 0)]--
		if p[k] = 0; one.depth >= 0 {
			p[k] = depthWeight * (kernel.Sigmoid(w.values.out.row(i)[k]) - one.depth)
		}
		for j := range k + 1 {
			p[j] *= weight
		}
	}
}
