package recent

import (
	"errors"
	"slices"
	"testing"
)

func TestTheLeastRecentlyUsedIsBuiltAgain(t *testing.T) {
	var c Cache[int, int]
	var built []int
	for _, key := range []int{1, 2, 1, 3, 1, 2} {
		got, err := c.Get(key, 2, func() (int, error) { built = append(built, key); return 10 * key, nil })
		if err != nil || got != 10*key {
			t.Fatalf("key %d gave %d, %v", key, got, err)
		}
	}
	if want := []int{1, 2, 3, 2}; !slices.Equal(built, want) {
		t.Errorf("built %v, want %v", built, want)
	}
}

func TestAFailureIsNotKept(t *testing.T) {
	var c Cache[int, int]
	failure := errors.New("cancelled")
	if _, err := c.Get(1, 2, func() (int, error) { return 0, failure }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	if got, err := c.Get(1, 2, func() (int, error) { return 7, nil }); got != 7 || err != nil {
		t.Errorf("then got %d, %v", got, err)
	}
}
