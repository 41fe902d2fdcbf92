package overlay

// reducedStep is how many frame pixels apart a field is first sampled in a
// reduced picture, where not every picture pixel can show anyway.
const reducedStep = 4

// A field gives the tint of each picture pixel. It is constant over regions,
// and costs more than all else that is done to a pixel.
type field func(x, y int) tint

// drawField draws a field over the photo in grey, so that all colour is data.
// Between two samples with the same tint it takes no more.
func drawField(b *band, g grid, at field) {
	step := max(int(g.Zoom), 1) // no picture pixel fits between two samples
	if g.Zoom < 1 {
		step = reducedStep
	}
	for y := b.top; y < b.bottom; y++ {
		row, line := b.row(y)[:len(g.xs)], g.ys[y]
		if step == 1 {
			for i, x := range g.xs {
				row[i] = at(x, line).overGrey(row[i])
			}
			continue
		}
		t := at(g.xs[0], line)
		for start := 0; start < len(row); {
			end := start + min(step, len(row)-start)
			next := at(g.xs[min(end, len(row)-1)], line)
			pixels, varies := row[start:end], next != t
			for i, p := range pixels {
				if varies && i > 0 {
					t = at(g.xs[start+i], line)
				}
				pixels[i] = t.overGrey(p)
			}
			start, t = end, next
		}
	}
}
