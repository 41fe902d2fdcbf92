//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// A row of a panel is three vectors. TILE applies a step to each row of the
// tile in Y0 to Y11, with that row's place in a list of values and in memory.
#define TILE(step, list, base, stride, stride3) \
	step(0(list), 0(base), 32(base), 64(base), Y0, Y1, Y2)                                        \
	step(4(list), 0(base)(stride*1), 32(base)(stride*1), 64(base)(stride*1), Y3, Y4, Y5)          \
	step(8(list), 0(base)(stride*2), 32(base)(stride*2), 64(base)(stride*2), Y6, Y7, Y8)          \
	step(12(list), 0(base)(stride3*1), 32(base)(stride3*1), 64(base)(stride3*1), Y9, Y10, Y11)

#define ZERO(value, m0, m1, m2, u, v, w) VXORPS u, u, u; VXORPS v, v, v; VXORPS w, w, w
#define FILL(value, m0, m1, m2, u, v, w) VBROADCASTSS value, u; VMOVAPS u, v; VMOVAPS u, w
#define SCALE(value, m0, m1, m2, u, v, w) VBROADCASTSS value, Y15; VMULPS Y15, u, u; VMULPS Y15, v, v; VMULPS Y15, w, w
#define ACCRUE(value, m0, m1, m2, u, v, w) VADDPS m0, u, u; VADDPS m1, v, v; VADDPS m2, w, w
#define FLOOR(value, m0, m1, m2, u, v, w) VMAXPS u, Y15, u; VMAXPS v, Y15, v; VMAXPS w, Y15, w
#define STORE(value, m0, m1, m2, u, v, w) VMOVUPS u, m0; VMOVUPS v, m1; VMOVUPS w, m2

#define TERM(weight, u, v, w) \
	VBROADCASTSS weight, Y15 \
	VFMADD231PS  Y12, Y15, u \
	VFMADD231PS  Y13, Y15, v \
	VFMADD231PS  Y14, Y15, w

// PAIR is TERM for pairs of int16. With no register to spare, it reads the third vector from R12.
#define PAIR(weights, u, v, w) \
	VPBROADCASTD weights, Y15      \
	VPMADDWD     Y12, Y15, Y14     \
	VPADDD       Y14, u, u         \
	VPMADDWD     Y13, Y15, Y14     \
	VPADDD       Y14, v, v         \
	VPMADDWD     64(R12), Y15, Y14 \
	VPADDD       Y14, w, w

#define UNITS(value, m0, m1, m2, u, v, w) \
	VCVTDQ2PS u, u; VCVTDQ2PS v, v; VCVTDQ2PS w, w                   \
	VMULPS (R12), u, u; VMULPS 32(R12), v, v; VMULPS 64(R12), w, w \
	SCALE(value, m0, m1, m2, u, v, w)
#define BIAS(value, m0, m1, m2, u, v, w) VBROADCASTSS value, Y15; ACCRUE(value, Y15, Y15, Y15, u, v, w)

// func multiplyVector(s *strip, tiles int)
TEXT ·multiplyVector(SB), NOSPLIT, $0-16
	MOVQ s+0(FP), DI
	MOVQ strip_aRow(DI), R8
	SHLQ $2, R8
	LEAQ (R8)(R8*2), R9
	MOVQ strip_aStep(DI), R10
	SHLQ $2, R10
	MOVQ strip_b(DI), BX
	MOVQ strip_offsets(DI), DX
	MOVQ strip_offsets+8(DI), AX
	LEAQ (DX)(AX*4), DX           // the end of the offsets
	XORQ R11, R11                 // the tile's first row

tile:
	MOVQ  R8, SI
	IMULQ R11, SI
	ADDQ  strip_a(DI), SI
	MOVQ  strip_offsets+8(DI), CX
	NEGQ  CX
	TILE(ZERO, AX, AX, AX, AX)
	CMPQ  strip_aUnits(DI), $0
	JNE   pair
	MOVQ  strip_bias(DI), AX
	TESTQ AX, AX
	JZ    term
	LEAQ  (AX)(R11*4), AX
	TILE(FILL, AX, AX, AX, AX)

	PCALIGN $64
term:
	MOVL    (DX)(CX*4), AX
	VMOVUPS (BX)(AX*4), Y12
	VMOVUPS 32(BX)(AX*4), Y13
	VMOVUPS 64(BX)(AX*4), Y14
	TERM((SI), Y0, Y1, Y2)
	TERM((SI)(R8*1), Y3, Y4, Y5)
	TERM((SI)(R8*2), Y6, Y7, Y8)
	TERM((SI)(R9*1), Y9, Y10, Y11)
	ADDQ    R10, SI
	INCQ    CX
	JNZ     term
	JMP     scale

	PCALIGN $64
