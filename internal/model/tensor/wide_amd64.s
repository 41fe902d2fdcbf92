//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The rows of two panels make three vectors: the first 16 columns of each, and the last 8 of both.
#define LOAD(first, second, u, v, w) \
	VMOVUPS      (first), u; VMOVUPS (second), v \
	VBROADCASTF32X8 64(first), w; VINSERTF32X8 $1, 64(second), w, w

// TILE applies a step to each row of the tile in Z0 to Z23, with that row's place in the list at AX.
#define TILE(step) \
	step(0(AX), Z0, Z1, Z2); step(4(AX), Z3, Z4, Z5); step(8(AX), Z6, Z7, Z8); step(12(AX), Z9, Z10, Z11) \
	step(16(AX), Z12, Z13, Z14); step(20(AX), Z15, Z16, Z17); step(24(AX), Z18, Z19, Z20); step(28(AX), Z21, Z22, Z23)

#define ZERO(value, u, v, w) VPXORD u, u, u; VPXORD v, v, v; VPXORD w, w, w
#define FILL(value, u, v, w) VBROADCASTSS value, u; VMOVAPS u, v; VMOVAPS u, w
#define BIAS(value, u, v, w) VBROADCASTSS value, Z27; VADDPS Z27, u, u; VADDPS Z27, v, v; VADDPS Z27, w, w
#define SCALE(value, u, v, w) VBROADCASTSS value, Z27; VMULPS Z27, u, u; VMULPS Z27, v, v; VMULPS Z27, w, w
#define UNITS(value, u, v, w) \
	VCVTDQ2PS u, u; VCVTDQ2PS v, v; VCVTDQ2PS w, w       \
	VMULPS Z24, u, u; VMULPS Z25, v, v; VMULPS Z26, w, w \
	SCALE(value, u, v, w)

// These two go down the rows at AX and SI, which are R12 bytes apart.
#define ACCRUE(value, u, v, w) \
	LOAD(AX, SI, Z24, Z25, Z26)                          \
	VADDPS Z24, u, u; VADDPS Z25, v, v; VADDPS Z26, w, w \
	ADDQ R12, AX; ADDQ R12, SI

#define STORE(value, u, v, w) \
	VMAXPS u, Z27, u; VMAXPS v, Z27, v; VMAXPS w, Z27, w           \
	VMOVUPS u, (AX); VMOVUPS v, (SI)                               \
	VEXTRACTF32X8 $0, w, 64(AX); VEXTRACTF32X8 $1, w, 64(SI)       \
	ADDQ R12, AX; ADDQ R12, SI

#define TERM(op, weight, u, v, w) VBROADCASTSS weight, Z27; op Z24, Z27, u; op Z25, Z27, v; op Z26, Z27, w

// STEP adds one term to each sum. The weights of rows 0 to 3 are at SI, and the others at R13.
#define STEP(op) \
	MOVL (DX)(CX*4), AX                  \
	LEAQ (R15)(AX*4), R12                \
	LEAQ (BX)(AX*4), AX                  \
	LOAD(AX, R12, Z24, Z25, Z26)         \
	TERM(op, (SI), Z0, Z1, Z2)           \
	TERM(op, (SI)(R8*1), Z3, Z4, Z5)     \
	TERM(op, (SI)(R8*2), Z6, Z7, Z8)     \
	TERM(op, (SI)(R9*1), Z9, Z10, Z11)   \
	TERM(op, (R13), Z12, Z13, Z14)       \
	TERM(op, (R13)(R8*1), Z15, Z16, Z17) \
	TERM(op, (R13)(R8*2), Z18, Z19, Z20) \
	TERM(op, (R13)(R9*1), Z21, Z22, Z23) \
	ADDQ R10, SI                         \
	ADDQ R10, R13                        \
	INCQ CX

// LIST points AX at the tile's part of a list, or goes on at a label if that is nil.
#define LIST(field, otherwise) MOVQ field(DI), AX; TESTQ AX, AX; JZ otherwise; LEAQ (AX)(R11*4), AX

// ROWS points AX and SI at the tile's two panels within a matrix.
#define ROWS MOVQ R12, SI; IMULQ R11, SI; ADDQ SI, AX; MOVQ strip_cNext(DI), SI; LEAQ (AX)(SI*4), SI

// func multiplyWide(s *strip, tiles int)
TEXT ·multiplyWide(SB), NOSPLIT, $0-16
	MOVQ s+0(FP), DI
	MOVQ strip_aRow(DI), R8
	SHLQ $2, R8
	LEAQ (R8)(R8*2), R9
	MOVQ strip_aStep(DI), R10
	SHLQ $2, R10
	MOVQ strip_b(DI), BX
	MOVQ strip_bNext(DI), R15
	LEAQ (BX)(R15*4), R15
	MOVQ strip_offsets(DI), DX
	MOVQ strip_offsets+8(DI), AX
	LEAQ (DX)(AX*4), DX           // the end of the offsets
	XORQ R11, R11                 // the tile's first row

tile:
	MOVQ  R8, SI
	IMULQ R11, SI
	ADDQ  strip_a(DI), SI
	LEAQ  (SI)(R8*4), R13
	MOVQ  strip_offsets+8(DI), CX
	NEGQ  CX
	TILE(ZERO)
	CMPQ  strip_aUnits(DI), $0
	JNE   pair
	LIST(strip_bias, term)
	TILE(FILL)
	PCALIGN $64

term:
	STEP(VFMADD231PS)
	JNZ term
	JMP scale
	PCALIGN $64

pair:
	STEP(VPDPWSSD)
	JNZ  pair
	MOVQ strip_bUnits(DI), AX
	LEAQ (4*const_Panel)(AX), SI
	LOAD(AX, SI, Z24, Z25, Z26)
	LIST(strip_aUnits, scale)
	TILE(UNITS)
	LIST(strip_bias, scale)
	TILE(BIAS)

scale:
	MOVQ strip_cRow(DI), R12
	SHLQ $2, R12
	LIST(strip_scale, add)
	TILE(SCALE)

add:
	MOVQ  strip_add(DI), AX
	TESTQ AX, AX
	JZ    store
	ROWS
	TILE(ACCRUE)

store:
	VBROADCASTSS strip_floor(DI), Z27
	MOVQ         strip_c(DI), AX
	ROWS
	TILE(STORE)
	ADDQ         $const_wideRows, R11
	DECQ         tiles+8(FP)
	JNZ          tile
	VZEROUPPER
	RET
