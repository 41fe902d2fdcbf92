package serve

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/kerf-cut/kerf/internal/cli/console"
)

// The calls are tested from Python. These tests also run where that does not: under Wine and qemu.

func framed(header string) string {
	return string(binary.LittleEndian.AppendUint32(nil, uint32(len(header)))) + header
}

func TestACallCrossesRealPipes(t *testing.T) {
	in, requests, errIn := os.Pipe()
	replies, out, errOut := os.Pipe()
	if err := errors.Join(errIn, errOut); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = errors.Join(in.Close(), replies.Close(), out.Close()) }()
	ended := make(chan error)
	go func() { ended <- Run(&console.Env{Ctx: t.Context(), Stdin: in, Stdout: out}) }()

	// A mask with no marks comes back as it is. A text stream would change these bytes.
	const mask = "\n\r\x1a\x00"
	if _, err := requests.WriteString(framed(`{"id": 7, "op": "segment", "args": {}, "arrays": [
		{"name": "image", "type": "|u1", "shape": [2, 2, 1]}, {"name": "mask", "type": "|u1", "shape": [2, 2]}]}`) + "grey" + mask); err != nil {
		t.Fatal(err)
	}
	want := framed(`{"id":7,"arrays":[{"name":"mask","type":"|u1","shape":[2,2]}]}`) + mask
	got := make([]byte, len(want))
	if _, err := io.ReadFull(replies, got); err != nil || string(got) != want {
		t.Errorf("got %q (%v), want %q", got, err, want)
	}
	requests.Close()
	if err := <-ended; err != nil {
		t.Errorf("at the end of its input: %v", err)
	}
}

func TestForeignInputIsRefused(t *testing.T) {
	for _, input := range []string{
		"help me\n",
		framed(`{"verb": "segment"}`),
		framed(`{"arrays": [{"type": "<f8", "shape": [1000000, 1000000]}]}`),
		framed(`{"arrays": [{"type": "|u1", "shape": [-1]}]}`),
	} {
		err := Run(&console.Env{Ctx: t.Context(), Stdin: strings.NewReader(input), Stdout: new(bytes.Buffer)})
		if !errors.Is(err, errForeign) {
			t.Errorf("%q: got %v", input, err)
		}
	}
}
