//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Go's assembler lacks most instructions on four floats. These take register
// numbers: d = n op m.
#define OP(code, d, n, m) WORD $(code | (m)<<16 | (n)<<5 | (d))
#define fadd(d, n, m) OP(0x4e20d400, d, n, m)
#define fsub(d, n, m) OP(0x4ea0d400, d, n, m)
#define fmul(d, n, m) OP(0x6e20dc00, d, n, m)
#define fdiv(d, n, m) OP(0x6e20fc00, d, n, m)
#define fmax(d, n, m) OP(0x4e20f400, d, n, m)
#define fmin(d, n, m) OP(0x4ea0f400, d, n, m)
#define fmla(d, n, m) OP(0x4e20cc00, d, n, m) // d += n·m
#define fmls(d, n, m) OP(0x4ea0cc00, d, n, m) // d -= n·m
#define fmla0(d, n, m) OP(0x4f801000, d, n, m) // d += n·m[0]
#define iadd(d, n, m) OP(0x4ea08400, d, n, m)
#define move(d, n) OP(0x4ea01c00, d, n, n)
#define fabs(d, n) OP(0x4ea0f800, d, n, 0)
#define fsqrt(d, n) OP(0x6ea1f800, d, n, 0)
#define shl23(d, n) OP(0x4f375400, d, n, 0)
#define zero(d) OP(0x4f000400, d, 0, 0)
#define ones(d) OP(0x4f03f600, d, 0, 0)

// A row of a panel is six vectors. SIX applies op to those from d and n on,
// with the one vector m.
#define SIX(op, d, n, m) op(d, n, m); op(d+1, n+1, m); op(d+2, n+2, m); op(d+3, n+3, m); op(d+4, n+4, m); op(d+5, n+5, m)

// The tile is in V0 to V23, and LOAD puts a row in V24 to V29.
#define LOAD(base) FLDPQ (base), (F24, F25); FLDPQ 32(base), (F26, F27); FLDPQ 64(base), (F28, F29)
#define TILE(step) step(0); step(6); step(12); step(18)

#define copy(d, n, m) move(d, m)
#define FILL(d) VLD1R.P 4(R1), [V30.S4]; SIX(copy, d, d, 30)
#define ZERO(d) SIX(copy, d, d, 30)
#define SCALE(d) VLD1R.P 4(R1), [V30.S4]; SIX(fmul, d, d, 30)
#define ACCRUE(d) LOAD(R1); ADD R12, R1; fadd(d, d, 24); fadd(d+1, d+1, 25); fadd(d+2, d+2, 26); fadd(d+3, d+3, 27); fadd(d+4, d+4, 28); fadd(d+5, d+5, 29)
#define STORE(d) SIX(fmax, 24, d, 30); FSTPQ (F24, F25), (R1); FSTPQ (F26, F27), 32(R1); FSTPQ (F28, F29), 64(R1); ADD R12, R1

// func multiplyVector(s *strip, tiles int)
TEXT ·multiplyVector(SB), NOSPLIT, $0-16
	MOVD s+0(FP), R0
	MOVD tiles+8(FP), R13
	MOVD strip_aRow(R0), R7
	LSL  $2, R7
	ADD  R7, R7, R8
	ADD  R7, R8, R9
	MOVD strip_aStep(R0), R10
	MOVD strip_b(R0), R2
	MOVD strip_cRow(R0), R12
	LSL  $2, R12
	MOVD $0, R11              // the tile's first row

tile:
	MOVD strip_bias(R0), R1
	CBZ  R1, unbiased
	ADD  R11<<2, R1
	TILE(FILL)
	B    begin

unbiased:
	zero(30)
	TILE(ZERO)

begin:
	MOVD strip_a(R0), R3
	MADD R7, R3, R11, R3
	MOVD strip_offsets(R0), R4
	MOVD (strip_offsets+8)(R0), R5

