//go:build !purego

#include "textflag.h"

#define ROW \
	VMOVDQU (SI), Y1     \
	VPSADBW (DI), Y1, Y1 \
	VPADDD  Y1, Y0, Y0   \
	ADDQ    CX, SI       \
	ADDQ    CX, DI

// func blockDistanceVector(a, b *byte, stride int) int32
TEXT ·blockDistanceVector(SB), NOSPLIT, $0-28
	MOVQ  a+0(FP), SI
	MOVQ  b+8(FP), DI
	MOVQ  stride+16(FP), CX
	VPXOR Y0, Y0, Y0
	ROW
	ROW
	ROW
	ROW
	ROW
	ROW
	ROW
	ROW
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+24(FP)
	RET
