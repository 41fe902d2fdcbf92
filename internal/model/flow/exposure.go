package flow

// flicker is the least shift of the quartiles, in grey levels, that is put down
// to exposure rather than to what moved.
const flicker = 5

// expose gives one pyramid the brightness and contrast of another. The slices of
// a stack, and videos in changing light, differ in those.
func expose(levels, like []*level) {
	have, want := levels[min(1, len(levels)-1)].quartiles(), like[min(1, len(like)-1)].quartiles()
	var agreed float32 // on the sign of the shift
	for i := range have {
		agreed += min(max((want[i]-have[i])/flicker, -1), 1)
	}
	if agreed > -2.5 && agreed < 2.5 {
		return
	}
	gain := min(max((want[2]-want[0]+flicker)/(have[2]-have[0]+flicker), 0.7), 1.4)
	var tone [256]uint8
	for v := range tone {
		tone[v] = uint8(min(max(want[1]+gain*(float32(v)-have[1])+0.5, 0), 255))
	}
	for _, l := range levels {
		for i := 0; i < len(l.pix); i += 4 {
			p := l.pix[i:][:3]
			p[0], p[1], p[2] = tone[p[0]], tone[p[1]], tone[p[2]]
		}
	}
}

// quartiles returns those of the level's green.
func (l *level) quartiles() (q [3]float32) {
	var count [256]int
	for y := range l.size.Y {
		for x := range l.size.X {
			count[l.pix[l.offset(x, y)+1]]++
		}
	}
	below := 0
	for v, n := range count {
		for i := range q {
			if 4*below < (i+1)*l.size.X*l.size.Y {
				q[i] = float32(v)
			}
		}
		below += n
	}
	return q
}