term:
	MOVWU.P 4(R4), R1
	ADD     R1<<2, R2, R1
	LOAD(R1)
	FMOVS   (R3), F30
	FMOVS   (R3)(R7), F31
	SIX(fmla0, 0, 24, 30)
	FMOVS   (R3)(R8), F30
	SIX(fmla0, 6, 24, 31)
	FMOVS   (R3)(R9), F31
	SIX(fmla0, 12, 24, 30)
	ADD     R10<<2, R3
	SIX(fmla0, 18, 24, 31)
	SUBS    $1, R5
	BNE     term

	MUL  R11, R12, R6        // the tile's place in c and add
	MOVD strip_scale(R0), R1
	CBZ  R1, add
	ADD  R11<<2, R1
	TILE(SCALE)

add:
	MOVD strip_add(R0), R1
	CBZ  R1, store
	ADD  R6, R1
	TILE(ACCRUE)

store:
	ADD   $strip_floor, R0, R1
	VLD1R (R1), [V30.S4]
	MOVD  strip_c(R0), R1
	ADD   R6, R1
	TILE(STORE)
	ADD   $const_tileRows, R11
	SUBS  $1, R13
	BNE   tile
	RET

// The remaining loops work on half a row at a time, so that their constants
// stay in registers. HALF applies a step to its three groups of five registers.
#define HALF(step) step(0, 3, 6, 9, 12); step(1, 4, 7, 10, 13); step(2, 5, 8, 11, 14)
#define GET(base) VLD1 (base), [V0.S4, V1.S4, V2.S4]
#define PUT(base) VST1 [V0.S4, V1.S4, V2.S4], (base)
#define HALFBYTES (2*const_Panel)

// POWER loads the series at R3 up to its least exponent into V16 to V23, and
// leaves R3 at the rest.
#define POWER VLD4R.P 16(R3), [V16.S4, V17.S4, V18.S4, V19.S4]; VLD4R.P 16(R3), [V20.S4, V21.S4, V22.S4, V23.S4]

// HORNER sets d to coefficient + y·x.
#define HORNER(d, y, x, coefficient) move(d, coefficient); fmla(d, y, x)

// EXP2 raises 2 to x in place, and spoils f, n and V15.
#define EXP2(x, f, n, p, q) \
	fadd(n, x, 22); fsub(f, n, 22); fsub(f, x, f)                        \
	HORNER(x, 16, f, 17); HORNER(15, x, f, 18); HORNER(x, 15, f, 19)     \
	HORNER(15, x, f, 20); HORNER(x, 15, f, 21); shl23(n, n); iadd(x, x, n)

#define TAIL(x, f, n, t, positive) \
	zero(f); fmax(positive, x, f); fabs(t, x); fmin(t, t, 31)        \
	HORNER(f, 24, t, 25); HORNER(x, f, t, 26); HORNER(f, x, t, 27)   \
	HORNER(x, f, t, 28); HORNER(f, x, t, 29); HORNER(x, f, t, 30)
#define RECTIFY(x, f, n, t, positive) fmls(positive, t, x); move(x, positive)
#define GELU(base) GET(base); HALF(TAIL); HALF(EXP2); HALF(RECTIFY); PUT(base)

// func geluVector(data *float32, rows, stride int, k *series)
TEXT ·geluVector(SB), NOSPLIT, $0-32
	MOVD    data+0(FP), R0
	MOVD    rows+8(FP), R1
	MOVD    stride+16(FP), R2
	MOVD    k+24(FP), R3
	POWER
	VLD4R.P 16(R3), [V24.S4, V25.S4, V26.S4, V27.S4]
	VLD4R   (R3), [V28.S4, V29.S4, V30.S4, V31.S4]

row:
	ADD  $HALFBYTES, R0, R4
	GELU(R0)
	GELU(R4)
	ADD  R2<<2, R0
	SUBS $1, R1
	BNE  row
	RET

#define RAISE(base) GET(base); HALF(EXP2); PUT(base)

// func raiseVector(data *float32, rows, stride int, k *series)
TEXT ·raiseVector(SB), NOSPLIT, $0-32
	MOVD data+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD stride+16(FP), R2
	MOVD k+24(FP), R3
	POWER

