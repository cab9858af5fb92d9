//go:build !purego

#include "textflag.h"
#include "macros_amd64.h"

// Each loop here takes 8 entries at a time, with AX as their offset in bytes.

#define LOOP(label) \
	ADDQ $64, AX; \
	SUBQ $8, CX;  \
	JG   label

#define BACK(label) \
	SUBQ $64, AX; \
	JGE  label

#define DOT(row, left, right) \
	VFMADD231PD (row)(AX*1), Y8, left; \
	VFMADD231PD 32(row)(AX*1), Y9, right

// GATHER adds up four sums whose halves are in Y0 to Y3 and Y4 to Y7.
#define GATHER(offset) \
	VADDPD     Y4, Y0, Y0;        \
	VADDPD     Y5, Y1, Y1;        \
	VADDPD     Y6, Y2, Y2;        \
	VADDPD     Y7, Y3, Y3;        \
	VHADDPD    Y1, Y0, Y0;        \
	VHADDPD    Y3, Y2, Y2;        \
	VPERM2F128 $0x20, Y2, Y0, Y1; \
	VPERM2F128 $0x31, Y2, Y0, Y3; \
	VADDPD     Y3, Y1, Y0;        \
	VMOVUPD    Y0, offset(DI)

// func dotFourAVX(sums *[4]float64, x []float64, rows *Four)
TEXT ·dotFourAVX(SB), NOSPLIT, $0-40
	MOVQ sums+0(FP), DI
	MOVQ x_base+8(FP), SI
	MOVQ x_len+16(FP), CX
	MOVQ rows+32(FP), BX
	ROWS(BX)
	XORQ AX, AX
	VZEROALL
	WIDE(wide)

next:
	VMOVUPD (SI)(AX*1), Y8
	VMOVUPD 32(SI)(AX*1), Y9
	DOT(R8, Y0, Y4)
	DOT(R9, Y1, Y5)
	DOT(R10, Y2, Y6)
	DOT(R11, Y3, Y7)
	LOOP(next)

gather:
	GATHER(0)
	VZEROUPPER
	RET

wide:
	VMOVUPD       (SI)(AX*1), Z8
	VFMADD231PD   (R8)(AX*1), Z8, Z0
	VFMADD231PD   (R9)(AX*1), Z8, Z1
	VFMADD231PD   (R10)(AX*1), Z8, Z2
	VFMADD231PD   (R11)(AX*1), Z8, Z3
	LOOP(wide)
	VEXTRACTF64X4 $1, Z0, Y4
	VEXTRACTF64X4 $1, Z1, Y5
	VEXTRACTF64X4 $1, Z2, Y6
	VEXTRACTF64X4 $1, Z3, Y7
	JMP           gather

#define ADD(row, weight) \
	VFMADD231PD (row)(AX*1), weight, Y4; \
	VFMADD231PD 32(row)(AX*1), weight, Y5

// func addFourAVX(dst []float64, weights *[4]float64, rows *Four)
TEXT ·addFourAVX(SB), NOSPLIT, $0-40
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         weights+24(FP), SI
	MOVQ         rows+32(FP), BX
	ROWS(BX)
	LEAQ         -64(CX*8), AX
	WIDE(spread)
	VBROADCASTSD (SI), Y0
	VBROADCASTSD 8(SI), Y1
	VBROADCASTSD 16(SI), Y2
	VBROADCASTSD 24(SI), Y3

next:
	VMOVUPD (DI)(AX*1), Y4
	VMOVUPD 32(DI)(AX*1), Y5
	ADD(R8, Y0)
	ADD(R9, Y1)
	ADD(R10, Y2)
	ADD(R11, Y3)
	VMOVUPD Y4, (DI)(AX*1)
	VMOVUPD Y5, 32(DI)(AX*1)
	BACK(next)
	VZEROUPPER
	RET

spread:
	VBROADCASTSD (SI), Z0
	VBROADCASTSD 8(SI), Z1
	VBROADCASTSD 16(SI), Z2
	VBROADCASTSD 24(SI), Z3

wide:
	VMOVUPD     (DI)(AX*1), Z4
	VFMADD231PD (R8)(AX*1), Z0, Z4
	VFMADD231PD (R9)(AX*1), Z1, Z4
	VFMADD231PD (R10)(AX*1), Z2, Z4
	VFMADD231PD (R11)(AX*1), Z3, Z4
	VMOVUPD     Z4, (DI)(AX*1)
	BACK(wide)
	VZEROUPPER
	RET

// The two kernels on sixteen pairs need AVX-512. They keep a number for each pair in Z16 to Z31.

#define VECTORS(four) \
	MOVQ (four), DX;    \
	MOVQ 24(four), R12; \
	MOVQ 48(four), R13; \
	MOVQ 72(four), SI

#define EACH(do) \
	do(DX, 0, Z16, Z17, Z18, Z19);   \
	do(R12, 32, Z20, Z21, Z22, Z23); \
	do(R13, 64, Z24, Z25, Z26, Z27); \
	do(SI, 96, Z28, Z29, Z30, Z31)

#define LOADROWS \
	VMOVUPD (R8)(AX*1), Z0;  \
	VMOVUPD (R9)(AX*1), Z1;  \
	VMOVUPD (R10)(AX*1), Z2; \
	VMOVUPD (R11)(AX*1), Z3

#define CLEAR(vector, offset, a, b, c, d) \
	VPXORQ a, a, a; \
	VPXORQ b, b, b; \
	VPXORQ c, c, c; \
	VPXORQ d, d, d

#define MULTIPLY(vector, offset, a, b, c, d) \
	VMOVUPD     (vector)(AX*1), Z4; \
	VFMADD231PD Z0, Z4, a;          \
	VFMADD231PD Z1, Z4, b;          \
	VFMADD231PD Z2, Z4, c;          \
	VFMADD231PD Z3, Z4, d

