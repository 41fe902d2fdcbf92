package rle

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
)

// maxCoordinate is beyond any picture, and keeps a run's length in 32 bits.
const maxCoordinate = 1 << 29

// MarshalText gives, in base64, each run's Y, X0 and X1 less those of the run
// before it, as signed varints.
func (r Mask) MarshalText() ([]byte, error) {
	var data []byte
	var last Run
	for _, run := range r.runs {
		for _, step := range [...]int32{run.Y - last.Y, run.X0 - last.X0, run.X1 - last.X1} {
			data = binary.AppendVarint(data, int64(step))
		}
		last = run
	}
	return base64.StdEncoding.AppendEncode(nil, data), nil
}

// UnmarshalText undoes MarshalText. The caller checks Bounds against its picture.
func (r *Mask) UnmarshalText(text []byte) error {
	errDamaged := errors.New("a mask's runs are damaged")
	data, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return errDamaged
	}
	var runs []Run
	for at := [3]int64{}; len(data) > 0; {
		for i := range at {
			step, n := binary.Varint(data)
			if at[i] += step; n <= 0 || at[i] < -maxCoordinate || at[i] > maxCoordinate {
				return errDamaged
			}
			data = data[n:]
		}
		runs = append(runs, Run{int32(at[0]), int32(at[1]), int32(at[2])})
	}
	*r = New(runs)
	return nil
}