row:
	ADD  $HALFBYTES, R0, R4
	RAISE(R0)
	RAISE(R4)
	ADD  R2<<2, R0
	SUBS $1, R1
	BNE  row
	RET

// DOWN and NEXT bracket a pass over R1 rows from R0 on, which are R2 bytes apart.
#define DOWN MOVD R0, R4; MOVD R1, R5
#define NEXT(label) ADD R2, R4; SUBS $1, R5; BNE label

#define START(x, f, n, top, sum) move(top, x); zero(sum)
#define TOP(x, f, n, top, sum) fmax(top, top, x)
#define LOWER(x, f, n, top, sum) fsub(x, x, top); fmul(x, x, 24); fmax(x, x, 23)
#define TALLY(x, f, n, top, sum) fadd(sum, sum, x)
#define INVERT(x, f, n, top, sum) fdiv(sum, 25, sum)
#define SHARE(x, f, n, top, sum) fmul(x, x, sum)

// func softmaxVector(data *float32, rows int, sharpness float32, k *series)
TEXT ·softmaxVector(SB), NOSPLIT, $0-32
	MOVD  data+0(FP), R0
	MOVD  rows+8(FP), R1
	MOVD  $(4*const_Panel), R2
	MOVD  k+24(FP), R3
	POWER
	FMOVS sharpness+16(FP), F24
	VDUP  V24.S[0], V24.S4
	ones(25)
	MOVD  $2, R6

half:
	GET(R0)
	HALF(START)
	DOWN

highest:
	GET(R4)
	HALF(TOP)
	NEXT(highest)
	DOWN

raise:
	GET(R4)
	HALF(LOWER)
	HALF(EXP2)
	HALF(TALLY)
	PUT(R4)
	NEXT(raise)
	HALF(INVERT)
	DOWN

share:
	GET(R4)
	HALF(SHARE)
	PUT(R4)
	NEXT(share)
	ADD  $HALFBYTES, R0
	SUBS $1, R6
	BNE  half
	RET

#define CLEAR(x, f, n, mean, s) zero(mean); zero(s)
#define SUM(x, f, n, mean, s) fadd(mean, mean, x)
#define MEAN(x, f, n, mean, s) fmul(mean, mean, 16)
#define SQUARE(x, f, n, mean, s) fsub(x, x, mean); fmla(s, x, x)
#define SPREAD(x, f, n, mean, s) HORNER(f, s, 16, 17); fsqrt(f, f); fdiv(s, 18, f)
#define AFFINE(x, f, n, mean, s) fsub(f, x, mean); fmul(f, f, s); HORNER(x, f, 19, 20)

// func normalizeVector(c *columns)
TEXT ·normalizeVector(SB), NOSPLIT, $0-8
	MOVD  c+0(FP), R3
	MOVD  columns_in(R3), R0
	MOVD  (columns_gain+8)(R3), R1
	MOVD  columns_inRow(R3), R2
	LSL   $2, R2
	MOVD  columns_out(R3), R7
	MOVD  columns_outRow(R3), R8
	FMOVS columns_share(R3), F16
	VDUP  V16.S[0], V16.S4
	FMOVS columns_epsilon(R3), F17
	VDUP  V17.S[0], V17.S4
	ones(18)
	MOVD  $2, R6

half:
	HALF(CLEAR)
	DOWN

total:
	GET(R4)
	HALF(SUM)
	NEXT(total)
	HALF(MEAN)
	DOWN

square:
	GET(R4)
	HALF(SQUARE)
	NEXT(square)
	HALF(SPREAD)
	MOVD R7, R9
	MOVD columns_gain(R3), R10
	MOVD columns_bias(R3), R11
	DOWN

affine:
	GET(R4)
	VLD1R.P 4(R10), [V19.S4]
	VLD1R.P 4(R11), [V20.S4]
	HALF(AFFINE)
	PUT(R9)
	ADD     R8<<2, R9
	NEXT(affine)
	ADD     $HALFBYTES, R0
	ADD     $HALFBYTES, R7
	SUBS    $1, R6
	BNE     half
	RET
