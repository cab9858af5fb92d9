// Package linear holds affine maps that know their structure, so that the differences of a picture, or a matrix that
// multiplies each column of another, are never written out entry by entry. A matrix is a vector, row by row.
package linear

import (
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A Map is a matrix M. It is never modified, and is safe for concurrent use.
type Map interface {
	Dims() (rows, cols int)
	// Apply sets dst to Mx, and ApplyTranspose sets it to Mᵀy.
	Apply(dst, x []float64)
	ApplyTranspose(dst, y []float64)
	// EachInRow visits the entries of a row. It may visit a column twice.
	EachInRow(row int, visit func(col int, value float64))
	// Count is at least the number of entries that it would visit in all.
	Count() int
}

var spares = sync.Pool{New: func() any { return new([]float64) }}

// borrow returns scratch memory, to be put back among the spares.
func borrow(n int) *[]float64 {
	v := spares.Get().(*[]float64)
	if cap(*v) < n {
		*v = make([]float64, n)
	}
	*v = (*v)[:n]
	return v
}

// Dense is a matrix with all its entries.
type Dense struct{ *mat.Dense }

// Apply implements Map.
func (d Dense) Apply(dst, x []float64) { linalg.MulVec(dst, d.Dense, x) }

// ApplyTranspose implements Map.
func (d Dense) ApplyTranspose(dst, y []float64) {
	clear(dst)
	linalg.AddMulTransVec(dst, 1, d.Dense, y)
}

// EachInRow implements Map.
func (d Dense) EachInRow(row int, visit func(int, float64)) {
	for col, value := range d.RawRowView(row) {
		visit(col, value)
	}
}

// Count implements Map.
func (d Dense) Count() int { return d.RawMatrix().Rows * d.RawMatrix().Cols }

// OnColumns is X ↦ AX, for an X of so many columns.
type OnColumns struct {
	A    blas64.General
	Cols int
}

// General views a vector as a matrix.
func General(v []float64, cols int) blas64.General {
	return blas64.General{Rows: len(v) / cols, Cols: cols, Stride: cols, Data: v}
}

// Dims implements Map.
func (m OnColumns) Dims() (rows, cols int) { return m.A.Rows * m.Cols, m.A.Cols * m.Cols }

// Apply implements Map.
func (m OnColumns) Apply(dst, x []float64) {
	blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, m.A, General(x, m.Cols), 0, General(dst, m.Cols))
}

// ApplyTranspose implements Map.
func (m OnColumns) ApplyTranspose(dst, y []float64) {
	blas64.Gemm(blas.Trans, blas.NoTrans, 1, m.A, General(y, m.Cols), 0, General(dst, m.Cols))
}

// EachInRow implements Map.
func (m OnColumns) EachInRow(row int, visit func(int, float64)) {
	for k, value := range m.A.Data[row/m.Cols*m.A.Stride:][:m.A.Cols] {
		visit(k*m.Cols+row%m.Cols, value)
	}
}

// Count implements Map.
func (m OnColumns) Count() int { return m.A.Rows * m.A.Cols * m.Cols }

// OnRows is X ↦ XB, for an X of so many rows.
type OnRows struct {
	B    blas64.General
	Rows int
}

// Dims implements Map.
func (m OnRows) Dims() (rows, cols int) { return m.Rows * m.B.Cols, m.Rows * m.B.Rows }

// Apply implements Map.
func (m OnRows) Apply(dst, x []float64) {
	blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, General(x, m.B.Rows), m.B, 0, General(dst, m.B.Cols))
}

// ApplyTranspose implements Map.
func (m OnRows) ApplyTranspose(dst, y []float64) {
	blas64.Gemm(blas.NoTrans, blas.Trans, 1, General(y, m.B.Cols), m.B, 0, General(dst, m.B.Rows))
}

// EachInRow implements Map.
func (m OnRows) EachInRow(row int, visit func(int, float64)) {
	for k := range m.B.Rows {
		visit(row/m.B.Cols*m.B.Rows+k, m.B.Data[k*m.B.Stride+row%m.B.Cols])
	}
}

// Count implements Map.
func (m OnRows) Count() int { return m.B.Rows * m.B.Cols * m.Rows }

// A chain applies one map after another.
type chain struct{ outer, inner Map }

func (c chain) Dims() (rows, cols int) {
	rows, _ = c.outer.Dims()
	_, cols = c.inner.Dims()
	return rows, cols
}

func (c chain) between() *[]float64 {
	n, _ := c.inner.Dims()
	return borrow(n)
}

func (c chain) Apply(dst, x []float64) {
	between := c.between()
	defer spares.Put(between)
	c.inner.Apply(*between, x)
	c.outer.Apply(dst, *between)
}

func (c chain) ApplyTranspose(dst, y []float64) {
	between := c.between()
	defer spares.Put(between)
	c.outer.ApplyTranspose(*between, y)
	c.inner.ApplyTranspose(dst, *between)
}

func (c chain) EachInRow(row int, visit func(int, float64)) {
	weight := 0.0
	weighted := func(col int, value float64) { visit(col, weight*value) }
	c.outer.EachInRow(row, func(between int, value float64) {
		if weight = value; weight != 0 {
			c.inner.EachInRow(between, weighted)
		}
	})
}

// Count takes the rows of the inner map to be of like length.
func (c chain) Count() int {
	rows, _ := c.inner.Dims()
	return int(min(float64(c.outer.Count())*float64(c.inner.Count())/float64(rows), 1e15))
}

// Work is the multiplications in applying a map.
func Work(m Map) int {
	if c, isChain := m.(chain); isChain {
		return Work(c.outer) + Work(c.inner)
	}
	if quick, isQuick := m.(interface{ Work() int }); isQuick {
		return quick.Work()
	}
	return m.Count()
}
