package decoder

import "slices"

// A box round all of a picture shows no ground outside it. A network then sees
// two sides, but must guess which is meant. The ground keeps to the picture's rim.
const (
	// bareBox is the share of its window from which a box shows too little ground.
	// A box with its whole margin has about 0.6. From cramped on, an answer that fills half of the window is suspect too.
	bareBox, cramped = 0.9, 0.7
	// The smaller side is the ground if its share of the rim is over so many
	// times its share of the area, and the object if it is under the inverse.
	rimPreference = 1.5
	// That counts for plainOdds if two colours leave at most
	// plainShare of the picture's variance unexplained. A smooth ramp leaves a quarter.
	plainOdds, plainShare = 6, 0.125
)

func isBare(box, odds []float32, side int) bool {
	share := sum(box) / float64(side*side)
	if share <= cramped {
		return false
	}
	area, _ := shares(side, func(i int) bool { return odds[i] > 0 })
	return share > bareBox || area > 0.5
}

// tellGround mends the answer for one object in a bare box. rgb is the window's
// three planes, on the same grid.
func tellGround(odds, rgb []float32, side int) {
	if blank(rgb) { // there are no sides, so the best guess is the middle
		for i := range odds {
			u, v := float32(i%side)/float32(side)-0.5, float32(i/side)/float32(side)-0.5
			odds[i] = plainOdds * (1 - 4*(u*u+v*v))
		}
		return
	}
	if rare, unexplained := twoColours(rgb); unexplained < plainShare {
		if area, rim := shares(side, func(i int) bool { return rare[i] }); rim > rimPreference*area || rim*rimPreference < area {
			for i, v := range odds {
				if odds[i] = min(max(v, -1), 1) + plainOdds; rare[i] == (rim > area) {
					odds[i] -= 2 * plainOdds
				}
			}
			return
		}
	}
	area, rim := shares(side, func(i int) bool { return odds[i] > 0 })
	if area >= 0.5 && (1-rim)*rimPreference < 1-area {
		for i, v := range odds {
			odds[i] = -v
		}
	}
}

// blank reports whether each plane varies by no more than rounding does.
func blank(rgb []float32) bool {
	for plane := range slices.Chunk(rgb, len(rgb)/3) {
		if slices.Max(plane)-slices.Min(plane) > 2.0/255 {
			return false
		}
	}
	return true
}

// shares returns a set's share of the grid's cells, and of those on its rim.
func shares(side int, in func(cell int) bool) (area, rim float32) {
	for i := range side * side {
		if !in(i) {
			continue
		}
		area++
		if x, y := i%side, i/side; min(x, y) == 0 || max(x, y) == side-1 {
			rim++
		}
	}
	return area / float32(side*side), rim / float32(4*side-4)
}

// twoColours splits the pixels by k-means. It returns those of the rarer colour,
// and the share of the variance that is left within the two.
func twoColours(rgb []float32) (rare []bool, unexplained float32) {
	const rounds = 5
	n := len(rgb) / 3
	rare = make([]bool, n)
	gaps := func(from bool) (gap []float32, count int) {
		gap = make([]float32, n)
		for plane := range slices.Chunk(rgb, n) {
			var sum float32
			count = 0
			for i, v := range plane {
				if rare[i] == from {
					sum, count = sum+v, count+1
				}
			}
			mean := sum / float32(max(count, 1))
			for i, v := range plane {
				gap[i] += (v - mean) * (v - mean)
			}
		}
		return gap, count
	}
	fromAll, _ := gaps(false)
	rare[slices.Index(fromAll, slices.Max(fromAll))] = true
	var within, total float32
	for range rounds {
		toCommon, common := gaps(false)
		toRare, _ := gaps(true)
		if common < n/2 {
			toCommon, toRare = toRare, toCommon
		}
		within, total = 0, 0
		for i := range rare {
			rare[i] = toRare[i] < toCommon[i]
			within, total = within+min(toRare[i], toCommon[i]), total+fromAll[i]
		}
	}
	return rare, (within + 1e-6) / (total + 1e-6)
}
