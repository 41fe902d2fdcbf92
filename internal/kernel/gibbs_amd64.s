//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define CONSTANT(bits, x, y) \
	MOVL         $bits, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, y

// func fieldsAVX2(m *Mesh, rows *float32, nodes []int32, lastMask *int32)
TEXT ·fieldsAVX2(SB), NOSPLIT, $8-48
	MOVQ     m+0(FP), R15
	MOVQ     rows+8(FP), DI
	MOVQ     nodes_base+16(FP), SI
	MOVQ     nodes_len+24(FP), AX
	LEAQ     (SI)(AX*4), AX
	MOVQ     AX, end-8(SP)
	MOVQ     lastMask+40(FP), AX
	VMOVDQU  (AX), Y15
	MOVQ     Mesh_K(R15), R8
	SHLQ     $2, R8                 // bytes in a row of P
	MOVQ     Mesh_Neighbor(R15), R9
	MOVQ     Mesh_Weight(R15), R10

node:
	MOVLQSX  (SI), R11
	MOVQ     Mesh_Start(R15), AX
	MOVLQSX  (AX)(R11*4), R12       // first edge
	MOVLQSX  4(AX)(R11*4), DX       // end of the edges
	IMULQ    R8, R11
	ADDQ     Mesh_Pull(R15), R11
	MOVQ     Mesh_P(R15), R13
	MOVQ     R8, BX                 // bytes of the row still to do
	VPCMPEQD Y14, Y14, Y14

group:
	CMPQ     BX, $32
	JGT      load
	VMOVDQA  Y15, Y14

load:
	VMASKMOVPS (R11), Y14, Y0
	MOVQ       R12, CX
	CMPQ       CX, DX
	JGE        store

edge:
	MOVLQSX      (R9)(CX*4), AX
	IMULQ        R8, AX
	VBROADCASTSS (R10)(CX*4), Y1
	VMASKMOVPS   (R13)(AX*1), Y14, Y2
	VMULPS       Y1, Y2, Y2
	VADDPS       Y2, Y0, Y0
	INCQ         CX
	CMPQ         CX, DX
	JLT          edge

store:
	VMOVUPS Y0, (DI)
	ADDQ    $32, DI
	ADDQ    $32, R11
	ADDQ    $32, R13
	SUBQ    $32, BX
	JGT     group
	ADDQ    $4, SI
	CMPQ    SI, end-8(SP)
	JB      node
	VZEROUPPER
	RET

// ACROSS combines all lanes of Y0 by op, and leaves the result in each.
#define ACROSS(op) \
	VPERM2F128 $1, Y0, Y0, Y1 \
	op         Y1, Y0, Y0     \
	VPERMILPS  $0x4e, Y0, Y1  \
	op         Y1, Y0, Y0     \
	VPERMILPS  $0xb1, Y0, Y1  \
	op         Y1, Y0, Y0

#define HORNER(offset) \
	VBROADCASTSS offset(R10), Y6 \
	VMULPS       Y1, Y4, Y4      \
	VADDPS       Y6, Y4, Y4

// func softmaxAVX2(rows *float32, scale []float32, width int, lastMask *int32, series *[6]float32)
TEXT ·softmaxAVX2(SB), NOSPLIT, $0-56
	MOVQ    rows+0(FP), DI
	MOVQ    scale_base+8(FP), SI
	MOVQ    scale_len+16(FP), DX
	MOVQ    width+32(FP), R8
	SHLQ    $2, R8
	MOVQ    lastMask+40(FP), AX
	VMOVDQU (AX), Y15
	MOVQ    series+48(FP), R10
	CONSTANT(0xc1a00000, X14, Y14) // expFloor
	CONSTANT(0x3fb8aa3b, X13, Y13) // log₂e
	CONSTANT(0x4b400000, X12, Y12) // rounder

row:
	VXORPS Y0, Y0, Y0
	XORQ   CX, CX

largest:
	VMAXPS (DI)(CX*1), Y0, Y0
	ADDQ   $32, CX
	CMPQ   CX, R8
	JLT    largest
	ACROSS(VMAXPS)
	VMOVAPS      Y0, Y8
	VBROADCASTSS (SI), Y9
	VXORPS       Y0, Y0, Y0
	XORQ         CX, CX

exponent:
	VMOVUPS      (DI)(CX*1), Y1
	VSUBPS       Y8, Y1, Y1
	VMULPS       Y9, Y1, Y1
	VCMPPS       $0x1e, Y14, Y1, Y5 // above the floor
	VMAXPS       Y14, Y1, Y1
	VMULPS       Y13, Y1, Y1
	VADDPS       Y12, Y1, Y2
	VSUBPS       Y12, Y2, Y3
	VSUBPS       Y3, Y1, Y1
	VBROADCASTSS (R10), Y4
	HORNER(4)
	HORNER(8)
	HORNER(12)
	HORNER(16)
	HORNER(20)
	VPSLLD       $23, Y2, Y2
	VPADDD       Y2, Y4, Y4
	VANDPS       Y5, Y4, Y4
	ADDQ         $32, CX
	CMPQ         CX, R8
	JLT          keep
	VANDPS       Y15, Y4, Y4

keep:
	VMOVUPS Y4, -32(DI)(CX*1)
	VADDPS  Y4, Y0, Y0
	JLT     exponent
	ACROSS(VADDPS)
	XORQ    CX, CX

divide:
	VMOVUPS (DI)(CX*1), Y1
	VDIVPS  Y0, Y1, Y1
	VMOVUPS Y1, (DI)(CX*1)
	ADDQ    $32, CX
	CMPQ    CX, R8
	JLT     divide
	ADDQ    R8, DI
	ADDQ    $4, SI
	DECQ    DX
	JNZ     row
	VZEROUPPER
	RET