pair:
	MOVL    (DX)(CX*4), AX
	LEAQ    (BX)(AX*4), R12
	VMOVDQU (R12), Y12
	VMOVDQU 32(R12), Y13
	PAIR((SI), Y0, Y1, Y2)
	PAIR((SI)(R8*1), Y3, Y4, Y5)
	PAIR((SI)(R8*2), Y6, Y7, Y8)
	PAIR((SI)(R9*1), Y9, Y10, Y11)
	ADDQ    R10, SI
	INCQ    CX
	JNZ     pair

	MOVQ  strip_aUnits(DI), AX
	LEAQ  (AX)(R11*4), AX
	MOVQ  strip_bUnits(DI), R12
	TILE(UNITS, AX, AX, AX, AX)
	MOVQ  strip_bias(DI), AX
	TESTQ AX, AX
	JZ    scale
	LEAQ  (AX)(R11*4), AX
	TILE(BIAS, AX, AX, AX, AX)

scale:
	MOVQ  strip_cRow(DI), R12
	SHLQ  $2, R12
	LEAQ  (R12)(R12*2), R13
	MOVQ  R12, CX
	IMULQ R11, CX             // the tile's place in c and add
	MOVQ  strip_scale(DI), AX
	TESTQ AX, AX
	JZ    add
	LEAQ  (AX)(R11*4), AX
	TILE(SCALE, AX, AX, AX, AX)

add:
	MOVQ  strip_add(DI), AX
	TESTQ AX, AX
	JZ    store
	ADDQ  CX, AX
	TILE(ACCRUE, AX, AX, R12, R13)

store:
	VBROADCASTSS strip_floor(DI), Y15
	TILE(FLOOR, AX, AX, AX, AX)
	ADDQ         strip_c(DI), CX
	TILE(STORE, CX, CX, R12, R13)
	ADDQ         $const_tileRows, R11
	DECQ         tiles+8(FP)
	JNZ          tile
	VZEROUPPER
	RET

// The remaining loops work on one row at a time, in three groups of registers.
#define ROW(step) \
	step(0, Y0, Y3, Y6, Y9)   \
	step(32, Y1, Y4, Y7, Y10) \
	step(64, Y2, Y5, Y8, Y11)

// HORNER takes the polynomials in Y0 to Y2 one step on, at u, v and w.
#define FIRST(coefficient) VBROADCASTSS coefficient, Y0; VMOVAPS Y0, Y1; VMOVAPS Y0, Y2
#define HORNER(coefficient, u, v, w) \
	VBROADCASTSS coefficient, Y15 \
	VFMADD213PS  Y15, u, Y0       \
	VFMADD213PS  Y15, v, Y1       \
	VFMADD213PS  Y15, w, Y2

// EXP2 raises 2 to Y0 to Y2 in place, given the series in DI and its rounder in
// Y14. It spoils Y3 to Y8.
#define SPLIT(at, x, f, n, kept) VADDPS Y14, x, n; VSUBPS Y14, n, f; VSUBPS f, x, f
#define JOIN(at, x, f, n, kept) VPSLLD $23, n, n; VPADDD n, x, x
#define EXP2 \
	ROW(SPLIT)                                \
	FIRST(series_power(DI))                   \
	HORNER((series_power+4)(DI), Y3, Y4, Y5)  \
	HORNER((series_power+8)(DI), Y3, Y4, Y5)  \
	HORNER((series_power+12)(DI), Y3, Y4, Y5) \
	HORNER((series_power+16)(DI), Y3, Y4, Y5) \
	HORNER((series_power+20)(DI), Y3, Y4, Y5) \
	ROW(JOIN)

#define MAGNITUDE(at, x, f, n, t) VANDPS at(SI), Y12, t; VMINPS Y13, t, t
#define RECTIFY(at, x, f, n, t) VXORPS f, f, f; VMAXPS at(SI), f, f; VFNMADD231PS x, t, f; VMOVUPS f, at(SI)

// func geluVector(data *float32, rows, stride int, k *series)
TEXT ·geluVector(SB), NOSPLIT, $0-32
	MOVQ         data+0(FP), SI
	MOVQ         rows+8(FP), CX
	MOVQ         stride+16(FP), DX
	MOVQ         k+24(FP), DI
	VPCMPEQD     Y12, Y12, Y12
	VPSRLD       $1, Y12, Y12            // every bit but the sign
	VBROADCASTSS series_reach(DI), Y13
	VBROADCASTSS series_rounder(DI), Y14

