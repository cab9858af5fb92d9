//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_amd64.h"

// These round exactly as the portable loops of entrywise.go do on this processor.
// Each takes 4 entries at a time, or 8 if wide, with AX as their offset in bytes.

#define BEGIN \
	MOVQ         Vectors_Dst(BX), DI;   \
	MOVQ         Vectors_X(BX), SI;     \
	MOVQ         Vectors_Y(BX), R8;     \
	MOVQ         Vectors_Z(BX), R9;     \
	MOVQ         Vectors_W(BX), R10;    \
	VBROADCASTSD Vectors_A(BX), Y12;    \
	VBROADCASTSD Vectors_B(BX), Y13;    \
	VPCMPEQD     Y14, Y14, Y14;         \
	VPSRLQ       $1, Y14, Y14;          \
	XORQ         AX, AX

#define END(label) \
	ADDQ $32, AX; \
	SUBQ $4, CX;  \
	JG   label;   \
	VZEROUPPER;   \
	RET

#define ENDWIDE(label) \
	ADDQ $32, AX; \
	SUBQ $4, CX;  \
	END(label)

#define DST (DI)(AX*1)
#define IN_X (SI)(AX*1)
#define IN_Y (R8)(AX*1)
#define IN_Z (R9)(AX*1)
#define IN_W (R10)(AX*1)
#define SCALAR_A Y12
#define SCALAR_B Y13
#define UNSIGN Y14

// func combineAVX(dst *float64, a float64, x *float64, b float64, y *float64, n int)
TEXT ·combineAVX(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	VBROADCASTSD a+8(FP), SCALAR_A
	MOVQ         x+16(FP), SI
	VBROADCASTSD b+24(FP), SCALAR_B
	MOVQ         y+32(FP), R8
	MOVQ         n+40(FP), CX
	XORQ         AX, AX
	WIDE(spread)

next:
	VMULPD    IN_X, SCALAR_A, Y0
	VMULPD    IN_Y, SCALAR_B, Y1
	VADDPD    Y1, Y0, Y0
	VMOVUPD   Y0, DST
	END(next)

spread:
	VBROADCASTSD X12, Z12
	VBROADCASTSD X13, Z13

wide:
	VMULPD    IN_X, Z12, Z0
	VMULPD    IN_Y, Z13, Z1
	VADDPD    Z1, Z0, Z0
	VMOVUPD   Z0, DST
	ENDWIDE(wide)

// func clampAVX(v *Vectors, n int)
TEXT ·clampAVX(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), BX
	MOVQ n+8(FP), CX
	BEGIN

next:
	VMAXPD    IN_X, SCALAR_A, Y0
	VMINPD    Y0, SCALAR_B, Y0
	VMOVUPD   Y0, DST
	END(next)

// func clipAVX(v *Vectors, n int)
TEXT ·clipAVX(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), BX
	MOVQ n+8(FP), CX
	BEGIN

next:
	VMOVUPD   IN_Y, Y1
	VMOVUPD   IN_Z, Y2
	VMAXPD    IN_X, Y1, Y0
	VMINPD    Y0, Y2, Y0
	VMOVUPD   Y0, DST
	END(next)

// func hardAVX(v *Vectors, n int)
TEXT ·hardAVX(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), BX
	MOVQ n+8(FP), CX
	BEGIN

next:
	VMOVUPD   IN_X, Y0
	VANDPD    Y0, UNSIGN, Y1
	VCMPPD    $2, SCALAR_A, Y1, Y1
	VANDNPD   Y0, Y1, Y0
	VMOVUPD   Y0, DST
	END(next)

#define SHRINK(a, zero, sum, kept, bound) \
	VMOVUPD IN_X, sum;         \
	VADDPD  IN_Y, sum, sum;    \
	VMOVUPD IN_Z, bound;       \
	VSUBPD  bound, zero, kept; \
	VMAXPD  sum, kept, kept;   \
	VMINPD  kept, bound, kept; \
	VSUBPD  kept, sum, sum;    \
	VADDPD  IN_W, a, kept;     \
	VDIVPD  kept, sum, sum;    \
	VMOVUPD sum, DST

// func shrinkAVX(v *Vectors, n int)
TEXT ·shrinkAVX(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), BX
	MOVQ n+8(FP), CX
	BEGIN
	VXORPD Y11, Y11, Y11
	WIDE(spread)

next:
	SHRINK(SCALAR_A, Y11, Y0, Y1, Y2)
	END(next)

spread:
	VBROADCASTSD X12, Z12

wide:
	SHRINK(Z12, Z11, Z0, Z1, Z2)
	ENDWIDE(wide)

#define SHRINKPAIRS(a, x, y, length, scale) \
	VMOVUPD IN_X, x;               \
	VMOVUPD IN_Y, y;               \
	VMULPD  x, x, length;          \
	VMULPD  y, y, scale;           \
	VADDPD  scale, length, length; \
	VSQRTPD length, length;        \
	VMAXPD  length, a, length;     \
	VSUBPD  a, length, scale;      \
	VDIVPD  length, scale, scale;  \
	VMULPD  scale, x, x;           \
	VMULPD  scale, y, y;           \
	VMOVUPD x, DST;                \
	VMOVUPD y, IN_Z

// func shrinkPairsAVX(v *Vectors, n int)
TEXT ·shrinkPairsAVX(SB), NOSPLIT, $0-16
	MOVQ v+0(FP), BX
	MOVQ n+8(FP), CX
	BEGIN
	WIDE(spread)

next:
	SHRINKPAIRS(SCALAR_A, Y0, Y1, Y2, Y3)
	END(next)

spread:
	VBROADCASTSD X12, Z12

wide:
	SHRINKPAIRS(Z12, Z0, Z1, Z2, Z3)
	ENDWIDE(wide)

// func markAVX(marks *byte, x []float64) int
TEXT ·markAVX(SB), NOSPLIT, $0-40
	MOVQ   marks+0(FP), DI
	MOVQ   x_base+8(FP), SI
	MOVQ   x_len+16(FP), CX
	MOVQ   $0x0101010101010101, R8
	XORQ   DX, DX
	VXORPD Y0, Y0, Y0

next:
	VCMPPD    $4, (SI), Y0, Y1
	VCMPPD    $4, 32(SI), Y0, Y2
	VMOVMSKPD Y1, AX
	VMOVMSKPD Y2, BX
	SHLQ      $4, BX
	ORQ       BX, AX
	POPCNTQ   AX, BX
	ADDQ      BX, DX
	PDEPQ     R8, AX, AX
	ADDQ      R8, AX
	MOVQ      AX, (DI)
	ADDQ      $64, SI
	ADDQ      $8, DI
	SUBQ      $8, CX
	JG        next
	VZEROUPPER
	MOVQ      DX, ret+32(FP)
	RET
