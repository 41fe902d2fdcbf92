package words

import (
	"errors"
	"io/fs"
	"testing"
	"time"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "node"), "1 node"},
		{Count(12345, "node"), "12,345 nodes"},
		{Number(1234), "1,234"},
		{Duration(time.Microsecond), "1 ms"},
		{Duration(1500 * time.Millisecond), "1.5 s"},
		{Sentence(errors.New("the disk is full")), "The disk is full."},
		{Sentence(&fs.PathError{Op: "open", Path: "cat.png", Err: fs.ErrPermission}), "cat.png: permission denied."},
		{Shortened("абвгдежзик", 6), "аб…зик"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
