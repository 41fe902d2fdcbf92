package label

import (
	"fmt"
	"image/color"
	"strconv"
	"strings"
)

// ignore is the mask value of pixels that belong to no label.
const ignore = 255

// palette starts with an indigo for the background and the seven colours of
// Okabe and Ito. Each later colour is the one farthest in CIELAB from all
// before it, under normal vision and each of the three dichromacies.
var palette = [...]uint32{
	0x3b2fa0, 0xe69f00, 0x56b4e9, 0x009e73, 0xf0e442, 0xd55e00, 0xcc79a7, 0x0072b2,
	0x9900ff, 0x664422, 0x00ff88, 0xbbeecc, 0xee0055, 0x880066, 0x9988ff, 0xbbaa55,
	0x99eeff, 0x8855ee, 0x994411, 0xdd11bb, 0x88cc88, 0xaa1155, 0xbbdd55, 0x5500bb,
	0x665588, 0x557744, 0x663388, 0xff7799, 0x55ddcc, 0x7788dd, 0x559922, 0x0000ee,
}

func defaultColor(id uint8) color.NRGBA {
	switch {
	case int(id) < len(palette):
		return rgb(palette[id])
	case id == ignore:
		return rgb(0xe0e0c0) // as in PASCAL VOC
	}
	// Only loaded masks have this many labels. The factor is coprime to the
	// number of cells in a 6×7×6 colour cube, so no cell is taken twice and
	// consecutive labels land far apart.
	cell := int(id) * 151 % (6 * 7 * 6)
	return color.NRGBA{R: uint8(40 + 42*(cell/42)), G: uint8(40 + 35*(cell/6%7)), B: uint8(40 + 42*(cell%6)), A: 255}
}

func rgb(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}
}

// Hex writes c as "#rrggbb".
func Hex(c color.NRGBA) string {
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

// ParseHex reads an opaque colour written as "#rrggbb".
func ParseHex(s string) (color.NRGBA, error) {
	digits, ok := strings.CutPrefix(s, "#")
	v, err := strconv.ParseUint(digits, 16, 24)
	if !ok || len(digits) != 6 || err != nil {
		return color.NRGBA{}, fmt.Errorf("colour %q is not of the form #rrggbb", s)
	}
	return rgb(uint32(v)), nil
}
