package raster

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"testing"
)

// twoHalves is a noisy picture whose top half is dark and whose bottom half is bright,
// with some odd samples in its first row.
func twoHalves(kind Kind, dark, bright float64, odd ...float64) *Raster {
	r := &Raster{Size: image.Pt(100, 100), Bands: 1, Kind: kind, Width: 2, Full: 0xffff}
	if kind == Float {
		r.Width, r.Full = 4, 1
	}
	for i := range 10000 {
		v := dark + (bright-dark)*(float64(i/5000)+float64(i%11)/100)
		if i < len(odd) {
			v = odd[i]
		}
		if kind == Float {
			r.Pix = binary.BigEndian.AppendUint32(r.Pix, math.Float32bits(float32(v)))
		} else {
			r.Pix = binary.BigEndian.AppendUint16(r.Pix, uint16(v))
		}
	}
	return r
}

func TestDisplayRangeKeepsContrast(t *testing.T) {
	border := make([]float64, 2000)
	for i := range border {
		border[i] = -9999
	}
	for name, r := range map[string]*Raster{
		"high and narrow": twoHalves(Unsigned, 40000, 40300),
		"hot pixels":      twoHalves(Unsigned, 200, 500, 65535, 60000, 30000),
		"dead pixels":     twoHalves(Unsigned, 40000, 40300, 0, 7),
		"not numbers":     twoHalves(Float, -0.002, 0.001, math.NaN(), math.Inf(1), -math.MaxFloat32),
		"a map's border":  twoHalves(Float, 310, 325, border...),
	} {
		d, err := r.Display(nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		img := d.Image()
		if dark, bright := int(img.NRGBAAt(0, 33).R), int(img.NRGBAAt(0, 77).R); bright-dark < 140 {
			t.Errorf("%s: the halves show as %d and %d", name, dark, bright)
		}
	}
}

func TestAWellExposedPictureIsNotStretched(t *testing.T) {
	for _, r := range []*Raster{twoHalves(Unsigned, 9000, 50000), twoHalves(Float, 0.2, 0.8)} {
		if got := r.levels([]int{0}); got != (Range{0, r.Full}) {
			t.Errorf("got %v", got)
		}
	}
}

func TestYCbCrAgreesWithPackageColor(t *testing.T) {
	for ratio := range image.YCbCrSubsampleRatio410 + 1 {
		m := image.NewYCbCr(image.Rect(0, 0, 37, 9), ratio)
		for k, plane := range [][]byte{m.Y, m.Cb, m.Cr} {
			for i := range plane {
				plane[i] = byte(i * (37 + 14*k))
			}
		}
		row := make([]byte, 4*37)
		YCbCrRows(m, BT601, false)(row, 5)
		for x := range 37 {
			c := m.YCbCrAt(x, 5)
			r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
			for i, want := range []uint8{r, g, b, 255} {
				if got := row[4*x+i]; max(got, want)-min(got, want) > 1 {
					t.Fatalf("%v: %v became %v", ratio, c, row[4*x:][:4])
				}
			}
		}
	}
}
