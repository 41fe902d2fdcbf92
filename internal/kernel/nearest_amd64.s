//go:build !purego

#include "textflag.h"

#define SQUARE(offset, coordinate) \
	VBROADCASTSS offset(SI), Y7     \
	VSUBPS       coordinate, Y7, Y7 \
	VMULPS       Y7, Y7, Y7         \
	VADDPS       Y7, Y6, Y6

// func nearestAVX2(block *[7][8]float32, sites []Point, index *int32, distance *float32)
TEXT ·nearestAVX2(SB), NOSPLIT, $0-48
	MOVQ     block+0(FP), AX
	VMOVUPS  (AX), Y0
	VMOVUPS  32(AX), Y1
	VMOVUPS  64(AX), Y2
	VMOVUPS  96(AX), Y3
	VMOVUPS  128(AX), Y4
	VMOVUPS  160(AX), Y5
	VMOVUPS  192(AX), Y12
	MOVQ     sites_base+8(FP), SI
	MOVQ     sites_len+16(FP), CX
	VPCMPEQD Y11, Y11, Y11 // -1
	VPSRLD   $24, Y11, Y8
	VPSLLD   $23, Y8, Y8   // the best distance, +Inf at first
	VPXOR    Y9, Y9, Y9    // its site
	VPXOR    Y10, Y10, Y10 // the present site

site:
	VXORPS    Y6, Y6, Y6
	SQUARE(0, Y0)
	SQUARE(4, Y1)
	SQUARE(8, Y2)
	SQUARE(12, Y3)
	SQUARE(16, Y4)
	SQUARE(20, Y5)
	SQUARE(24, Y12)
	VCMPPS    $0x11, Y8, Y6, Y7 // nearer
	VMINPS    Y8, Y6, Y8
	VBLENDVPS Y7, Y10, Y9, Y9
	VPSUBD    Y11, Y10, Y10
	ADDQ      $28, SI
	DECQ      CX
	JNZ       site
	MOVQ      index+32(FP), AX
	VMOVDQU   Y9, (AX)
	MOVQ      distance+40(FP), AX
	VMOVUPS   Y8, (AX)
	VZEROUPPER
	RET
