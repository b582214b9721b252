#include "go_asm.h"
#include "textflag.h"

// func addDelayVector(total, x, y *float64, n int, re, im, height float64)
TEXT ·addDelayVector(SB), NOSPLIT, $0-56
	MOVQ         total+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         y+16(FP), DX
	MOVQ         n+24(FP), CX
	VBROADCASTSD re+32(FP), Y0
	VBROADCASTSD im+40(FP), Y1
	VBROADCASTSD height+48(FP), Y2
	XORQ         AX, AX

points:
	VSUBPD      (SI)(AX*8), Y0, Y3
	VMULPD      Y3, Y3, Y3
	VSUBPD      (DX)(AX*8), Y1, Y4
	VADDPD      (DX)(AX*8), Y1, Y5
	VFMADD213PD Y3, Y4, Y4         // near
	VFMADD213PD Y3, Y5, Y5         // far
	VADDPD      Y4, Y5, Y3
	VMULPD      Y4, Y5, Y4
	VDIVPD      Y4, Y3, Y3
	VFMADD213PD (DI)(AX*8), Y2, Y3
	VMOVUPD     Y3, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         points
	VZEROUPPER
	RET

// ROW adds the products of one row with both vectors.
#define ROW(row, first, second) \
	VMOVUPD     (row)(AX*8), Y10; \
	VFMADD231PD Y10, Y8, first; \
	VFMADD231PD Y10, Y9, second

// GATHER makes each row's four partial sums one lane of the result.
#define GATHER(a, b, c, d, to) \
	VHADDPD    b, a, a; \
	VHADDPD    d, c, c; \
	VPERM2F128 $0x20, c, a, b; \
	VPERM2F128 $0x31, c, a, d; \
	VADDPD     b, d, a; \
	VMOVUPD    a, (to)

// func eightDots(uSums, vSums, u, v, rows *float64, n int)
TEXT ·eightDots(SB), NOSPLIT, $0-48
	MOVQ   u+16(FP), SI
	MOVQ   v+24(FP), DI
	MOVQ   rows+32(FP), R8
	MOVQ   n+40(FP), CX
	LEAQ   (R8)(CX*8), R9
	LEAQ   (R9)(CX*8), R10
	LEAQ   (R10)(CX*8), R11
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	XORQ   AX, AX

points:
	VMOVUPD (SI)(AX*8), Y8
	VMOVUPD (DI)(AX*8), Y9
	ROW(R8, Y0, Y4)
	ROW(R9, Y1, Y5)
	ROW(R10, Y2, Y6)
	ROW(R11, Y3, Y7)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     points

	MOVQ uSums+0(FP), SI
	MOVQ vSums+8(FP), DI
	GATHER(Y0, Y1, Y2, Y3, SI)
	GATHER(Y4, Y5, Y6, Y7, DI)
	VZEROUPPER
	RET

DATA one<>(SB)/8, $1.0
GLOBL one<>(SB), RODATA, $8

DATA minusHalf<>(SB)/8, $-0.5
GLOBL minusHalf<>(SB), RODATA, $8

// TERMS adds F² − 1 to Y7 + jY8, and F·(F² − 1) to Y9 + jY10, at the points whose y is in Y11.
#define TERMS \
	VSUBPD       (SI)(AX*8), Y0, Y12; \
	VSUBPD       Y11, Y1, Y13; \
	VMULPD       Y12, Y12, Y12; \
	VFMADD231PD  Y13, Y13, Y12; \
	VDIVPD       Y12, Y3, Y12; \
	VMULPD       (SI)(AX*8), Y1, Y13; \
	VFNMADD231PD Y11, Y0, Y13; \
	VADDPD       Y13, Y13, Y13; \
	VMULPD       Y12, Y13, Y13; \
	VMULPD       Y12, Y2, Y12; \
	VMOVAPD      Y12, Y14; \
	VFMSUB213PD  Y3, Y12, Y14; \
	VFNMADD231PD Y13, Y13, Y14; \
	VMULPD       Y12, Y13, Y11; \
	VADDPD       Y11, Y11, Y11; \
	VADDPD       Y14, Y7, Y7; \
	VADDPD       Y11, Y8, Y8; \
	VFMADD231PD  Y12, Y14, Y9; \
	VFNMADD231PD Y13, Y11, Y9; \
	VFMADD231PD  Y12, Y11, Y10; \
	VFMADD231PD  Y13, Y14, Y10

// func slopesVector(t *poleTerms, x, y, root, signed, byWidth, byAngle *float64, n int)
TEXT ·slopesVector(SB), NOSPLIT, $0-64
	MOVQ         t+0(FP), BX
	MOVQ         x+8(FP), SI
	MOVQ         y+16(FP), DX
	MOVQ         root+24(FP), R8
	MOVQ         signed+32(FP), R9
	MOVQ         byWidth+40(FP), R10
	MOVQ         byAngle+48(FP), R11
	MOVQ         n+56(FP), CX
	VBROADCASTSD poleTerms_re(BX), Y0
	VBROADCASTSD poleTerms_im(BX), Y1
	VBROADCASTSD poleTerms_height(BX), Y2
	VBROADCASTSD one<>(SB), Y3
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	VXORPD       Y6, Y6, Y6
	XORQ         AX, AX

points:
	VXORPD       Y7, Y7, Y7
	VXORPD       Y8, Y8, Y8
	VXORPD       Y9, Y9, Y9
	VXORPD       Y10, Y10, Y10
	VMOVUPD      (DX)(AX*8), Y11
	TERMS
	VXORPD       Y11, Y11, Y11
	VSUBPD       (DX)(AX*8), Y11, Y11
	TERMS
	VFMADD231PD  (R9)(AX*8), Y7, Y4
	VFMADD231PD  (R9)(AX*8), Y9, Y5
	VFMADD231PD  (R9)(AX*8), Y10, Y6
	VBROADCASTSD poleTerms_widthScale(BX), Y11
	VMULPD       (R8)(AX*8), Y7, Y7
	VMULPD       Y11, Y7, Y7
	VMOVUPD      Y7, (R10)(AX*8)
	VBROADCASTSD minusHalf<>(SB), Y11
	VMULPD       (R8)(AX*8), Y8, Y8
	VMULPD       Y11, Y8, Y8
	VMOVUPD      Y8, (R11)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          points

	VMOVUPD Y4, poleTerms_first(BX)
	VMOVUPD Y5, poleTerms_secondRe(BX)
	VMOVUPD Y6, poleTerms_secondIm(BX)
	VZEROUPPER
	RET
