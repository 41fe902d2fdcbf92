package memory

import "testing"

func TestCheckAsksTheSystem(t *testing.T) {
	if err := Check(2*Small, "a little"); err != nil {
		t.Error(err)
	}
	if Check(1<<60, "an exabyte") == nil {
		t.Error("an exabyte is granted")
	}
}
