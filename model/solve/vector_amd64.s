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

// func addFourDots(sums, v, rows *float64, n int)
TEXT ·addFourDots(SB), NOSPLIT, $0-32
	MOVQ   sums+0(FP), DI
	MOVQ   v+8(FP), SI
	MOVQ   rows+16(FP), R8
	MOVQ   n+24(FP), CX
	LEAQ   (R8)(CX*8), R9
	LEAQ   (R9)(CX*8), R10
	LEAQ   (R10)(CX*8), R11
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   AX, AX

points:
	VMOVUPD     (SI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y4, Y0
	VFMADD231PD (R9)(AX*8), Y4, Y1
	VFMADD231PD (R10)(AX*8), Y4, Y2
	VFMADD231PD (R11)(AX*8), Y4, Y3
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         points

	// Each row's four partial sums become one lane.
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x20, Y2, Y0, Y1
	VPERM2F128 $0x31, Y2, Y0, Y3
	VADDPD     Y1, Y3, Y0
	VADDPD     (DI), Y0, Y0
	VMOVUPD    Y0, (DI)
	VZEROUPPER
	RET
