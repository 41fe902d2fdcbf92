package learn

import (
	"math"
	"slices"

	"github.com/kerf-cut/kerf/internal/model/classifier"
	"github.com/kerf-cut/kerf/internal/rle"
)

const (
	// A class is stuff if its usual example is so many times as long as it is thick, or has this share of its picture and meets its edge.
	stuffLength, stuffShare = 12, 0.2
	// Objects that are thicker than this share of their pictures' side are taken to grow with the pictures, unless
	// there are so many in a picture that it is more likely a field of view.
	growingShare, fieldOfView = 1.0 / 16, 16
	patchPixels               = 14
	// The thinner examples are so many cells thick, on a grid of at least this side.
	thickCells, leastCells = 14, 192
	// The usual one is so many patches thick, on a grid whose side is between these, unless that is coarser than patchZoom.
	thickPatches, leastPatches, mostUsualPatches, patchZoom = 2, 26, 36, 0.75
)

// A habit is what the examples of a class are like. Areas are in shares of the picture if the zoom has a Side, and else in pixels.
type habit struct {
	// Stuff has no shape of its own, so it is not divided. With Single, a picture has one object of it, in any number of pieces.
	Stuff  bool `json:"stuff"`
	Single bool `json:"single"`
	// Least and Most bound the usual areas. They are 0 if there were only strokes.
	Least float64 `json:"least"`
	Most  float64 `json:"most"`
	// Length is how many times as long as thick an object may well be.
	Length float64 `json:"length"`
	// Examples counts the whole objects.
	Examples int `json:"examples"`
}

// thickness is about that of a bar, or the diameter of a disc.
func thickness(m rle.Mask) float64 {
	return 2 * float64(m.Area()) / float64(len(m.Runs())+m.Subtract(m.Moved(down)).Area())
}

// length is 1 for a square, and more for what is long or ragged.
func length(m rle.Mask) float64 { return float64(m.Area()) / math.Pow(thickness(m), 2) }

// quantile returns the value that a share of the values are below, or 0 if there are none. It sorts them.
func quantile(values []float64, share float64) float64 {
	if slices.Sort(values); len(values) == 0 {
		return 0
	}
	return values[int(share*float64(len(values)))]
}

// measure returns a figure for each whole object of a class, or of any if that is 0.
func measure(lessons []classifier.Lesson, class int, of func(m rle.Mask, l classifier.Lesson) float64) (values []float64) {
	for _, l := range lessons {
		for _, label := range l.Labels {
			if label.Whole && label.Class > 0 && (class == 0 || label.Class == class) {
				values = append(values, of(label.Mask, l))
			}
		}
	}
	return values
}

func side(l classifier.Lesson) float64 { return math.Sqrt(float64(l.Size.X * l.Size.Y)) }

func growing(lessons []classifier.Lesson) bool {
	shares := measure(lessons, 0, func(m rle.Mask, l classifier.Lesson) float64 { return thickness(m) / side(l) })
	return len(shares) == 0 || quantile(shares, 0.5) > growingShare && len(shares) < fieldOfView*len(lessons)
}

func habitsOf(lessons []classifier.Lesson, classes int) []habit {
	habits, relative := make([]habit, classes), growing(lessons)
	for i := range habits {
		areas := measure(lessons, i+1, func(m rle.Mask, l classifier.Lesson) float64 {
			if relative {
				return float64(m.Area()) / float64(l.Size.X*l.Size.Y)
			}
			return float64(m.Area())
		})
		shapeless := measure(lessons, i+1, func(m rle.Mask, l classifier.Lesson) float64 {
			length, b := length(m)/stuffLength, m.Bounds()
			if b.Dx() == l.Size.X || b.Dy() == l.Size.Y {
				return max(length, float64(m.Area())/float64(l.Size.X*l.Size.Y)/stuffShare)
			}
			return length
		})
		h := habit{Stuff: len(areas) == 0 || quantile(shapeless, 0.5) > 1, Least: quantile(areas, 0.1), Most: quantile(areas, 0.9), Examples: len(areas)}
		h.Length = quantile(measure(lessons, i+1, func(m rle.Mask, _ classifier.Lesson) float64 { return length(m) }), 0.8)
		if slices.ContainsFunc(lessons, func(l classifier.Lesson) bool { return l.Finished }) {
			h.Length *= 2.5 // it has seen the background, so a ragged find is less likely a piece of that
		}
		h.Single = h.Stuff && !slices.ContainsFunc(lessons, func(l classifier.Lesson) bool {
			return len(measure([]classifier.Lesson{l}, i+1, func(rle.Mask, classifier.Lesson) float64 { return 0 })) > 1
		})
		habits[i] = h
	}
	return habits
}

// zoomFor chooses the scale at which the thinner examples are some cells thick, and the usual one some tokens wide.
func zoomFor(lessons []classifier.Lesson, withTokens bool) (z classifier.Zoom) {
	var sides []float64
	for _, l := range lessons {
		sides = append(sides, side(l))
	}
	usual := quantile(sides, 0.5)
	if growing(lessons) {
		z.Side = usual
	}
	thick := measure(lessons, 0, func(m rle.Mask, l classifier.Lesson) float64 {
		if z.Side > 0 {
			return thickness(m) * usual / side(l)
		}
		return thickness(m)
	})
	if thick == nil {
		thick = []float64{usual * growingShare}
	}
	// Scales go by steps, so that a further example seldom changes them, and what was seen still serves.
	stepped := func(scale float64) float64 { return math.Exp2(math.Round(3*math.Log2(scale)) / 3) }
	z.Pixels = min(stepped(max(thickCells/quantile(thick, 0.25), leastCells/usual)), 1)
	if withTokens {
		z.Patches = stepped(min(max(thickPatches/quantile(thick, 0.5), leastPatches/usual), max(mostUsualPatches/usual, patchZoom/patchPixels)))
	}
	return z
}
