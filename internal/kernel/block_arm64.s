//go:build !purego

#include "textflag.h"

// The sums have 16 bits each.
#define HALF(a, b) \
	VUMAX   a.B16, b.B16, V5.B16   \
	VUMIN   a.B16, b.B16, V6.B16   \
	VSUB    V6.B16, V5.B16, V5.B16 \
	VUADDW  V5.B8, V0.H8, V0.H8    \
	VUADDW2 V5.B16, V0.H8, V0.H8

// func blockDistanceVector(a, b *byte, stride int) int32
TEXT ·blockDistanceVector(SB), NOSPLIT, $0-28
	MOVD a+0(FP), R0
	MOVD b+8(FP), R1
	MOVD stride+16(FP), R2
	MOVD $8, R3
	VEOR V0.B16, V0.B16, V0.B16

row:
	VLD1.P (R0)(R2), [V1.B16, V2.B16]
	VLD1.P (R1)(R2), [V3.B16, V4.B16]
	HALF(V1, V3)
	HALF(V2, V4)
	SUBS   $1, R3
	BNE    row

	VUADDLV V0.H8, V0
	VMOV    V0.S[0], R0
	MOVW    R0, ret+24(FP)
	RET
