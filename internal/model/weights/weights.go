// Package weights reads a network's parameters from a safetensors file.
package weights

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/nlpodyssey/safetensors"
	"golang.org/x/sys/cpu"
)

// Set is the named tensors of one file. Like a bufio.Scanner it keeps its first
// error, so that a network can be read without a check on each line.
type Set struct {
	tensors safetensors.SafeTensors
	err     error
}

// Parse reads the header of a file's contents, which must not change afterwards.
func Parse(data []byte) (*Set, error) {
	tensors, err := safetensors.Deserialize(data)
	if err != nil {
		return nil, fmt.Errorf("not a whole safetensors file: %w", err)
	}
	return &Set{tensors: tensors}, nil
}

// Err returns the first fault that Floats met.
func (s *Set) Err() error { return s.err }

// Shape returns the shape of a tensor, or nil if there is none of that name.
func (s *Set) Shape(name string) []int {
	view, _ := s.tensors.Tensor(name)
	var shape []int
	for _, n := range view.Shape() {
		shape = append(shape, int(n))
	}
	return shape
}

// Floats returns a tensor that must have the given shape, or else nil. Values
// stored as float32 are not copied, and must not be written.
func (s *Set) Floats(name string, shape ...int) []float32 {
	view, found := s.tensors.Tensor(name)
	switch {
	case s.err != nil:
	case !found:
		s.err = fmt.Errorf("the tensor %s is missing", name)
	case !slices.Equal(s.Shape(name), shape) || view.DataLen() == 0:
		s.err = fmt.Errorf("the tensor %s has the shape %v, not %v", name, view.Shape(), shape)
	case view.DType() == safetensors.F32:
		return singles(view.Data())
	case view.DType() == safetensors.F16:
		return halves(view.Data())
	default:
		s.err = fmt.Errorf("the tensor %s holds %v, not F32 or F16", name, view.DType())
	}
	return nil
}

func singles(data []byte) []float32 {
	if start := unsafe.Pointer(&data[0]); uintptr(start)%4 == 0 && !cpu.IsBigEndian {
		return unsafe.Slice((*float32)(start), len(data)/4)
	}
	values := make([]float32, len(data)/4)
	for i := range values {
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return values
}

// halves widens finite half-precision values.
func halves(data []byte) []float32 {
	values := make([]float32, len(data)/2)
	for i := range values {
		h := uint32(binary.LittleEndian.Uint16(data[2*i:]))
		// The two formats' exponents are biased by 127 and 15.
		values[i] = math.Float32frombits(h&0x8000<<16|h&0x7fff<<13) * 0x1p112
	}
	return values
}
