#include "go_asm.h"
#include "textflag.h"

// Denormals are slow, so the processor takes them for zero while a loop runs.
#define FLUSH_DENORMALS \
	STMXCSR 0(SP); \
	MOVL    0(SP), DX; \
	ORL     $0x8040, DX; \
	MOVL    DX, 4(SP); \
	LDMXCSR 4(SP)

// PAIR is y = a2·(x − y2) + x2 + a1·(x1 − y1). It moves x into its past, and leaves y in x.
#define PAIR(at, x, x1, x2, y1, y2) \
	VSUBPD      y2, x, Y14; \
	VFMADD231PD (at+32)(AX), Y14, x2; \
	VSUBPD      y1, x1, Y14; \
	VFMADD132PD (at)(AX), x2, Y14; \
	VMOVAPD     x1, x2; \
	VMOVAPD     x, x1; \
	VMOVAPD     Y14, x

// func runEight(e *eightPairs, early, late *Frame, n int)
TEXT ·runEight(SB), NOSPLIT, $8-32
	MOVQ e+0(FP), AX
	MOVQ early+8(FP), SI
	MOVQ late+16(FP), DI
	MOVQ n+24(FP), CX
	LEAQ eightPairs_past(AX), BX
	FLUSH_DENORMALS
	VMOVUPD 0(BX), Y0
	VMOVUPD 32(BX), Y1
	VMOVUPD 64(BX), Y2
	VMOVUPD 96(BX), Y3
	VMOVUPD 128(BX), Y4
	VMOVUPD 160(BX), Y5
	VMOVUPD 192(BX), Y6
	VMOVUPD 224(BX), Y7
	VMOVUPD 256(BX), Y8
	VMOVUPD 288(BX), Y9

frame:
	VMOVUPD      (SI), X10
	VINSERTF128  $1, (DI), Y10, Y10
	PAIR(0, Y10, Y0, Y1, Y2, Y3)
	PAIR(64, Y10, Y2, Y3, Y4, Y5)
	PAIR(128, Y10, Y4, Y5, Y6, Y7)
	PAIR(192, Y10, Y6, Y7, Y8, Y9)
	VMOVAPD      Y8, Y9
	VMOVAPD      Y10, Y8
	VMOVUPD      X10, (SI)
	VEXTRACTF128 $1, Y10, (DI)
	ADDQ         $16, SI
	ADDQ         $16, DI
	DECQ         CX
	JNZ          frame

	VMOVUPD Y0, 0(BX)
	VMOVUPD Y1, 32(BX)
	VMOVUPD Y2, 64(BX)
	VMOVUPD Y3, 96(BX)
	VMOVUPD Y4, 128(BX)
	VMOVUPD Y5, 160(BX)
	VMOVUPD Y6, 192(BX)
	VMOVUPD Y7, 224(BX)
	VMOVUPD Y8, 256(BX)
	VMOVUPD Y9, 288(BX)
	LDMXCSR 0(SP)
	VZEROUPPER
	RET

// A vector holds one field of a rotation for both channels of the first pair, and then of the second.
#define INNER 0
#define OUTER rotation__size

#define LOAD(at, x, y) \
	VMOVUPD     (at)(AX), x; \
	VINSERTF128 $1, (at+2*rotation__size)(AX), y, y

#define STORE(at, x, y) \
	VMOVUPD      x, (at)(AX); \
	VEXTRACTF128 $1, y, (at+2*rotation__size)(AX)

// TURN is k, c = k·cos + c·sin, c·cos − k·sin.
#define TURN(k, c, sin, cos) \
	VMULPD      c, sin, Y12; \
	VMULPD      k, sin, Y13; \
	VFMADD213PD Y12, cos, k; \
	VFMSUB213PD Y13, cos, c

// func runTwo(pairs *[4]rotation, late, early *Frame, n int)
TEXT ·runTwo(SB), NOSPLIT, $0-32
	MOVQ pairs+0(FP), AX
	MOVQ late+8(FP), SI
	MOVQ early+16(FP), DI
	MOVQ n+24(FP), CX
	LOAD(INNER+rotation_k, X0, Y0)
	LOAD(INNER+rotation_c, X1, Y1)
	LOAD(INNER+rotation_state, X2, Y2)
	LOAD(INNER+rotation_turnSin, X3, Y3)
	LOAD(INNER+rotation_turnCos, X4, Y4)
	LOAD(OUTER+rotation_k, X5, Y5)
	LOAD(OUTER+rotation_c, X6, Y6)
	LOAD(OUTER+rotation_state, X7, Y7)
	LOAD(OUTER+rotation_turnSin, X8, Y8)
	LOAD(OUTER+rotation_turnCos, X9, Y9)

