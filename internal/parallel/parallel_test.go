package parallel

import "testing"

func TestForVisitsEachItemOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, n)
		For(n, 8, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		})
		for i, v := range visits {
			if v != 1 {
				t.Fatalf("item %d of %d was visited %d times", i, n, v)
			}
		}
	}
}
