package sparse

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// This file makes a design of a scenario's array, whether that is a dense matrix or a table of entries.

// DesignOf checks an array, and returns its design. The columns of a user's table have mean 0. Dense ones were
// centred when they were imported, and sparse ones are centred here.
func DesignOf(name string, array *mat.Dense, fromTable bool) (linalg.Design, error) {
	if array == nil || !IsTable(array) {
		return linalg.DenseDesign(array), linalg.CheckMatrix(name, array)
	}
	m, err := FromTable(array)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for e := range m.Entries() {
		if err := linalg.CheckEntry(name, e.Row, e.Col, e.Value); err != nil {
			return nil, err
		}
	}
	a := m.Plus(make([]float64, m.Rows), make([]float64, m.Cols))
	if fromTable {
		a = Centred(a)
	}
	return a, nil
}

// RegressionOf is [DesignOf] for the A of a system Ax = b, and checks b too.
func RegressionOf(array *mat.Dense, b []float64, fromTable bool) (linalg.Design, error) {
	a, err := DesignOf("A", array, fromTable)
	if err != nil {
		return nil, err
	}
	rows, _ := a.Dims()
	return a, linalg.CheckVector("b", b, rows)
}

// Centred returns a design with the mean taken from each column.
func Centred(a linalg.Design) linalg.Design {
	rows, _ := a.Dims()
	return Deflated(a, 1/float64(rows), slices.Repeat([]float64{1}, rows))
}

// Deflated returns the design A − weight·uuᵀA. A sparse one stays sparse, unless it was deflated before.
func Deflated(a linalg.Design, weight float64, u []float64) linalg.Design {
	rows, cols := a.Dims()
	v := make([]float64, cols)
	a.ApplyTranspose(v, u)
	floats.Scale(-weight, v)
	if d, isSparse := a.(*design); isSparse && d.uSquare == 0 {
		return d.s.Plus(u, v)
	}
	deflated := mat.NewDense(rows, cols, nil)
	for j := range cols {
		deflated.SetCol(j, linalg.AddScaledTo(make([]float64, rows), a.Column(j), v[j], u))
	}
	return linalg.DenseDesign(deflated)
}

// SolveWork returns the multiplications of a usual solve with a design's decomposition. For a sparse design that
// depends on its conditioning, so one is tried.
func SolveWork(ctx context.Context, a linalg.Design) float64 {
	rows, cols := a.Dims()
	d, isSparse := a.(*design)
	if !isSparse {
		return 2 * float64(min(rows, cols)*cols)
	}
	counted := &counter{Design: d}
	decomposed, err := linalg.NewIterative(ctx, counted, d.rowSquares())
	if err != nil {
		return float64(a.Work())
	}
	counted.products = 1
	meanSquare := floats.Sum(d.squares) / float64(cols)
	decomposed.Solve(make([]float64, cols), meanSquare, 1, slices.Repeat([]float64{1}, cols))
	return float64(2 * counted.products * a.Work())
}

// A counter counts the products with A, each of which goes with one with Aᵀ.
type counter struct {
	linalg.Design
	products int
}

func (c *counter) Apply(dst, x []float64) {
	c.products++
	c.Design.Apply(dst, x)
}
