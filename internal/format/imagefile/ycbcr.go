package imagefile

import (
	"encoding/binary"
	"image"
)

// ycbcrMatrix holds the BT.601 coefficients, in units of 2⁻¹⁶.
type ycbcrMatrix struct {
	black, luma                     int32
	redCr, greenCb, greenCr, blueCb int32
}

var (
	// fullRange is JPEG's, and rounds as color.YCbCrToRGB does.
	fullRange = ycbcrMatrix{0, 0x10101, 91881, 22554, 46802, 116130}
	// videoRange is lossy WebP's. Read as full range, it would look washed out.
	videoRange = ycbcrMatrix{16*76309 - 1<<15, 76309, 104597, 25675, 53279, 132201}
)

func ycbcrRows(m *image.YCbCr, video bool) rowFunc {
	k := fullRange
	if video {
		k = videoRange
	}
	shift := 0 // log₂ of how many pixels of a row share their chroma
	switch m.SubsampleRatio {
	case image.YCbCrSubsampleRatio422, image.YCbCrSubsampleRatio420:
		shift = 1
	case image.YCbCrSubsampleRatio411, image.YCbCrSubsampleRatio410:
		shift = 2
	}
	return func(dst []byte, y int) {
		chroma := m.COffset(0, y)
		k.convert(dst, m.Y[y*m.YStride:][:len(dst)/4], m.Cb[chroma:], m.Cr[chroma:], shift)
	}
}

func (k *ycbcrMatrix) convert(dst, lumas, cbs, crs []byte, shift int) {
	for x, v := range lumas {
		luma := int32(v)*k.luma - k.black
		cb, cr := int32(cbs[x>>(shift&3)])-128, int32(crs[x>>(shift&3)])-128
		r := toByte(luma + k.redCr*cr)
		g := toByte(luma - k.greenCb*cb - k.greenCr*cr)
		b := toByte(luma + k.blueCb*cb)
		binary.LittleEndian.PutUint32(dst[4*x:], r|g<<8|b<<16|0xff<<24)
	}
}

func toByte(fixed int32) uint32 {
	return uint32(min(max(fixed>>16, 0), 255))
}
