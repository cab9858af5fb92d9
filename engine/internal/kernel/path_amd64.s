//go:build !purego

#include "textflag.h"
#include "macros_amd64.h"

// These are the two loops of SolvePath, with one of four rows in each lane of a register. AX is the offset in bytes of
// a pair of entries, CX is a row's length in bytes, Y8 is s, and Y9 is the entry that is carried.

#define BEGIN(four) \
	ROWS(four);             \
	SHLQ $1, CX;            \
	LEAQ (SI)(CX*1), DI;    \
	LEAQ (SI)(CX*2), DX;    \
	LEAQ (DI)(CX*2), BX

#define LOAD(a, b, c, d, left, right) \
	VMOVUPD     (a)(AX*1), X6;         \
	VMOVUPD     (b)(AX*1), X7;         \
	VINSERTF128 $1, (c)(AX*1), Y6, Y6; \
	VINSERTF128 $1, (d)(AX*1), Y7, Y7; \
	VUNPCKLPD   Y7, Y6, left;          \
	VUNPCKHPD   Y7, Y6, right

#define STORE(left, right) \
	VUNPCKLPD    right, left, Y6;     \
	VUNPCKHPD    right, left, Y7;     \
	VMOVUPD      X6, (R8)(AX*1);      \
	VMOVUPD      X7, (R9)(AX*1);      \
	VEXTRACTF128 $1, Y6, (R10)(AX*1); \
	VEXTRACTF128 $1, Y7, (R11)(AX*1)

// STRIDE takes a pair's entries in Y0 and Y1, and their inverse pivots in Y2 and Y3. It leaves the results in Y0 and Y9.
#define STRIDE \
	VMULPD Y8, Y2, Y2; \
	VMULPD Y8, Y3, Y3; \
	VMULPD Y0, Y3, Y4; \
	VADDPD Y4, Y1, Y1; \
	VMULPD Y2, Y3, Y3; \
	VMULPD Y9, Y2, Y2; \
	VADDPD Y2, Y0, Y0; \
	VMULPD Y9, Y3, Y3; \
	VADDPD Y3, Y1, Y9

// func sweepForwardAVX(rows *Four, inversePivots []float64, s float64)
TEXT ·sweepForwardAVX(SB), NOSPLIT, $0-40
	MOVQ         rows+0(FP), AX
	MOVQ         inversePivots_base+8(FP), SI
	MOVQ         inversePivots_len+16(FP), CX
	VBROADCASTSD s+32(FP), Y8
	BEGIN(AX)
	ANDQ         $-16, CX
	XORQ         AX, AX
	VXORPD       Y9, Y9, Y9

next:
	LOAD(R8, R9, R10, R11, Y0, Y1)
	LOAD(SI, DI, DX, BX, Y2, Y3)
	VMULPD Y2, Y0, Y0
	VMULPD Y3, Y1, Y1
	STRIDE
	STORE(Y0, Y9)
	ADDQ   $16, AX
	CMPQ   AX, CX
	JL     next
	VZEROUPPER
	RET

// func sweepBackAVX(rows *Four, inversePivots []float64, s float64)
TEXT ·sweepBackAVX(SB), NOSPLIT, $0-40
	MOVQ         rows+0(FP), AX
	MOVQ         inversePivots_base+8(FP), SI
	MOVQ         inversePivots_len+16(FP), CX
	VBROADCASTSD s+32(FP), Y8
	BEGIN(AX)
	LEAQ         -16(CX), AX
	LOAD(R8, R9, R10, R11, Y0, Y9)
	SUBQ         $8, AX

next:
	LOAD(R8, R9, R10, R11, Y1, Y0)
	LOAD(SI, DI, DX, BX, Y3, Y2)
	STRIDE
	STORE(Y9, Y0)
	SUBQ $16, AX
	JGE  next
	VZEROUPPER
	RET
