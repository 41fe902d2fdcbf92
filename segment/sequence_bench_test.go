package segment

import (
	"fmt"
	"image"
	_ "image/jpeg"
	_ "image/png"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/kerf-cut/kerf/internal/testenv"
	"github.com/kerf-cut/kerf/segment/internal/carry"
)

// BenchmarkWarmStart carries the first frame's truth through each sequence, with cuts
// that start from the frame before and from the uniform p. The evidence is the same.
func BenchmarkWarmStart(b *testing.B) {
	sequences, _ := filepath.Glob(testenv.Data(b, "sequences") + "/*/frames")
	for _, c := range []struct {
		start  string
		stages int
	}{{"warm", warmStages}, {"warm", 2}, {"cold", defaultStages}, {"cold", warmStages}, {"cold", 2}} {
		b.Run(fmt.Sprint(c.start, "-", c.stages), func(b *testing.B) {
			o, _ := Options{Stages: c.stages}.withDefaults()
			var cutting time.Duration
			var cuts, score float64
			cut := func(p carry.Problem) (carry.Answer, error) {
				if c.start == "cold" {
					p.Unary.Start = nil
				}
				began := time.Now()
				s, err := anneal(b.Context(), p.Seeds, p.Unary, p.Edges, o)
				if err != nil {
					return carry.Answer{}, err
				}
				answer := s.answer()
				if c.start == "cold" {
					answer.Soft = s.stages[1].p // at the β of a warm start's first stage
				}
				cutting, cuts = cutting+time.Since(began), cuts+1
				return answer, nil
			}
			for b.Loop() {
				for _, frames := range sequences {
					score += carryFirstFrame(b, frames, cut)
				}
			}
			b.ReportMetric(score/float64(len(sequences)*b.N), "J")
			b.ReportMetric(1000*cutting.Seconds()/cuts, "ms/cut")
		})
	}
}

// carryFirstFrame returns the mean IoU over the objects and the later frames.
func carryFirstFrame(b *testing.B, folder string, cut func(carry.Problem) (carry.Answer, error)) (score float64) {
	frames, _ := filepath.Glob(folder + "/*")
	truths, _ := filepath.Glob(filepath.Dir(folder) + "/truth/*")
	read := func(i int) (carry.Frame, *image.Gray) {
		p, truth := NewPicture(decodeFile(b, frames[i])), decodeFile(b, truths[i])
		if indexed, ok := truth.(*image.Paletted); ok {
			truth = &image.Gray{Pix: indexed.Pix, Stride: indexed.Stride, Rect: indexed.Rect}
		}
		return carry.Frame{Picture: p.img, Transparent: p.transparentRows}, truth.(*image.Gray)
	}
	step := carry.Step{Cut: cut}
	step.Key, step.KeyMask = read(0)
	step.To = step.Key
	front, err := carry.Carrier{}.Start(b.Context(), step.Key, step.KeyMask)
	if err != nil {
		b.Fatal(err)
	}
	for i := 1; i < len(frames); i++ {
		var mask, truth *image.Gray
		step.From = step.To
		step.To, truth = read(i)
		if front, mask, err = (carry.Carrier{}).Advance(b.Context(), front, step); err != nil {
			b.Fatal(err)
		}
		for _, o := range front.Objects {
			score += jaccard(mask, truth, o.Label) / float64(len(front.Objects)*(len(frames)-1))
		}
	}
	return score
}

func jaccard(a, b *image.Gray, label uint8) float64 {
	var both, either float64
	for i := range a.Pix {
		if a.Pix[i] == label || b.Pix[i] == label {
			if either++; a.Pix[i] == b.Pix[i] {
				both++
			}
		}
	}
	if either == 0 {
		return 1
	}
	return both / either
}

func decodeFile(b *testing.B, path string) image.Image {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	img, _, err := image.Decode(file)
	if err != nil {
		b.Fatal(err)
	}
	return img
}
