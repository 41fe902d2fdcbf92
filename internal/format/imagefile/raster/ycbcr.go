package raster

import (
	"encoding/binary"
	"image"
	"math"
)

// BT601 is the matrix of JPEG and WebP, by its number in ITU-T H.273.
const BT601 = 6

// YCbCrRows returns a function that writes row y as RGBA. In video range luma
// spans 16 to 235; read as full range, it would look washed out.
func YCbCrRows(m *image.YCbCr, matrix int, videoRange bool) func(dst []byte, y int) {
	red, blue := 0.299, 0.114 // their shares of luma
	switch matrix {
	case 1:
		red, blue = 0.2126, 0.0722
	case 9, 10:
		red, blue = 0.2627, 0.0593
	}
	black, lumaGain, chromaGain := int32(0), 1.0, 1.0
	if videoRange {
		black, lumaGain, chromaGain = 16, 255.0/219, 255.0/224
	}
	fixed := func(v float64) int32 { return int32(math.Round(v * (1 << 16))) }
	toRed, toBlue, green := 2*(1-red)*chromaGain, 2*(1-blue)*chromaGain, 1-red-blue
	gain, redCr, blueCb := fixed(lumaGain), fixed(toRed), fixed(toBlue)
	greenCr, greenCb := fixed(toRed*red/green), fixed(toBlue*blue/green)

	shift := 0 // log₂ of how many pixels of a row share their chroma
	switch m.SubsampleRatio {
	case image.YCbCrSubsampleRatio422, image.YCbCrSubsampleRatio420:
		shift = 1
	case image.YCbCrSubsampleRatio411, image.YCbCrSubsampleRatio410:
		shift = 2
	}
	level := func(fixed int32) uint32 { return uint32(min(max(fixed>>16, 0), 255)) }
	return func(dst []byte, y int) {
		cbs, crs := m.Cb[m.COffset(0, y):], m.Cr[m.COffset(0, y):]
		for x, v := range m.Y[y*m.YStride:][:len(dst)/4] {
			luma := (int32(v)-black)*gain + 1<<15
			cb, cr := int32(cbs[x>>(shift&3)])-128, int32(crs[x>>(shift&3)])-128
			binary.LittleEndian.PutUint32(dst[4*x:],
				level(luma+redCr*cr)|level(luma-greenCb*cb-greenCr*cr)<<8|level(luma+blueCb*cb)<<16|0xff<<24)
		}
	}
}
