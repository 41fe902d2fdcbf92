package weights

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
)

// file returns a safetensors file whose header is followed by pad spaces.
func file(pad int) []byte {
	header := `{"single":{"dtype":"F32","shape":[1,2],"data_offsets":[0,8]},` +
		`"half":{"dtype":"F16","shape":[5],"data_offsets":[8,18]},` +
		`"byte":{"dtype":"U8","shape":[1],"data_offsets":[18,19]}}` + strings.Repeat(" ", pad)
	data := append(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header...)
	data, _ = binary.Append(data, binary.LittleEndian, []float32{1.5, -2})
	data, _ = binary.Append(data, binary.LittleEndian, []uint16{0x3c00, 0xc100, 0x7bff, 0x0001, 0})
	return append(data, 7)
}

func TestFloatsAtEveryAlignment(t *testing.T) {
	for pad := range 4 {
		set, err := Parse(file(pad))
		if err != nil {
			t.Fatal(err)
		}
		if got := set.Floats("single", 1, 2); !slices.Equal(got, []float32{1.5, -2}) {
			t.Errorf("F32: %v", got)
		}
		if got := set.Floats("half", 5); !slices.Equal(got, []float32{1, -2.5, 65504, 0x1p-24, 0}) {
			t.Errorf("F16: %v", got)
		}
	}
}

func TestTheFirstFaultIsKept(t *testing.T) {
	for name, want := range map[string]string{"none": "missing", "half": "shape [5]", "byte": "holds U8"} {
		set, _ := Parse(file(0))
		if set.Floats(name, 1) != nil || set.Floats("other") != nil || set.Err() == nil || !strings.Contains(set.Err().Error(), want) {
			t.Errorf("%s: got %v, want %q", name, set.Err(), want)
		}
	}
}

func TestTruncatedFilesAreRefused(t *testing.T) {
	whole := file(0)
	for n := range whole {
		if _, err := Parse(whole[:n]); err == nil {
			t.Errorf("%d of %d bytes were accepted", n, len(whole))
		}
	}
}

func TestEmbeddedWeightsAreReadInPlace(t *testing.T) {
	for _, file := range [][]byte{Small, Decoder} {
		set, err := Parse(file)
		if err != nil {
			t.Fatal(err)
		}
		shape := set.Shape("down1.weight")
		first, second := set.Floats("down1.weight", shape...), set.Floats("down1.weight", shape...)
		if &first[0] != &second[0] {
			t.Error("they were copied")
		}
	}
}
