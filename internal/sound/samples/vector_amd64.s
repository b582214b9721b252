#include "textflag.h"

// func fromFloat32(dst []float64, raw []byte)
TEXT ·fromFloat32(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ raw_base+24(FP), SI
	SHRQ $2, CX
	JZ   done

four:
	VCVTPS2PD (SI), Y0
	VMOVUPD   Y0, (DI)
	ADDQ      $16, SI
	ADDQ      $32, DI
	DECQ      CX
	JNZ       four
	VZEROUPPER

done:
	RET

#define BROADCAST(bits, x, y) \
	MOVQ         $bits, AX; \
	VMOVQ        AX, x; \
	VBROADCASTSD x, y

// func fromPCM16(dst []float64, raw []byte)
TEXT ·fromPCM16(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ raw_base+24(FP), SI
	SHRQ $2, CX
	JZ   done
	BROADCAST(0x3f00000000000000, X1, Y1) // 2 to the power of −15

four:
	VPMOVSXWD (SI), X0
	VCVTDQ2PD X0, Y0
	VMULPD    Y1, Y0, Y0
	VMOVUPD   Y0, (DI)
	ADDQ      $8, SI
	ADDQ      $32, DI
	DECQ      CX
	JNZ       four
	VZEROUPPER

done:
	RET

// This shuffle puts four packed samples at the tops of four 32-bit words. ff gives a zero byte.
DATA  spread24<>+0(SB)/8, $0x050403ff020100ff
DATA  spread24<>+8(SB)/8, $0x0b0a09ff080706ff
GLOBL spread24<>(SB), RODATA|NOPTR, $16

// func fromPCM24(dst []float64, raw []byte)
TEXT ·fromPCM24(SB), NOSPLIT, $0-48
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    raw_base+24(FP), SI
	SHRQ    $2, CX
	JZ      done
	VMOVDQU spread24<>(SB), X2
	BROADCAST(0x3e00000000000000, X1, Y1) // 2 to the power of −31

four:
	VMOVDQU   (SI), X0
	VPSHUFB   X2, X0, X0
	VCVTDQ2PD X0, Y0
	VMULPD    Y1, Y0, Y0
	VMOVUPD   Y0, (DI)
	ADDQ      $12, SI
	ADDQ      $32, DI
	DECQ      CX
	JNZ       four
	VZEROUPPER

done:
	RET

// func toFloat32(raw []byte, src []float64)
TEXT ·toFloat32(SB), NOSPLIT, $0-48
	MOVQ raw_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), CX
	SHRQ $2, CX
	JZ   done

four:
	VCVTPD2PSY (SI), X0
	VMOVUPS    X0, (DI)
	ADDQ       $32, SI
	ADDQ       $16, DI
	DECQ       CX
	JNZ        four
	VZEROUPPER

done:
	RET

// FOLD leaves in x's first element the least or the greatest of y's four.
#define FOLD(op, x, y) \
	VEXTRACTF128 $1, y, X4; \
	op           X4, x, x; \
	VPERMILPD    $1, x, X4; \
	op           X4, x, x

// func span(src []float64) (low, high float64, hasNaN bool)
TEXT ·span(SB), NOSPLIT, $0-41
	MOVQ   src_base+0(FP), SI
	MOVQ   src_len+8(FP), CX
	MOVQ   $0, low+24(FP)
	MOVQ   $0, high+32(FP)
	MOVB   $0, hasNaN+40(FP)
	SHRQ   $3, CX
	JZ     done
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2

eight:
	VMOVUPD (SI), Y3
	VMOVUPD 32(SI), Y4
	VMINPD  Y3, Y4, Y5
	VMINPD  Y5, Y0, Y0
	VMAXPD  Y3, Y4, Y5
	VMAXPD  Y5, Y1, Y1
	VCMPPD  $3, Y3, Y4, Y5 // unordered: either is NaN
	VORPD   Y5, Y2, Y2
	ADDQ    $64, SI
	DECQ    CX
	JNZ     eight

	FOLD(VMINPD, X0, Y0)
	FOLD(VMAXPD, X1, Y1)
	VMOVSD    X0, low+24(FP)
	VMOVSD    X1, high+32(FP)
	VMOVMSKPD Y2, AX
	TESTL     AX, AX
	SETNE     hasNaN+40(FP)
	VZEROUPPER

done:
	RET