row:
	ROW(MAGNITUDE)
	FIRST(series_tail(DI))
	HORNER((series_tail+4)(DI), Y9, Y10, Y11)
	HORNER((series_tail+8)(DI), Y9, Y10, Y11)
	HORNER((series_tail+12)(DI), Y9, Y10, Y11)
	HORNER((series_tail+16)(DI), Y9, Y10, Y11)
	HORNER((series_tail+20)(DI), Y9, Y10, Y11)
	HORNER((series_tail+24)(DI), Y9, Y10, Y11)
	EXP2
	ROW(RECTIFY)
	LEAQ (SI)(DX*4), SI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

#define GET(at, x, f, n, t) VMOVUPS at(SI), x
#define PUT(at, x, f, n, t) VMOVUPS x, at(SI)

// func raiseVector(data *float32, rows, stride int, k *series)
TEXT ·raiseVector(SB), NOSPLIT, $0-32
	MOVQ         data+0(FP), SI
	MOVQ         rows+8(FP), CX
	MOVQ         stride+16(FP), DX
	MOVQ         k+24(FP), DI
	VBROADCASTSS series_rounder(DI), Y14

row:
	ROW(GET)
	EXP2
	ROW(PUT)
	LEAQ (SI)(DX*4), SI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

// DOWN and NEXT bracket a pass over the rows of a softmax.
#define DOWN MOVQ BX, SI; MOVQ DX, CX
#define NEXT(label) ADDQ $(4*const_Panel), SI; DECQ CX; JNZ label

#define START(at, x, f, n, sum) VMOVUPS at(BX), x; VXORPS sum, sum, sum
#define TOP(at, x, f, n, sum) VMAXPS at(SI), x, x
#define SPILL(at, x, f, n, sum) VMOVUPS x, at(SP)
#define LOWER(at, x, f, n, sum) VMOVUPS at(SI), x; VSUBPS at(SP), x, x; VMULPS Y12, x, x; VMAXPS x, Y13, x
#define TALLY(at, x, f, n, sum) VMOVUPS x, at(SI); VADDPS x, sum, sum
#define INVERT(at, x, f, n, sum) VDIVPS sum, Y15, sum
#define SHARE(at, x, f, n, sum) VMULPS at(SI), sum, x; VMOVUPS x, at(SI)
#define ONES MOVL $0x3f800000, AX; VMOVD AX, X15; VBROADCASTSS X15, Y15

// func softmaxVector(data *float32, rows int, sharpness float32, k *series)
TEXT ·softmaxVector(SB), NOSPLIT, $96-32
	MOVQ         data+0(FP), BX
	MOVQ         rows+8(FP), DX
	MOVQ         k+24(FP), DI
	VBROADCASTSS sharpness+16(FP), Y12
	VBROADCASTSS series_least(DI), Y13
	VBROADCASTSS series_rounder(DI), Y14
	ROW(START)
	DOWN

top:
	ROW(TOP)
	NEXT(top)
	ROW(SPILL)
	DOWN

raise:
	ROW(LOWER)
	EXP2
	ROW(TALLY)
	NEXT(raise)
	ONES
	ROW(INVERT)
	DOWN

share:
	ROW(SHARE)
	NEXT(share)
	VZEROUPPER
	RET

// ALONG and ONWARD bracket a pass over the rows of a layer norm.
#define ALONG MOVQ columns_in(DI), SI; XORQ CX, CX
#define ONWARD(label) LEAQ (SI)(R8*4), SI; INCQ CX; CMPQ CX, DX; JLT label

#define CLEAR(at, x, mean, s, spare) VXORPS mean, mean, mean; VXORPS s, s, s
#define SUM(at, x, mean, s, spare) VADDPS at(SI), mean, mean
#define MEAN(at, x, mean, s, spare) VMULPS Y12, mean, mean
#define SQUARE(at, x, mean, s, spare) VMOVUPS at(SI), x; VSUBPS mean, x, x; VFMADD231PS x, x, s
#define SPREAD(at, x, mean, s, spare) VFMADD213PS Y13, Y12, s; VSQRTPS s, s; VDIVPS s, Y15, s
#define AFFINE(at, x, mean, s, spare) VMOVUPS at(SI), x; VSUBPS mean, x, x; VMULPS s, x, x; VFMADD213PS Y13, Y12, x; VMOVUPS x, at(BX)

// func normalizeVector(c *columns)
TEXT ·normalizeVector(SB), NOSPLIT, $0-8
	MOVQ         c+0(FP), DI
	MOVQ         columns_gain+8(DI), DX
	MOVQ         columns_inRow(DI), R8
	VBROADCASTSS columns_share(DI), Y12
	VBROADCASTSS columns_epsilon(DI), Y13
	ROW(CLEAR)
	ALONG

