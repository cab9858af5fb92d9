package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
)

// A denseFactor is Cholesky's, UᵀU: of the matrix itself, or of I + SSᵀ where the matrix is D^½(I + SᵀS)D^½.
type denseFactor struct {
	upper blas64.Symmetric
	// These are for the short side. roots is D^−½.
	short        *mat.Dense
	roots, image []float64
	batches      [2][]float64 // long rows with positive and with negative weights, which are added together
}

func (f *denseFactor) reset(n int) {
	f.upper = blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: zeroed(f.upper.Data, n*n)}
}

func zeroed(v []float64, n int) []float64 {
	v = slices.Grow(v[:0], n)[:n]
	clear(v)
	return v
}

func (f *denseFactor) factor(m Matrix) bool {
	n := len(m.Diagonal)
	f.reset(n)
	for j, value := range m.Diagonal {
		f.upper.Data[j*n+j] = value
	}
	for _, b := range m.Blocks {
		if !b.isSquare() {
			f.addProducts(&b)
			continue
		}
		b.eachRow(func(i int, columns []int32, values []float64) { f.addSquare(b.weight(i), columns, values) })
	}
	f.flush(0)
	f.flush(1)
	_, isPositive := lapack64.Potrf(f.upper)
	return isPositive
}

func (f *denseFactor) addSquare(weight float64, columns []int32, values []float64) {
	const batch = 256
	n := f.upper.N
	if weight == 0 {
		return
	}
	if n < 16 || 4*len(columns) < n {
		for k, col := range columns {
			row, scale := f.upper.Data[int(col)*n:], weight*values[k]
			for l, other := range columns[k:] {
				row[other] += scale * values[k+l]
			}
		}
		return
	}
	sign, root := 0, math.Sqrt(math.Abs(weight))
	if weight < 0 {
		sign = 1
	}
	first := len(f.batches[sign])
	f.batches[sign] = append(f.batches[sign], make([]float64, n)...)
	for k, col := range columns {
		f.batches[sign][first+int(col)] = root * values[k]
	}
	if first == (batch-1)*n {
		f.flush(sign)
	}
}

func (f *denseFactor) flush(sign int) {
	if len(f.batches[sign]) > 0 {
		blas64.Syrk(blas.Trans, float64(1-2*sign), linear.General(f.batches[sign], f.upper.N), 1, f.upper)
		f.batches[sign] = f.batches[sign][:0]
	}
}

func (f *denseFactor) addProducts(b *Block) {
	b.eachProduct(func(row, col int, value float64) { f.upper.Data[row*f.upper.N+col] += value })
}

// eachProduct visits what a block that is no square adds to the upper triangle.
func (b *Block) eachProduct(visit func(row, col int, value float64)) {
	left, right := b.A.Written(), b.B.Written()
	for i := range b.A.Rows {
		columns, values := right.Row(i)
		left.EachInRow(i, func(j int, value float64) {
			for k, col := range columns {
				product := b.weight(i) * value * values[k]
				if int(col) != j {
					product /= 2
				}
				visit(min(j, int(col)), max(j, int(col)), product)
			}
		})
	}
}

func (f *denseFactor) leastPivot() float64 {
	least := math.Inf(1)
	for j := range f.upper.N {
		least = min(least, f.upper.Data[j*f.upper.N+j])
	}
	return least * least
}

func (f *denseFactor) solve(x, b []float64) {
	copy(x, b)
	f.substitute(x)
}

func (f *denseFactor) substitute(x []float64) {
	n := f.upper.N
	for j := range n {
		row := f.upper.Data[j*n+j : (j+1)*n]
		x[j] /= row[0]
		linalg.AddScaled(x[j+1:], -x[j], row[1:])
	}
	for j := n - 1; j >= 0; j-- {
		row := f.upper.Data[j*n+j : (j+1)*n]
		x[j] = (x[j] - linalg.Dot(row[1:], x[j+1:])) / row[0]
	}
}

func (f *denseFactor) factorShortSide(m Matrix) bool {
	n, rows := len(m.Diagonal), 0
	for _, b := range m.Blocks {
		rows += b.A.Rows
	}
	var memory []float64
	if f.roots = zeroed(f.roots, n); f.short != nil {
		memory = f.short.RawMatrix().Data
	}
	for j, value := range m.Diagonal {
		f.roots[j] = 1 / math.Sqrt(value)
	}
	f.short, f.image, rows = mat.NewDense(rows, n, zeroed(memory, rows*n)), zeroed(f.image, rows), 0
	for _, b := range m.Blocks {
		b.eachRow(func(i int, columns []int32, values []float64) {
			row, root := f.short.RawRowView(rows+i), math.Sqrt(b.weight(i))
			if len(columns) == n {
				floats.Scale(root, floats.MulTo(row, values, f.roots))
				return
			}
			for k, col := range columns {
				row[col] = root * values[k] * f.roots[col]
			}
		})
		rows += b.A.Rows
	}
	f.reset(rows)
	blas64.Syrk(blas.NoTrans, 1, f.short.RawMatrix(), 0, f.upper)
	for i := range rows {
		f.upper.Data[i*rows+i]++
	}
	_, isPositive := lapack64.Potrf(f.upper)
	return isPositive
}

// solveShortSide uses (I + SᵀS)⁻¹ = I − Sᵀ(I + SSᵀ)⁻¹S.
func (f *denseFactor) solveShortSide(x, b []float64) {
	linalg.MulVec(f.image, f.short, floats.MulTo(x, f.roots, b))
	f.substitute(f.image)
	linalg.AddMulTransVec(x, -1, f.short, f.image)
	floats.Mul(x, f.roots)
}
