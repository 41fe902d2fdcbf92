package serve

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"strconv"
	"unsafe"

	"github.com/kerf-cut/kerf/internal/huge"
	"github.com/kerf-cut/kerf/internal/rle"
)

// Past these a message is no message of ours, and nothing is allocated for it.
const (
	maxHeader     = 1 << 28
	maxArrayBytes = 2_000_000_000
)

// An array is one of NumPy's, in C order.
type array struct {
	Name  string `json:"name"`
	Type  string `json:"type"` // as dtype.str has it, such as "<f4"
	Shape []int  `json:"shape"`

	data []byte // in a request, with a spare byte of capacity
}

// width returns the bytes of one element, or 0 if the type has no such form.
func (a *array) width() int {
	n, _ := strconv.Atoi(a.Type[min(2, len(a.Type)):])
	return n
}

// elements shares the array's memory. All systems that the package is built for are little-endian.
func elements[T int32 | float64](a *array) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(a.data))), len(a.data)/a.width())
}

func arrayOf[T int32 | float32 | float64](name, kind string, values []T, shape ...int) array {
	return array{name, kind, shape, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))}
}

func bytesOf(name string, data []byte, shape ...int) array {
	return array{name, "|u1", shape, data}
}

// labelsOf takes an *image.Gray or an *image.Gray16.
func labelsOf(m image.Image) array {
	if deep, ok := m.(*image.Gray16); ok {
		return array{"mask", ">u2", []int{deep.Rect.Dy(), deep.Rect.Dx()}, deep.Pix}
	}
	return planeOf("mask", m.(*image.Gray))
}

// masks returns the pixels of each value above 0 in a plane of type <i4, and those below 0.
func (a *array) masks() (masks map[int]rle.Mask, unknown rle.Mask) {
	runs := map[int][]rle.Run{}
	for v, run := range rle.RunsOf(elements[int32](a), a.Shape[1]) {
		runs[max(int(v), -1)] = append(runs[max(int(v), -1)], run)
	}
	masks = map[int]rle.Mask{}
	for v, own := range runs {
		if v > 0 {
			masks[v] = rle.New(own)
		}
	}
	return masks, rle.New(runs[-1])
}

// planeOf needs a mask with no gap between its rows.
func planeOf(name string, m *image.Gray) array {
	return bytesOf(name, m.Pix, m.Rect.Dy(), m.Rect.Dx())
}

type request struct {
	ID      int             `json:"id"`
	Op      string          `json:"op"` // with none there is no reply
	Args    json.RawMessage `json:"args"`
	Arrays  []array         `json:"arrays"`
	Release []string        `json:"release"` // handles that will not be used again
}

// array returns nil if the request has none of that name.
func (r *request) array(name string) *array {
	for i := range r.Arrays {
		if r.Arrays[i].Name == name {
			return &r.Arrays[i]
		}
	}
	return nil
}

// plane returns an array of bytes as a mask, or nil if there is none.
func (r *request) plane(name string) *image.Gray {
	a := r.array(name)
	if a == nil {
		return nil
	}
	return &image.Gray{Pix: a.data, Stride: a.Shape[1], Rect: image.Rect(0, 0, a.Shape[1], a.Shape[0])}
}

type reply struct {
	ID       int             `json:"id"`
	Error    string          `json:"error,omitempty"`
	Failed   bool            `json:"failed,omitempty"` // the error is not the input's fault
	Warnings []string        `json:"warnings,omitempty"`
	Result   json.RawMessage `json:"result,omitempty"`
	Arrays   []array         `json:"arrays,omitempty"`
}

// replyWith returns a reply that has a result.
func replyWith[T any](result T, arrays ...array) (reply, error) {
	text, err := json.Marshal(result)
	return reply{Result: text, Arrays: arrays}, err
}

func decode[T any](text []byte, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

var errForeign = errors.New("this command is private to Kerf's Python package, and the input is not from its version of that")

func readRequest(in io.Reader) (*request, error) {
	var length uint32
	if err := binary.Read(in, binary.LittleEndian, &length); err != nil {
		return nil, err
	} else if length > maxHeader {
		return nil, errForeign
	}
	header, r := make([]byte, length), new(request)
	if _, err := io.ReadFull(in, header); err != nil {
		return nil, err
	}
	if err := decode(header, r); err != nil {
		return nil, fmt.Errorf("%w: %w", errForeign, err)
	}
	for i := range r.Arrays {
		a := &r.Arrays[i]
		size := float64(a.width())
		for _, n := range a.Shape {
			size *= float64(n)
		}
		if !(size >= 0 && size <= maxArrayBytes) {
			return nil, errForeign
		}
		a.data = arrayOf("", "", huge.Make[float64](int(size)/8+1)).data[:int(size)] // aligned for any type
		if _, err := io.ReadFull(in, a.data); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func writeReply(out *bufio.Writer, r reply) error {
	header, err := json.Marshal(r)
	if err != nil {
		return err
	}
	// Flush reports the errors of these.
	_, _ = out.Write(binary.LittleEndian.AppendUint32(nil, uint32(len(header))))
	_, _ = out.Write(header)
	for _, a := range r.Arrays {
		_, _ = out.Write(a.data)
	}
	return out.Flush()
}
