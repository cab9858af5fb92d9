package quadprog

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// dependent is the share of a row's length below which what the earlier rows leave of it is taken for rounding.
const dependent = 1e-11

// orthonormalise turns the rows of A into an orthonormal basis by Gram and Schmidt's method, and does the same sums
// on b. A row that depends on the earlier ones becomes 0, and keeps whatever of its b contradicts them.
func orthonormalise(ctx context.Context, a *mat.Dense, b []float64) (basis linalg.Basis) {
	var levels []float64 // the entries of b that go with it
	for i := 0; i < len(b) && ctx.Err() == nil; i++ {
		row := a.RawRowView(i)
		length := linalg.Norm(row)
		isNew := basis.Add(row, dependent*length)
		along := basis.R[i]
		b[i] -= linalg.Dot(levels, along[:len(levels)])
		if isNew {
			b[i] /= along[len(levels)]
			levels = append(levels, b[i])
			continue
		}
		clear(row)
		if b[i] /= cmp.Or(length, 1); length > 0 && math.Abs(b[i]) <= 100*dependent*linalg.Largest(b[:i]) {
			b[i] = 0
		}
	}
	return basis
}

// projectOff removes from v its part in the span of some orthonormal rows.
func projectOff(basis *mat.Dense, v []float64) {
	linalg.AddMulTransVec(v, -1, basis, linalg.Product(basis, v))
}

// projector returns I − BᵀB, which projects off the rows of an orthonormal B.
func projector(basis *mat.Dense) *mat.Dense {
	var p mat.Dense
	p.Mul(basis.T(), basis)
	p.Scale(-1, &p)
	for j := range p.RawMatrix().Rows {
		p.Set(j, j, p.At(j, j)+1)
	}
	return &p
}

// columnsOf returns a copy of some columns of A.
func columnsOf(a *mat.Dense, columns []int) *mat.Dense {
	rows, _ := a.Dims()
	part := mat.NewDense(rows, len(columns), nil)
	for i := range rows {
		copy(part.RawRowView(i), linalg.Pick(a.RawRowView(i), columns))
	}
	return part
}
