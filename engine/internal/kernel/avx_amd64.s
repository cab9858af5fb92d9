//go:build !purego

#include "textflag.h"

// func dotAVX(x, y []float64) float64
TEXT ·dotAVX(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

sixteen:
	CMPQ        CX, $16
	JL          four
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VMOVUPD     64(SI), Y6
	VMOVUPD     96(SI), Y7
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI
	SUBQ        $16, CX
	JMP         sixteen

four:
	CMPQ        CX, $4
	JL          gather
	VMOVUPD     (SI), Y4
	VFMADD231PD (DI), Y4, Y0
	ADDQ        $32, SI
	ADDQ        $32, DI
	SUBQ        $4, CX
	JMP         four

gather:
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

one:
	TESTQ       CX, CX
	JE          done
	VMOVSD      (SI), X4
	VFMADD231SD (DI), X4, X0
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         one

done:
	VZEROUPPER
	MOVSD X0, ret+48(FP)
	RET

// func squaredDistanceAVX(x, y []float64) float64
// The length must be a multiple of 8.
TEXT ·squaredDistanceAVX(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

eight:
	TESTQ       CX, CX
	JE          done
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VSUBPD      (DI), Y2, Y2
	VSUBPD      32(DI), Y3, Y3
	VFMADD231PD Y2, Y2, Y0
	VFMADD231PD Y3, Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eight

done:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

#define ADDSCALED(offset, r) \
	VMOVUPD     offset(DI), r;     \
	VFMADD231PD offset(SI), Y0, r; \
	VMOVUPD     r, offset(DI)

// func addScaledAVX(dst []float64, scale float64, x []float64)
TEXT ·addScaledAVX(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	VBROADCASTSD scale+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX

sixteen:
	CMPQ CX, $16
	JL   four
	ADDSCALED(0, Y1)
	ADDSCALED(32, Y2)
	ADDSCALED(64, Y3)
	ADDSCALED(96, Y4)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JMP  sixteen

four:
	CMPQ CX, $4
	JL   one
	ADDSCALED(0, Y1)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JMP  four

one:
	TESTQ       CX, CX
	JE          done
	VMOVSD      (DI), X1
	VFMADD231SD (SI), X0, X1
	VMOVSD      X1, (DI)
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         one

done:
	VZEROUPPER
	RET

// Each row of the tile lives in two registers. Y12 and Y13 hold a row of B.
#define ZERO(left, right) \
	VXORPD left, left, left; \
	VXORPD right, right, right

#define ACCUMULATE(offset, left, right) \
	VBROADCASTSD offset(SI), Y14; \
	VFMADD231PD  Y12, Y14, left;  \
	VFMADD231PD  Y13, Y14, right

#define STORE(left, right) \
	VADDPD  (DI), left, left;     \
	VADDPD  32(DI), right, right; \
	VMOVUPD left, (DI);           \
	VMOVUPD right, 32(DI);        \
	LEAQ    (DI)(DX*8), DI

// func addTileAVX(c []float64, stride int, a, b []float64)
TEXT ·addTileAVX(SB), NOSPLIT, $0-80
	MOVQ c_base+0(FP), DI
	MOVQ stride+24(FP), DX
	MOVQ a_base+32(FP), SI
	MOVQ b_base+56(FP), BX
	MOVQ b_len+64(FP), CX
	ZERO(Y0, Y1)
	ZERO(Y2, Y3)
	ZERO(Y4, Y5)
	ZERO(Y6, Y7)
	ZERO(Y8, Y9)
	ZERO(Y10, Y11)
	CMPB ·wide(SB), $0
	JNE  wide

next:
	TESTQ   CX, CX
	JE      done
	VMOVUPD (BX), Y12
	VMOVUPD 32(BX), Y13
	ACCUMULATE(0, Y0, Y1)
	ACCUMULATE(8, Y2, Y3)
	ACCUMULATE(16, Y4, Y5)
	ACCUMULATE(24, Y6, Y7)
	ACCUMULATE(32, Y8, Y9)
	ACCUMULATE(40, Y10, Y11)
	ADDQ    $48, SI
	ADDQ    $64, BX
	SUBQ    $8, CX
	JMP     next

done:
	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	STORE(Y8, Y9)
	STORE(Y10, Y11)
	VZEROUPPER
	RET

	// With AVX-512, a row of the tile fits in one register.
wide:
	TESTQ            CX, CX
	JE               split
	VMOVUPD          (BX), Z12
	VFMADD231PD.BCST (SI), Z12, Z0
	VFMADD231PD.BCST 8(SI), Z12, Z2
	VFMADD231PD.BCST 16(SI), Z12, Z4
	VFMADD231PD.BCST 24(SI), Z12, Z6
	VFMADD231PD.BCST 32(SI), Z12, Z8
	VFMADD231PD.BCST 40(SI), Z12, Z10
	ADDQ             $48, SI
	ADDQ             $64, BX
	SUBQ             $8, CX
	JMP              wide

split:
	VEXTRACTF64X4 $1, Z0, Y1
	VEXTRACTF64X4 $1, Z2, Y3
	VEXTRACTF64X4 $1, Z4, Y5
	VEXTRACTF64X4 $1, Z6, Y7
	VEXTRACTF64X4 $1, Z8, Y9
	VEXTRACTF64X4 $1, Z10, Y11
	JMP           done

#define ACCUMULATE2(offset, left, right) \
	VBROADCASTSD offset(SI), Z14; \
	VFMADD231PD  Z12, Z14, left;  \
	VFMADD231PD  Z13, Z14, right

#define STORE2(left, right) \
	VADDPD  (DI), left, left;     \
	VADDPD  64(DI), right, right; \
	VMOVUPD left, (DI);           \
	VMOVUPD right, 64(DI);        \
	LEAQ    (DI)(DX*8), DI

// func addTwoTilesAVX(c []float64, stride int, a, left, right []float64)
// It needs AVX-512, and a depth of at least 1.
TEXT ·addTwoTilesAVX(SB), NOSPLIT, $0-104
	MOVQ c_base+0(FP), DI
	MOVQ stride+24(FP), DX
	MOVQ a_base+32(FP), SI
	MOVQ left_base+56(FP), BX
	MOVQ left_len+64(FP), CX
	MOVQ right_base+80(FP), R8
	MOVQ DI, R9
	MOVQ $6, AX

	// The tiles of C come from memory while their sums are worked out.
fetch:
	PREFETCHT0 (R9)
	PREFETCHT0 64(R9)
	PREFETCHT0 120(R9)
	LEAQ       (R9)(DX*8), R9
	DECQ       AX
	JG         fetch
	VZEROALL

next:
	VMOVUPD (BX)(AX*8), Z12
	VMOVUPD (R8)(AX*8), Z13
	ACCUMULATE2(0, Z0, Z1)
	ACCUMULATE2(8, Z2, Z3)
	ACCUMULATE2(16, Z4, Z5)
	ACCUMULATE2(24, Z6, Z7)
	ACCUMULATE2(32, Z8, Z9)
	ACCUMULATE2(40, Z10, Z11)
	ADDQ    $48, SI
	ADDQ    $8, AX
	CMPQ    AX, CX
	JL      next
	STORE2(Z0, Z1)
	STORE2(Z2, Z3)
	STORE2(Z4, Z5)
	STORE2(Z6, Z7)
	STORE2(Z8, Z9)
	STORE2(Z10, Z11)
	VZEROUPPER
	RET
