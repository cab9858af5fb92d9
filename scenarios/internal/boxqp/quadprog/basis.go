package quadprog

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// dependent is the share of a row's length below which what the earlier rows leave of it is taken for rounding.
const dependent = 1e-11

// orthonormalise turns the rows of A into an orthonormal basis by Gram and Schmidt's method, and does the same sums
// on b. A row that depends on the earlier ones becomes 0, and keeps whatever of its b contradicts them.
func orthonormalise(ctx context.Context, a *mat.Dense, b []float64) {
	for i := 0; i < len(b) && ctx.Err() == nil; i++ {
		row := a.RawRowView(i)
		length := linalg.Norm(row)
		if length == 0 {
			continue
		}
		floats.Scale(1/length, row)
		b[i] /= length
		for pass := 0; pass < 2 && i > 0; pass++ { // the second removes what rounding left in the first
			earlier := a.Slice(0, i, 0, len(row)).(*mat.Dense)
			b[i] -= linalg.Dot(projectOff(earlier, row), b[:i])
		}
		if length = linalg.Norm(row); length > dependent {
			floats.Scale(1/length, row)
			b[i] /= length
			continue
		}
		clear(row)
		if noise := 100 * dependent * largest(b[:i]); -noise <= b[i] && b[i] <= noise {
			b[i] = 0
		}
	}
}

// projectOff removes from v its part in the span of some orthonormal rows, and returns that part's coordinates.
func projectOff(basis *mat.Dense, v []float64) []float64 {
	coordinates := product(basis, v)
	linalg.AddMulTransVec(v, -1, basis, coordinates)
	return coordinates
}

// projector returns I − BᵀB, which projects off the rows of an orthonormal B.
func projector(basis *mat.Dense) *mat.Dense {
	var p mat.Dense
	p.Mul(basis.T(), basis)
	p.Scale(-1, &p)
	addToDiagonal(&p, 1)
	return &p
}

func addToDiagonal(a *mat.Dense, value float64) {
	n, _ := a.Dims()
	for j := range n {
		a.Set(j, j, a.At(j, j)+value)
	}
}

// columnsOf returns a copy of some columns of A.
func columnsOf(a *mat.Dense, columns []int) *mat.Dense {
	rows, _ := a.Dims()
	part := mat.NewDense(rows, len(columns), nil)
	for i := range rows {
		copy(part.RawRowView(i), entriesOf(a.RawRowView(i), columns))
	}
	return part
}

func entriesOf(v []float64, indices []int) []float64 {
	part := make([]float64, len(indices))
	for k, j := range indices {
		part[k] = v[j]
	}
	return part
}
