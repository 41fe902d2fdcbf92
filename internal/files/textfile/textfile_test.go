package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestNewReader(t *testing.T) {
	for saved, want := range map[string]string{
		"":                      "",
		"a":                     "a",
		"aé":                    "aé",
		"a\xe9":                 "a\xe9",
		"\xef\xbb\xbfaé":        "aé",
		"\xff\xfea\x00\xe9\x00": "aé",
		"\xfe\xff\x00a\x00\xe9": "aé",
		"a\x00\xe9\x00":         "aé",
		"\x00a\x00\xe9":         "aé",
	} {
		got, err := io.ReadAll(NewReader(strings.NewReader(saved)))
		if err != nil || string(got) != want {
			t.Errorf("%q reads as %q, %v; want %q", saved, got, err, want)
		}
	}
}

func TestNewReaderKeepsAnEarlyError(t *testing.T) {
	r := iotest.TimeoutReader(strings.NewReader("a"))
	if _, err := io.ReadAll(NewReader(r)); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %v", err)
	}
}