sum:
	ROW(SUM)
	ONWARD(sum)
	ROW(MEAN)
	ALONG

square:
	ROW(SQUARE)
	ONWARD(square)
	ONES
	ROW(SPREAD)
	MOVQ columns_out(DI), BX
	MOVQ columns_outRow(DI), R9
	MOVQ columns_gain(DI), R10
	MOVQ columns_bias(DI), R11
	ALONG

affine:
	VBROADCASTSS (R10)(CX*4), Y12
	VBROADCASTSS (R11)(CX*4), Y13
	ROW(AFFINE)
	LEAQ         (BX)(R9*4), BX
	ONWARD(affine)
	VZEROUPPER
	RET

// MEASURE turns the sums of squares in s into units, and sets scale to their
// inverses, given roundedLength in Y15.
#define MEASURE(s, scale) VSQRTPS s, s; VDIVPS s, Y15, scale; VDIVPS Y15, s, s

// LIMITS loads Y15 for MEASURE, and Y14 with 2⁻¹⁰⁰: sums of squares start
// there, so that they are never zero or subnormal.
#define LIMITS \
	MOVL         $const_roundedLength, AX \
	VMOVD        AX, X15                  \
	VPBROADCASTD X15, Y15                 \
	VCVTDQ2PS    Y15, Y15                 \
	MOVL         $((127-100)<<23), AX     \
	VMOVD        AX, X14                  \
	VPBROADCASTD X14, Y14

#define BEGIN(at, x, y, s, scale) VMOVAPS Y14, s
#define GATHER(at, x, y, s, scale) VMOVUPS at(SI), x; VFMADD231PS x, x, s
#define SETTLE(at, x, y, s, scale) MEASURE(s, scale); VMOVUPS s, at(R8)
#define INTERLEAVE(at, x, y, s, scale) \
	VMULPS at(SI), scale, x; VMULPS (at+4*const_Panel)(SI), scale, y \
	VCVTPS2DQ x, x; VCVTPS2DQ y, y; VPSLLD $16, y, y                 \
	VPBLENDW $0xaa, y, x, x; VMOVDQU x, at(DI)

// func roundPanel(pairs, units, panel *float32, rows int)
TEXT ·roundPanel(SB), NOSPLIT, $0-32
	MOVQ pairs+0(FP), DI
	MOVQ units+8(FP), R8
	MOVQ panel+16(FP), BX
	MOVQ rows+24(FP), DX
	LIMITS
	ROW(BEGIN)
	DOWN

square:
	ROW(GATHER)
	NEXT(square)
	ROW(SETTLE)
	DOWN

pair:
	ROW(INTERLEAVE)
	ADDQ $(8*const_Panel), SI
	ADDQ $(4*const_Panel), DI
	SUBQ $2, CX
	JNZ  pair
	VZEROUPPER
	RET

// func roundRows(pairs, units, weights *float32, rows, depth int)
TEXT ·roundRows(SB), NOSPLIT, $0-40
	MOVQ pairs+0(FP), DI
	MOVQ units+8(FP), R8
	MOVQ weights+16(FP), BX
	MOVQ rows+24(FP), R9
	MOVQ depth+32(FP), DX
	LIMITS

row:
	VMOVAPS Y14, Y6
	VMOVAPS Y14, Y7
	DOWN

square:
	GATHER(0, Y0, Y3, Y6, Y9)
	GATHER(32, Y1, Y4, Y7, Y10)
	PREFETCHT0 2048(SI)
	ADDQ       $64, SI
	SUBQ       $const_roundedStep, CX
	JNZ        square
	VADDPS     Y7, Y6, Y6
	VPERM2F128 $1, Y6, Y6, Y7
	VADDPS     Y7, Y6, Y6
	VHADDPS    Y6, Y6, Y6
	VHADDPS    Y6, Y6, Y6
	MEASURE(Y6, Y9)
	VMOVSS     X6, (R8)
	MOVQ       DX, CX

pack:
	VMULPS    (BX), Y9, Y0
	VMULPS    32(BX), Y9, Y1
	VCVTPS2DQ Y0, Y0
	VCVTPS2DQ Y1, Y1
	VPACKSSDW Y1, Y0, Y0
	VPERMQ    $0xd8, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $64, BX
	ADDQ      $32, DI
	SUBQ      $const_roundedStep, CX
	JNZ       pack
	ADDQ      $4, R8
	DECQ      R9
	JNZ       row
	VZEROUPPER
	RET
