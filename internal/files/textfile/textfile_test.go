package textfile

import (
	"strings"
	"testing"
	"testing/iotest"
)

func TestReadAll(t *testing.T) {
	for _, c := range []struct{ encoding, bytes, want string }{
		{"", "a\n猫", "a\n猫"},
		{"", "\xef\xbb\xbfa", "a"},
		{"", "\xff\xfea\x00\x2b\x73", "a猫"},
		{"", "\xfe\xff\x00a\x73\x2b", "a猫"},
		{"", "", ""},
		{"", "a\n\xc3\xa8\n\xb9\xb7", "line 3 is not in the encoding UTF-8"},
		{"", "a\x00b\x00", "line 1 is not"},
		{"", `<?xml version="1.0" encoding="ISO-8859-1"?>` + "\xf6", "?>ö"},
		{"", `<?xml version="1.0" encoding="utf-16"?>ö`, "?>ö"},
		{"gbk", "\xc3\xa8\n\xb9\xb7", "猫\n狗"},
		{"gbk", "\xef\xbb\xbf猫", "猫"},
		{"gbk", "a\n\x81 ", "line 2 is not in the encoding gbk"},
		{"utf-16le", "a\x00b\x00", "ab"},
		{"", strings.Repeat("a", 101), "past the limit"},
	} {
		var e Encoding
		if c.encoding != "" && e.UnmarshalText([]byte(c.encoding)) != nil {
			t.Fatal(c.encoding)
		}
		text, err := e.ReadAll(iotest.OneByteReader(strings.NewReader(c.bytes)), 100)
		if err == nil && (!strings.HasSuffix(string(text), c.want) || strings.Contains(string(text), "\ufeff")) || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %q, %v", c.bytes, text, err)
		}
	}
}

func TestAnErrorOfTheReaderIsPassedOn(t *testing.T) {
	if _, err := (Encoding{}).ReadAll(iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("abc"))), 100); err == nil {
		t.Error("no error")
	}
}