#define HALVE(sum, low, high) \
	VEXTRACTF64X4 $0, sum, low; \
	VEXTRACTF64X4 $1, sum, high

#define FINISH(vector, offset, a, b, c, d) \
	HALVE(a, Y0, Y4); \
	HALVE(b, Y1, Y5); \
	HALVE(c, Y2, Y6); \
	HALVE(d, Y3, Y7); \
	GATHER(offset)

// func dotSixteenAVX(sums *Sixteen, vectors, rows *Four, n int)
TEXT ·dotSixteenAVX(SB), NOSPLIT, $0-32
	MOVQ sums+0(FP), DI
	MOVQ vectors+8(FP), AX
	MOVQ rows+16(FP), BX
	MOVQ n+24(FP), CX
	VECTORS(AX)
	ROWS(BX)
	XORQ AX, AX
	EACH(CLEAR)

next:
	LOADROWS
	EACH(MULTIPLY)
	LOOP(next)
	EACH(FINISH)
	VZEROUPPER
	RET

#define SPREAD(vector, offset, a, b, c, d) \
	VBROADCASTSD offset(DI), a;      \
	VBROADCASTSD (offset+8)(DI), b;  \
	VBROADCASTSD (offset+16)(DI), c; \
	VBROADCASTSD (offset+24)(DI), d

#define ADDROWS(vector, offset, a, b, c, d) \
	VMOVUPD     (vector)(AX*1), Z4; \
	VFMADD231PD Z0, a, Z4;          \
	VFMADD231PD Z1, b, Z4;          \
	VFMADD231PD Z2, c, Z4;          \
	VFMADD231PD Z3, d, Z4;          \
	VMOVUPD     Z4, (vector)(AX*1)

// func addSixteenAVX(weights *Sixteen, vectors, rows *Four, n int)
TEXT ·addSixteenAVX(SB), NOSPLIT, $0-32
	MOVQ weights+0(FP), DI
	MOVQ vectors+8(FP), AX
	MOVQ rows+16(FP), BX
	MOVQ n+24(FP), CX
	VECTORS(AX)
	ROWS(BX)
	LEAQ -64(CX*8), AX
	EACH(SPREAD)

next:
	LOADROWS
	EACH(ADDROWS)
	BACK(next)
	VZEROUPPER
	RET

#define REFLECT(offset, sum) \
	VMOVUPD      offset(DI)(AX*1), Y5;      \
	VFNMADD231PD offset(R8)(AX*1), Y0, Y5;  \
	VFNMADD231PD offset(R9)(AX*1), Y1, Y5;  \
	VMOVUPD      Y5, offset(DI)(AX*1);      \
	VFMADD231PD  offset(R10)(AX*1), Y5, sum; \
	VFMADD213PD  offset(R11)(AX*1), Y2, Y5; \
	VMOVUPD      Y5, offset(R11)(AX*1)

#define MASKED(mask) \
	VMOVUPD.Z    (DI)(AX*1), mask, Z5;      \
	VFNMADD231PD (R8)(AX*1), Z0, mask, Z5;  \
	VFNMADD231PD (R9)(AX*1), Z1, mask, Z5;  \
	VMOVUPD      Z5, mask, (DI)(AX*1);      \
	VFMADD231PD  (R10)(AX*1), Z5, mask, Z3; \
	VFMADD213PD  (R11)(AX*1), Z2, mask, Z5; \
	VMOVUPD      Z5, mask, (R11)(AX*1)

// func reflectRowAVX(row, u, w, next, image []float64, scales *[3]float64, ahead int) float64
TEXT ·reflectRowAVX(SB), NOSPLIT, $0-144
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         u_base+24(FP), R8
	MOVQ         w_base+48(FP), R9
	MOVQ         next_base+72(FP), R10
	MOVQ         image_base+96(FP), R11
	MOVQ         scales+120(FP), SI
	XORQ         AX, AX
	VBROADCASTSD (SI), Y0
	VBROADCASTSD 8(SI), Y1
	VBROADCASTSD 16(SI), Y2
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	WIDE(spread)

next:
	REFLECT(0, Y3)
	REFLECT(32, Y4)
	LOOP(next)

gather:
	VADDPD       Y4, Y3, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+136(FP)
	RET

	// The wide loop keeps to the row's cache lines, so its first and last are masked. That only rotates the eight
	// sums, and gathering them pairs the same ones whatever the rotation.
spread:
	VBROADCASTSD X0, Z0
	VBROADCASTSD X1, Z1
	VBROADCASTSD X2, Z2
	MOVQ         ahead+128(FP), R12
	LEAQ         (DI)(R12*8), R12
	MOVQ         CX, DX
	MOVQ         DI, CX
	ANDQ         $56, CX
	SUBQ         CX, AX
	SHRQ         $3, CX
	MOVQ         $-1, BX
	SHLQ         CX, BX
	KMOVW        BX, K1
	KNOTW        K1, K2
	MASKED(K1)
	JMP          step

wide:
	PREFETCHT0   (R12)(AX*1)
	VMOVUPD      (DI)(AX*1), Z5
	VFNMADD231PD (R8)(AX*1), Z0, Z5
	VFNMADD231PD (R9)(AX*1), Z1, Z5
	VMOVUPD      Z5, (DI)(AX*1)
	VFMADD231PD  (R10)(AX*1), Z5, Z3
	VFMADD213PD  (R11)(AX*1), Z2, Z5
	VMOVUPD      Z5, (R11)(AX*1)

step:
	ADDQ          $64, AX
	SUBQ          $8, DX
	JG            wide
	MASKED(K2)
	VEXTRACTF64X4 $1, Z3, Y4
	JMP           gather