frame:
	TURN(Y0, Y1, Y3, Y4)
	TURN(Y5, Y6, Y8, Y9)
	VMOVUPD      (SI), X10
	VINSERTF128  $1, (DI), Y10, Y10
	VMULPD       Y6, Y10, Y11
	VFNMADD231PD Y5, Y7, Y11  // what goes inwards: c·x − k·state
	VMULPD       Y5, Y10, Y10
	VFMADD231PD  Y6, Y7, Y10  // the output: k·x + c·state
	VMULPD       Y1, Y2, Y7
	VFMADD231PD  Y0, Y11, Y7  // the outer state
	VMULPD       Y0, Y2, Y2
	VFMSUB231PD  Y1, Y11, Y2  // the inner state
	VMOVUPD      X10, (SI)
	VEXTRACTF128 $1, Y10, (DI)
	ADDQ         $16, SI
	ADDQ         $16, DI
	DECQ         CX
	JNZ          frame

	STORE(INNER+rotation_k, X0, Y0)
	STORE(INNER+rotation_c, X1, Y1)
	STORE(INNER+rotation_state, X2, Y2)
	STORE(OUTER+rotation_k, X5, Y5)
	STORE(OUTER+rotation_c, X6, Y6)
	STORE(OUTER+rotation_state, X7, Y7)
	VZEROUPPER
	RET

// func runOne(coefficients *[5]float64, past *[4]Frame, block *Frame, n int)
TEXT ·runOne(SB), NOSPLIT, $0-32
	MOVQ     coefficients+0(FP), AX
	MOVQ     past+8(FP), BX
	MOVQ     block+16(FP), SI
	MOVQ     n+24(FP), CX
	VMOVDDUP 0(AX), X4
	VMOVDDUP 8(AX), X5
	VMOVDDUP 16(AX), X6
	VMOVDDUP 24(AX), X7
	VMOVDDUP 32(AX), X8
	VMOVUPD  0(BX), X0
	VMOVUPD  16(BX), X1
	VMOVUPD  32(BX), X2
	VMOVUPD  48(BX), X3

frame:
	VMULPD       X6, X1, X9
	VFMADD231PD  X5, X0, X9
	VMOVAPD      X0, X1
	VMOVUPD      (SI), X0
	VFMADD231PD  X4, X0, X9
	VFNMADD231PD X8, X3, X9
	VFNMADD231PD X7, X2, X9
	VMOVAPD      X2, X3
	VMOVAPD      X9, X2
	VMOVUPD      X9, (SI)
	ADDQ         $16, SI
	DECQ         CX
	JNZ          frame

	VMOVUPD X0, 0(BX)
	VMOVUPD X1, 16(BX)
	VMOVUPD X2, 32(BX)
	VMOVUPD X3, 48(BX)
	RET

// TURNED loads a rotation's k and c, one step on, and stores them.
#define TURNED(at, k, c) \
	VMOVUPD     (at+rotation_k)(AX), k; \
	VMOVUPD     (at+rotation_c)(AX), c; \
	VMOVUPD     (at+rotation_turnSin)(AX), X3; \
	VMOVUPD     (at+rotation_turnCos)(AX), X4; \
	VMULPD      c, X3, X12; \
	VMULPD      k, X3, X13; \
	VFMADD213PD X12, X4, k; \
	VFMSUB213PD X13, X4, c; \
	VMOVUPD     k, (at+rotation_k)(AX); \
	VMOVUPD     c, (at+rotation_c)(AX)

// func runFrame(pairs *rotation, n int, frame *Frame)
TEXT ·runFrame(SB), NOSPLIT, $0-24
	MOVQ    pairs+0(FP), AX
	MOVQ    n+8(FP), CX
	MOVQ    frame+16(FP), SI
	VMOVUPD (SI), X10

pair:
	TURNED(INNER, X0, X1)
	TURNED(OUTER, X5, X6)
	VMOVUPD     (INNER+rotation_state)(AX), X2
	VMOVUPD     (OUTER+rotation_state)(AX), X7
	VMULPD      X5, X7, X11
	VFMSUB231PD X6, X10, X11 // what goes inwards
	VMULPD      X6, X7, X7
	VFMADD213PD X7, X5, X10  // the output, which the next pair waits for
	VMULPD      X1, X2, X7
	VFMADD231PD X0, X11, X7
	VMULPD      X0, X2, X2
	VFMSUB231PD X1, X11, X2
	VMOVUPD     X2, (INNER+rotation_state)(AX)
	VMOVUPD     X7, (OUTER+rotation_state)(AX)
	ADDQ        $(2*rotation__size), AX
	DECQ        CX
	JNZ         pair

	VMOVUPD X10, (SI)
	RET
