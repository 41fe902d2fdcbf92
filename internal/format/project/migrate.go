package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/model/catalog"
	"github.com/kerf-cut/kerf/segment"
)

// oldMarks are those of the labels in versions 1 and 2, which stood at the top level.
type oldMarks struct {
	Box       []int          `json:"box,omitempty"`
	Object    uint8          `json:"object,omitzero"`
	Strokes   []strokeRecord `json:"strokes,omitempty"`
	Snap      bool           `json:"snap,omitzero"`
	Scribbles []byte         `json:"scribbles_png,omitempty"`
	Base      []byte         `json:"mask_png,omitempty"`
}

// UnmarshalJSON also reads the true and false of versions 1 and 2.
func (n *ModelName) UnmarshalJSON(text []byte) error {
	if old, ok := map[string]ModelName{"true": catalog.DINOv2, "false": catalog.BuiltIn}[string(text)]; ok {
		*n = old
		return nil
	}
	return json.Unmarshal(text, (*string)(n))
}

// migrate brings the work of version 1 or 2 up to date. Every stored mask stands.
func (w *workRecord) migrate(p *Project, settings Settings) (err error) {
	m := segment.Marks{Object: w.Object, Snap: w.Snap, Strokes: strokesOf(w.Strokes)}
	if w.Box != nil {
		m.Box = new(boxOf(w.Box))
	}
	if m.Scribbles, err = decodeLayer(w.Scribbles, p.Size); err != nil {
		return fmt.Errorf("scribbles_png: %w", err)
	}
	if m.Base, err = decodeLayer(w.Base, p.Size); err != nil {
		return fmt.Errorf("mask_png: %w", err)
	}
	for _, o := range p.Objects {
		if o.Shared = o.Label != 0 || o.Given && p.Sequence != nil; o.Shared {
			o.Box = image.Rectangle{}
		}
		if !o.Due && (o.IsCut() || o.Label != 0) {
			o.Settings = settings
		}
	}
	for _, l := range p.Labels {
		if annotation.IsObject(l.ID) && len(w.Objects) == 0 {
			p.classOf(l)
		}
	}
	if err := p.AddMarks(m); err != nil {
		return err
	}
	for i, r := range w.Objects {
		p.Objects[i].Due = r.Mask == nil
	}
	if len(w.Objects) > 0 {
		p.Ignore = w.Ignore
	}
	return nil
}

func decodeLayer(data []byte, size image.Point) (*image.Gray, error) {
	if len(data) == 0 {
		return nil, nil
	}
	header, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if image.Pt(header.Width, header.Height) != size {
		return nil, fmt.Errorf("it is %d×%d, and the picture is %d×%d", header.Width, header.Height, size.X, size.Y)
	}
	if header.ColorModel == color.GrayModel {
		img, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		if gray, ok := img.(*image.Gray); ok {
			return gray, nil
		}
	}
	return nil, errors.New("it must be an 8-bit grey PNG with no transparency")
}
