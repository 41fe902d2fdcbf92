package learn

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"image/color"
	"io"
	"math"
	"os"
	"slices"

	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/model/classifier"
)

const (
	fileFormat, fileVersion = "kerf classifier", 1
	maxFileBytes            = 8 << 20
	// Past these scales a picture's grid would be absurd.
	leastZoom, mostPatches = 1e-4, 16
)

// ErrNotClassifier is wrapped by the error for a file that is damaged, or something else.
var ErrNotClassifier = errors.New("this is not a classifier that Kerf has trained")

// file is the JSON form of a Classifier; docs/learning.md describes it.
type file struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	Classes []classRecord   `json:"classes"`
	Zoom    classifier.Zoom `json:"zoom"`
	Weights []byte          `json:"weights"`
	CRC     uint32          `json:"crc32"` // of Weights
}

type classRecord struct {
	ID    int      `json:"id"`
	Name  string   `json:"name"`
	Color [3]uint8 `json:"color"`
	habit
}

// MarshalBinary returns the contents of the classifier's file.
func (c *Classifier) MarshalBinary() ([]byte, error) {
	f := file{Format: fileFormat, Version: fileVersion, Zoom: c.network.Zoom}
	for i, class := range c.Classes {
		f.Classes = append(f.Classes, classRecord{class.ID, class.Name, [3]uint8{class.Color.R, class.Color.G, class.Color.B}, c.habits[i]})
	}
	f.Weights, _ = binary.Append(nil, binary.LittleEndian, c.network.Weights())
	f.CRC = crc32.ChecksumIEEE(f.Weights)
	return json.MarshalIndent(f, "", " ")
}

// UnmarshalBinary reads what MarshalBinary wrote, in this release or an earlier one.
func (c *Classifier) UnmarshalBinary(data []byte) error {
	var f file
	text, err := textfile.Encoding{}.ReadAll(bytes.NewReader(data), maxFileBytes)
	if err == nil {
		err = json.Unmarshal(text, &f)
	}
	damaged := func(why string) error { return fmt.Errorf("%w, or it is damaged: %s", ErrNotClassifier, why) }
	z, weights := f.Zoom, make([]float32, len(f.Weights)/4)
	_, _ = binary.Decode(f.Weights, binary.LittleEndian, weights) // they are long enough
	switch {
	case f.Format == fileFormat && f.Version > fileVersion:
		return fmt.Errorf("this classifier has version %d, and needs a newer Kerf", f.Version)
	case err != nil:
		return damaged(err.Error())
	case f.Format != fileFormat || f.Version < 1:
		return ErrNotClassifier
	case len(f.Classes) == 0 || len(f.Classes) > MaxClasses:
		return damaged(fmt.Sprintf("it has %d classes", len(f.Classes)))
	case z.Pixels < leastZoom || z.Pixels > 1 || z.Patches < 0 || z.Patches > mostPatches*z.Pixels || z.Side < 0 || z.Side > 1/leastZoom/leastZoom:
		return damaged("its scale is out of range")
	case f.CRC != crc32.ChecksumIEEE(f.Weights) || slices.ContainsFunc(weights, func(w float32) bool { return !(math.Abs(float64(w)) < 1e4) }):
		return damaged("its weights have changed")
	}
	read := Classifier{network: classifier.New(len(f.Classes), z, weights)}
	if read.network == nil {
		return damaged("its weights do not fit its classes")
	}
	for _, r := range f.Classes {
		if r.Least < 0 || r.Most < r.Least || r.Examples < 0 || r.Examples > 0 && min(r.Least, r.Length) <= 0 {
			return damaged("the sizes of a class are out of range")
		}
		read.Classes, read.habits = append(read.Classes, Class{r.ID, r.Name, color.NRGBA{r.Color[0], r.Color[1], r.Color[2], 255}}), append(read.habits, r.habit)
	}
	*c = read
	return nil
}

// Save writes the classifier to a file, whole or not at all.
func (c *Classifier) Save(path string) error {
	return files.Write(path, func(w io.Writer) error {
		data, err := c.MarshalBinary()
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
}

// Load reads a file that Save wrote.
func Load(path string) (*Classifier, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes))
	if err != nil {
		return nil, err
	}
	c := new(Classifier)
	if err := c.UnmarshalBinary(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}
