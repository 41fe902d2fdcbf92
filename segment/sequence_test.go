package segment

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/kerf-cut/kerf/internal/testenv"
)

// A film is a synthetic sequence. Labels from prop on are painted, but are background.
type film struct {
	pictures []*image.NRGBA
	truths   []*image.Gray
	reads    atomic.Int32
}

const prop = 200 + 4

func shoot(frames, w, h int, labelAt func(frame, x, y int) uint8) *film {
	f := new(film)
	for frame := range frames {
		picture, truth := scene(w, h, func(x, y int) uint8 { return labelAt(frame, x, y) })
		for i, label := range truth.Pix {
			if label >= prop {
				truth.Pix[i] = 0
			}
		}
		f.pictures, f.truths = append(f.pictures, picture), append(f.truths, truth)
	}
	return f
}

func when(in bool, label uint8) uint8 {
	if in {
		return label
	}
	return 0
}

func (f *film) sequence(keys ...int) Sequence {
	return Sequence{
		Len: len(f.pictures), Keys: keys,
		Picture: func(_ context.Context, i int) (image.Image, error) { f.reads.Add(1); return f.pictures[i], nil },
		Mask:    func(_ context.Context, i int) (*image.Gray, error) { return f.truths[i], nil },
	}
}

func mustPropagate(tb testing.TB, s Sequence, o Options) []*Frame {
	tb.Helper()
	frames := make([]*Frame, s.Len)
	err := Propagate(tb.Context(), s, o, func(f *Frame) error {
		if frames[f.Index] != nil {
			tb.Errorf("frame %d came twice", f.Index)
		}
		frames[f.Index] = f
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	for i, f := range frames {
		if wanted := s.Wanted == nil || s.Wanted(i); wanted != (f != nil) {
			tb.Fatalf("frame %d: wanted is %v, and given is %v", i, wanted, f != nil)
		}
	}
	return frames
}

func (f *film) check(t *testing.T, frames []*Frame, slack int) {
	t.Helper()
	for i, frame := range frames {
		if n := differing(frame.Result.Mask, f.truths[i]); n > slack || frame.Key && n > 0 {
			t.Errorf("frame %d has %d wrong pixels, want at most %d", i, n, slack)
		}
	}
}

func rolling(frames int) *film {
	return shoot(frames, 120, 60, func(n, x, y int) uint8 { return when(inDisc(x, y, 25+70*n/frames, 30, 14), 3) })
}

// crossing has two discs that pass, one in front of the other.
func crossing() *film {
	return shoot(20, 160, 80, func(n, x, y int) uint8 {
		return max(when(inDisc(x, y, 25+6*n, 40, 16), 9), when(inDisc(x, y, 135-6*n, 44, 13), 2))
	})
}

func TestMasksFollowObjects(t *testing.T) {
	for name, c := range map[string]struct {
		*film
		keys []int
	}{
		"both ways from the middle": {rolling(9), []int{4}},
		"between and beyond keys":   {rolling(12), []int{8, 2}},
		"one in front of another":   {crossing(), []int{0}},
		"behind a wall and out again": {shoot(26, 200, 70, func(n, x, y int) uint8 {
			return max(when(x > 70 && x < 120, prop), when(inDisc(x, y, 25+6*n, 35, 14), 1))
		}), []int{0}},
		"out of the picture and back": {shoot(21, 100, 70, func(n, x, y int) uint8 {
			return when(inDisc(x, y, 130-8*max(n-10, 10-n), 35, 14), 1)
		}), []int{0}},
		"growing, and then ending": {shoot(16, 90, 90, func(n, x, y int) uint8 {
			return when((x-45)*(x-45)+(y-45)*(y-45)+25*(n-5)*(n-5) < 700, 1)
		}), []int{0}},
		"only in the later key frame": {shoot(14, 120, 60, func(n, x, y int) uint8 {
			return when(inDisc(x, y, 6*n-30, 30, 14), 1)
		}), []int{0, 13}},
		"small and fast": {shoot(10, 200, 90, func(n, x, y int) uint8 {
			return when(inDisc(x, y, 12+19*n, 70-12*min(n, 9-n), 5), 1)
		}), []int{0}},
		"dividing": {shoot(12, 140, 80, func(n, x, y int) uint8 {
			return when(inDisc(x, y, 70-3*n, 40, 14) || inDisc(x, y, 70+3*n, 40, 14), 1)
		}), []int{0}},
		"beside its twin": {shoot(8, 140, 90, func(n, x, y int) uint8 {
			return max(when(inDisc(x, y, 30+5*n, 25, 14), 4), when(inDisc(x, y, 60, 62, 14), prop))
		}), []int{0}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.check(t, mustPropagate(t, c.sequence(c.keys...), Options{}), 80)
		})
	}
}

// Half of a disc has no outline to follow, so only the flow can hold it.
func TestAStillMaskDoesNotDrift(t *testing.T) {
	f := shoot(15, 120, 90, func(_, x, y int) uint8 { return when(inDisc(x, y, 60, 45, 30), 1) })
	for _, truth := range f.truths {
		for y := range 45 {
			clear(truth.Pix[y*120:][:120])
		}
	}
	f.check(t, mustPropagate(t, f.sequence(0), Options{}), 70)
}

func TestACrowdKeepsItsLabels(t *testing.T) {
	f := shoot(3, 270, 180, func(n, x, y int) uint8 {
		cell := x/30 + y/30*9
		return when(inDisc(x%30, y%30, 12+2*n, 15, 9), uint8(1+cell+cell/7)) // never the ground's colour
	})
	f.check(t, mustPropagate(t, f.sequence(0), Options{}), 54*8)
}

func TestObjectsApartShowAsOneCut(t *testing.T) {
	f := shoot(2, 600, 420, func(n, x, y int) uint8 {
		return max(when(inDisc(x, y, 30+n, 30, 12), 5), when(inDisc(x, y, 400-n, 250, 110), 2))
	})
	r := mustPropagate(t, f.sequence(0), Options{})[1].Result
	if got := r.Stages[0].Labels; !slices.Equal(got, []uint8{0, 2, 5}) {
		t.Fatalf("the labels are %v", got)
	}
	checkStages(t, r, rand.New(rand.NewPCG(1, 1)), true)
	before := r.Evidence[slices.IndexFunc(r.Evidence, func(e Evidence) bool { return e.Name == "motion and looks" })]
	for column, at := range map[int]image.Point{1: {400, 250}, 2: {30, 30}} {
		if odds := before.At(at.X, at.Y); odds[column] != slices.Max(odds) {
			t.Errorf("the tracker says %v at %v", odds, at)
		}
	}
}

func TestWantedAndResumeChangeNoMask(t *testing.T) {
	const second = 44
	f := rolling(50)
	s := f.sequence(3, second)
	all := mustPropagate(t, s, Options{})
	same := func(s Sequence) {
		t.Helper()
		for i, got := range mustPropagate(t, s, Options{}) {
			if got != nil && (got.Doubt != all[i].Doubt || !bytes.Equal(got.Result.Mask.Pix, all[i].Result.Mask.Pix)) {
				t.Errorf("frame %d differs", i)
			}
		}
	}
	// Before the first key frame; the forward pass alone, both, and the backward one; after the last.
	for from, to := range map[int]int{2: 1, 4: 5, 20: 21, second - 1: second - 2, 46: 47} {
		s.Wanted, s.Resume = func(i int) bool { return i == to }, all[from].Checkpoint()
		f.reads.Store(0)
		if same(s); f.reads.Load() > 4 {
			t.Errorf("going on from frame %d read %d pictures", from, f.reads.Load())
		}
	}
	s.Wanted = func(i int) bool { return i == 9 || i == 42 }
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, s.Resume = range [][]byte{all[20].Checkpoint(), all[5].Checkpoint()[:500]} {
		same(s)
	}
}

func TestAFrameDependsOnlyOnTheKeysRoundIt(t *testing.T) {
	f := rolling(9)
	few, more := mustPropagate(t, f.sequence(0, 4), Options{}), mustPropagate(t, f.sequence(0, 4, 8), Options{})
	for i := range 5 {
		if few[i].Doubt != more[i].Doubt || differing(few[i].Result.Mask, more[i].Result.Mask) > 0 {
			t.Errorf("frame %d changed", i)
		}
	}
	if few[7].Doubt <= more[7].Doubt {
		t.Errorf("a key frame beside it took the doubt from %.3f to %.3f", few[7].Doubt, more[7].Doubt)
	}
}

func TestTheFrameToMarkFollowsTheTrouble(t *testing.T) {
	const cut = 8
	f := shoot(20, 120, 60, func(n, x, y int) uint8 {
		if n < cut {
			return when(inDisc(x, y, 25+n, 30, 14), 1)
		}
		return when(x > 30 && x < 50, 2) // another scene
	})
	var doubts []float64
	for _, frame := range mustPropagate(t, f.sequence(0), Options{}) {
		doubts = append(doubts, frame.Doubt)
	}
	if next := MostWorthMarking(doubts); next < cut || doubts[cut-1] > 0.2 || doubts[next] < 0.4 {
		t.Errorf("frame %d is named, with doubts %.2f", next, doubts)
	}
	for want, doubts := range map[int][]float64{-1: {0, 0}, 4: {0.5, 0, 0.4, 0.4, 0.4, 0.4, 0.4, 0}, 1: {0, 0.9, 0, 0.1, 0.1}} {
		if got := MostWorthMarking(doubts); got != want {
			t.Errorf("frame %d is named for %v, want %d", got, doubts, want)
		}
	}
}

func TestOneLostObjectAmongManyRaisesTheDoubt(t *testing.T) {
	f := shoot(4, 240, 40, func(n, x, y int) uint8 { return when(inDisc(x%40, y, 20, 20, 11) && (n < 2 || x > 40), uint8(1+x/40)) })
	if frames := mustPropagate(t, f.sequence(0), Options{}); frames[1].Doubt > 0.2 || frames[2].Doubt < 0.4 || frames[3].Doubt < 0.4 {
		t.Errorf("the doubts are %.2f, %.2f and %.2f", frames[1].Doubt, frames[2].Doubt, frames[3].Doubt)
	}
}

func TestAKeyFrameThatContradictsWhatIsInViewIsTold(t *testing.T) {
	for name, c := range map[string]struct {
		first, last [3]uint8 // the labels that the key frames give the objects 1 and 2
		want        []Conflict
	}{
		"the same":        {[3]uint8{0, 1, 2}, [3]uint8{0, 1, 2}, nil},
		"one is left out": {[3]uint8{0, 1, 2}, [3]uint8{0, 0, 2}, []Conflict{{0, 5, 1, 0}}},
		"one is late":     {[3]uint8{0, 1, 0}, [3]uint8{0, 1, 2}, []Conflict{{5, 0, 2, 0}}},
		"they swap":       {[3]uint8{0, 1, 2}, [3]uint8{0, 2, 1}, []Conflict{{5, 0, 1, 2}}},
	} {
		f := shoot(6, 140, 60, func(n, x, y int) uint8 {
			return when(inDisc(x, y, 25+n, 30, 14), 1) + when(inDisc(x, y, 105-n, 30, 14), 2)
		})
		for i := range f.truths[0].Pix {
			f.truths[0].Pix[i], f.truths[5].Pix[i] = c.first[f.truths[0].Pix[i]], c.last[f.truths[5].Pix[i]]
		}
		var got []Conflict
		for _, frame := range mustPropagate(t, f.sequence(0, 5), Options{}) {
			got = append(got, frame.Conflicts...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: the conflicts are %v, want %v", name, got, c.want)
		}
	}
	gone := shoot(6, 90, 60, func(n, x, y int) uint8 { return when(n < 5 && inDisc(x, y, 25+n, 30, 14), 1) })
	for _, frame := range mustPropagate(t, gone.sequence(0, 5), Options{}) {
		if len(frame.Conflicts) > 0 {
			t.Errorf("an object that is gone at the key frame gave %v", frame.Conflicts)
		}
	}
}

func TestBadSequencesAreRefused(t *testing.T) {
	stop := errors.New("stop")
	small, _ := disc()
	for name, c := range map[string]struct {
		change func(*film, *Sequence)
		want   error
	}{
		"no keys":        {change: func(_ *film, s *Sequence) { s.Keys = nil }},
		"a key outside":  {change: func(_ *film, s *Sequence) { s.Keys = []int{4} }},
		"no pictures":    {change: func(_ *film, s *Sequence) { s.Picture = nil }},
		"no mask":        {change: func(f *film, _ *Sequence) { f.truths[0] = nil }},
		"a frame's size": {func(f *film, _ *Sequence) { f.pictures[2] = small }, ErrSize},
		"a mask's size":  {func(f *film, _ *Sequence) { f.truths[0] = image.NewGray(small.Rect) }, ErrSize},
		"a key frame's size": {func(f *film, s *Sequence) {
			s.Keys, f.pictures[3], f.truths[3] = []int{0, 3}, small, image.NewGray(small.Rect)
		}, ErrSize},
		"a damaged frame": {func(_ *film, s *Sequence) {
			s.Picture = func(context.Context, int) (image.Image, error) { return nil, stop }
		}, stop},
	} {
		f := rolling(4)
		s := f.sequence(0)
		c.change(f, &s)
		if err := Propagate(t.Context(), s, Options{}, func(*Frame) error { return nil }); err == nil || c.want != nil && !errors.Is(err, c.want) {
			t.Errorf("%s gave %v", name, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	given := 0
	err := Propagate(ctx, rolling(9).sequence(0), Options{}, func(*Frame) error {
		if given++; given == 3 {
			cancel()
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) || given != 3 {
		t.Errorf("cancelling at the third frame gave %d frames and %v", given, err)
	}
}

func TestAnySequenceGivesOnlyItsKeysLabels(t *testing.T) { checkRandomSequences(t, 40, Options{}) }

func TestPeerSAMFollowsObjects(t *testing.T) {
	testenv.NeedPeers(t)
	model, err := DownloadModel(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	f := crossing()
	f.check(t, mustPropagate(t, f.sequence(0), Options{Model: model}), 80)
	checkRandomSequences(t, 5, Options{Model: model})
}

func checkRandomSequences(t *testing.T, count int, o Options) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range count {
		side := func() int { return []int{1, 2, 9, 40, 130}[rng.IntN(5)] }
		w, h, cell, labels := side(), side(), 1+rng.IntN(30), []uint8{0, 0, 1, 7, 200}[rng.IntN(5):]
		f := shoot(4, w, h, func(n, x, y int) uint8 { return labels[((x+n*n)/cell*7+y/cell*3)%len(labels)] })
		for i := range rng.IntN(2) * w * h / 3 {
			f.pictures[rng.IntN(4)].Pix[4*i+3], f.truths[0].Pix[i] = 0, Ignore
		}
		for _, frame := range mustPropagate(t, f.sequence(rng.IntN(4), rng.IntN(4)), o) {
			foreign := func(label uint8) bool { return label != 0 && !slices.Contains(labels, label) }
			if !frame.Key && slices.ContainsFunc(frame.Result.Mask.Pix, foreign) || !(frame.Doubt >= 0 && frame.Doubt <= 1) {
				t.Fatalf("%d×%d, frame %d: a foreign label, or a doubt of %g", w, h, frame.Index, frame.Doubt)
			}
		}
	}
}
