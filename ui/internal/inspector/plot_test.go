package inspector

import "testing"

func TestCompact(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.05: "0.05", 999.7: "1k", 120: "120", -12345: "-12.3k", 2.5e6: "2.5M"} {
		if got := compact(v, 3); got != want {
			t.Errorf("compact(%v) = %q, want %q", v, got, want)
		}
	}
}
