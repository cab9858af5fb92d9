//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_amd64.h"

// Both kernels take the pairs in turn, with DI at u and SI at v, and AX as the offset in bytes of some entries.

#define PAIR \
	MOVQ  Pair_U(BX), DI; \
	MOVQ  Pair_V(BX), SI; \
	IMULQ DX, DI;         \
	IMULQ DX, SI;         \
	LEAQ  (R8)(DI*8), DI; \
	LEAQ  (R8)(SI*8), SI; \
	XORQ  AX, AX

#define ALONG(bytes, label) \
	ADDQ $bytes, AX; \
	CMPQ AX, CX;     \
	JL   label

#define NEXTPAIR(label) \
	ADDQ $Pair__size, BX; \
	DECQ R9;              \
	JG   label;           \
	VZEROUPPER;           \
	RET

#define MIX(a, b, u, av, sum) \
	VMOVUPD (DI)(AX*1), u;     \
	VMULPD  (SI)(AX*1), a, av; \
	VADDPD  av, u, sum;        \
	VSUBPD  av, u, u;          \
	VMULPD  u, b, u;           \
	VMOVUPD sum, (DI)(AX*1);   \
	VMOVUPD u, (SI)(AX*1)

// func mixPairsAVX(values *float64, stride, cols int, pairs []Pair)
TEXT ·mixPairsAVX(SB), NOSPLIT, $0-48
	MOVQ values+0(FP), R8
	MOVQ stride+8(FP), DX
	MOVQ cols+16(FP), CX
	MOVQ pairs_base+24(FP), BX
	MOVQ pairs_len+32(FP), R9
	SHLQ $3, CX
	WIDE(widePair)

pair:
	PAIR
	VBROADCASTSD Pair_A(BX), Y3
	VBROADCASTSD Pair_B(BX), Y4

next:
	MIX(Y3, Y4, Y0, Y1, Y2)
	ALONG(32, next)
	NEXTPAIR(pair)

widePair:
	PAIR
	VBROADCASTSD Pair_A(BX), Z3
	VBROADCASTSD Pair_B(BX), Z4

wide:
	MIX(Z3, Z4, Z0, Z1, Z2)
	ALONG(64, wide)
	NEXTPAIR(widePair)

// func addPairsAVX(values *float64, stride, cols int, pairs []Pair)
TEXT ·addPairsAVX(SB), NOSPLIT, $0-48
	MOVQ values+0(FP), R8
	MOVQ stride+8(FP), DX
	MOVQ cols+16(FP), CX
	MOVQ pairs_base+24(FP), BX
	MOVQ pairs_len+32(FP), R9
	SHLQ $3, CX

pair:
	PAIR

next:
	VMOVUPD (DI)(AX*1), Y0
	VMOVUPD 32(DI)(AX*1), Y1
	VADDPD  (SI)(AX*1), Y0, Y0
	VADDPD  32(SI)(AX*1), Y1, Y1
	VMOVUPD Y0, (DI)(AX*1)
	VMOVUPD Y1, 32(DI)(AX*1)
	ALONG(64, next)
	NEXTPAIR(pair)
