//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ONES leaves 1 in each lane of Y15 and −1 in each of Y14.
#define ONES \
	VPCMPEQD  Y14, Y14, Y14 \
	VPSRLD    $31, Y14, Y15 \
	VCVTDQ2PS Y14, Y14      \
	VCVTDQ2PS Y15, Y15

// SPREAD combines the lanes of r by op, into each lane.
#define SPREAD(op, r) \
	VPERM2F128 $1, r, r, Y7 \
	op         Y7, r, r     \
	VPERMILPS  $0x4e, r, Y7 \
	op         Y7, r, r     \
	VPERMILPS  $0xb1, r, Y7 \
	op         Y7, r, r

// func ascendAVX2(s *Simplices)
TEXT ·ascendAVX2(SB), NOSPLIT, $0-8
	MOVQ         s+0(FP), AX
	MOVQ         Simplices_Links(AX), SI
	MOVQ         (Simplices_Links+8)(AX), CX
	MOVQ         Simplices_Flow(AX), DI
	MOVQ         Simplices_X(AX), R8
	MOVQ         Simplices_Price(AX), R9
	MOVQ         Simplices_Width(AX), R10
	VBROADCASTSS Simplices_FlowStride(AX), Y13
	VBROADCASTSS Simplices_Overshoot(AX), Y12
	ONES
	TESTQ        CX, CX
	JZ           done

link:
	MOVL         Link_U(SI), AX
	MOVL         Link_V(SI), BX
	VBROADCASTSS Link_Weight(SI), Y11
	MOVQ         R10, DX

lanes:
	VMOVUPS (DI), Y0
	VMOVUPS (R8)(AX*4), Y1
	VSUBPS  (R8)(BX*4), Y1, Y1
	VMULPS  Y13, Y1, Y1
	VADDPS  Y0, Y1, Y1
	VMINPS  Y15, Y1, Y1
	VMAXPS  Y14, Y1, Y1
	VSUBPS  Y0, Y1, Y1         // the change
	VMULPS  Y12, Y1, Y2
	VADDPS  Y0, Y2, Y2
	VMOVUPS Y2, (DI)
	VADDPS  Y1, Y0, Y0
	VADDPS  Y1, Y0, Y0
	VMULPS  Y11, Y0, Y0
	VADDPS  (R9)(AX*4), Y0, Y1
	VMOVUPS Y1, (R9)(AX*4)
	VMOVUPS (R9)(BX*4), Y2
	VSUBPS  Y0, Y2, Y2
	VMOVUPS Y2, (R9)(BX*4)
	ADDQ    $32, DI
	ADDQ    $8, AX
	ADDQ    $8, BX
	SUBQ    $8, DX
	JNZ     lanes
	ADDQ    $Link__size, SI
	DECQ    CX
	JNZ     link

done:
	VZEROUPPER
	RET

// func descendAVX2(s *Simplices, highest float32)
TEXT ·descendAVX2(SB), NOSPLIT, $0-12
	MOVQ         s+0(FP), AX
	MOVQ         Simplices_Stride(AX), SI
	MOVQ         (Simplices_Stride+8)(AX), CX
	MOVQ         Simplices_Level(AX), DI
	MOVQ         Simplices_X(AX), R8
	MOVQ         Simplices_Price(AX), R9
	MOVQ         Simplices_Cost(AX), R11
	MOVQ         Simplices_Width(AX), R10
	SHLQ         $2, R10
	VBROADCASTSS highest+8(FP), Y13
	VBROADCASTSS Simplices_Overshoot(AX), Y12
	ONES
	VXORPS       Y11, Y11, Y11
	VDIVPS       Y11, Y14, Y10                // −Inf
	TESTQ        CX, CX
	JZ           done

node:
	VBROADCASTSS (SI), Y0
	VMOVAPS      Y10, Y1
	XORQ         DX, DX

target:
	VMULPS  (R9)(DX*1), Y0, Y2
	VMOVUPS (R8)(DX*1), Y3
	VSUBPS  Y2, Y3, Y3
	VMOVUPS Y3, (R9)(DX*1)
	VMAXPS  Y3, Y1, Y1
	ADDQ    $32, DX
	CMPQ    DX, R10
	JNE     target

	SPREAD(VMAXPS, Y1)      // the top
	VBROADCASTSS (DI), Y2
	VSUBPS       Y1, Y2, Y2
	VMINPS       Y13, Y2, Y2
	VMAXPS       Y14, Y2, Y2 // the level
	XORQ         R12, R12    // the last count
	MOVQ         R10, R13    // four times the tries left

newton:
	VXORPS Y3, Y3, Y3 // the sum
	XORQ   BX, BX     // the count
	XORQ   DX, DX

above:
	VMOVUPS   (R9)(DX*1), Y4
	VSUBPS    Y1, Y4, Y4
	VCMPPS    $0x1e, Y2, Y4, Y5
	VANDPS    Y5, Y4, Y4
	VADDPS    Y4, Y3, Y3
	VMOVMSKPS Y5, AX
	POPCNTL   AX, AX
	ADDQ      AX, BX
	ADDQ      $32, DX
	CMPQ      DX, R10
	JNE       above

	CMPQ         BX, R12
	JEQ          found
	MOVQ         BX, R12
	SPREAD(VADDPS, Y3)
	VCVTSI2SSQ   BX, X11, X4
	VSUBSS       X15, X3, X3
	VDIVSS       X4, X3, X3
	VBROADCASTSS X3, Y2
	SUBQ         $4, R13
	JNZ          newton

found:
	VADDSS X1, X2, X3
	VMOVSS X3, (DI)
	XORQ   DX, DX

move:
	VMOVUPS (R9)(DX*1), Y4
	VMOVUPS (R8)(DX*1), Y5
	VSUBPS  Y1, Y4, Y4
	VSUBPS  Y2, Y4, Y4
	VMAXPS  Y11, Y4, Y4
	VSUBPS  Y5, Y4, Y4
	VMULPS  Y12, Y4, Y4
	VADDPS  Y15, Y5, Y5
	VADDPS  Y4, Y5, Y5
	VSUBPS  Y15, Y5, Y5
	VMOVUPS Y5, (R8)(DX*1)
	VMOVUPS (R11)(DX*1), Y4
	VMOVUPS Y4, (R9)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R10
	JNE     move

	ADDQ R10, R8
	ADDQ R10, R9
	ADDQ R10, R11
	ADDQ $4, SI
	ADDQ $4, DI
	DECQ CX
	JNZ  node

done:
	VZEROUPPER
	RET
