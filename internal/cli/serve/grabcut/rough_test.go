package grabcut

import (
	"image"
	"math/rand/v2"
	"testing"
)

func TestDepthsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		w, h := 1+random.IntN(14), 1+random.IntN(14)
		mask := image.NewGray(image.Rect(0, 0, w, h))
		for range random.IntN(30) {
			mask.Pix[random.IntN(w*h)] = uint8(random.IntN(4))
		}
		for i, got := range depths(mask) {
			want := w + h
			for j, v := range mask.Pix {
				if v&1 != mask.Pix[i]&1 {
					want = min(want, max(i%w-j%w, j%w-i%w, i/w-j/w, j/w-i/w))
				}
			}
			if int(got) != want {
				t.Fatalf("%d×%d %v: pixel %d has the depth %d, want %d", w, h, mask.Pix, i, got, want)
			}
		}
	}
}
