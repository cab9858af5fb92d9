package linalg

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Design is the matrix A of a regression or a classification, with columns aⱼ, whether it is stored dense or
// sparse. It is never modified, and is safe for concurrent use.
//
// Some sums can be taken along the rows or along the columns. Both are offered, since they round differently and a
// saved experiment depends on which was used.
type Design interface {
	Dims() (rows, cols int)
	// Work is the cost of a product, in multiplications of a dense one.
	Work() int

	// Apply sets dst to Ax, and ApplyTranspose sets it to Aᵀy.
	Apply(dst, x []float64)
	ApplyTranspose(dst, y []float64)
	// AddMisfitSlope adds Aᵀ(Ax − b) to slope, unless that is nil, and returns ‖Ax − b‖².
	AddMisfitSlope(slope, x, b []float64) float64
	// Squares returns every ‖aⱼ‖², in new memory.
	Squares() []float64
	// Norm returns the root of their sum.
	Norm() float64

	// AddColumns adds scale·Ax to dst, skipping the columns that x does not use. DotColumns sets dst to Aᵀy.
	AddColumns(dst []float64, scale float64, x []float64)
	DotColumns(dst, y []float64)
	// Column returns aⱼ with its zeros, which must not be modified. Square returns ‖aⱼ‖², and Length ‖aⱼ‖.
	Column(j int) []float64
	Square(j int) float64
	Length(j int) float64
	// Track takes charge of r, which has an entry for each row, until the Tracker is released.
	Track(r []float64) Tracker

	// Scaled returns the design with each row and each column times its factor. Either list may be nil.
	Scaled(rowFactors, columnFactors []float64) Design
	// Augmented returns the design with one more column.
	Augmented(column []float64) Design
	// Decompose prepares the solving of its shifted systems.
	Decompose(context.Context) (Decomposed, error)
}

// A Tracker works on a vector r one column at a time, at the cost of that column's stored entries.
type Tracker interface {
	// Dot returns aⱼᵀr, and Add adds scale·aⱼ to r.
	Dot(j int) float64
	Add(scale float64, j int)
	// Release brings r up to date.
	Release()
}

// A Decomposed is an Invertible with a [Solve] that is safe for concurrent use.
type Decomposed interface {
	Invertible
	Solve(x []float64, c, s float64, h []float64)
}

type denseDesign struct {
	dense
	columns func() *mat.Dense // Aᵀ, of which a sparse x uses only a few rows
}

// DenseDesign returns the design of a matrix, which must not change afterwards.
func DenseDesign(a *mat.Dense) Design {
	return &denseDesign{dense{a}, sync.OnceValue(func() *mat.Dense { return mat.DenseCopyOf(a.T()) })}
}

func (d *denseDesign) Work() int {
	rows, cols := d.Dims()
	return rows * cols
}

func (d *denseDesign) AddMisfitSlope(slope, x, b []float64) float64 {
	return AddMisfitSlope(slope, d.a, x, b)
}

func (d *denseDesign) Squares() []float64 {
	rows, cols := d.Dims()
	squares := make([]float64, cols)
	for i := range rows {
		for j, value := range d.a.RawRowView(i) {
			squares[j] += value * value
		}
	}
	return squares
}

func (d *denseDesign) Norm() float64 { return mat.Norm(d.a, 2) }

func (d *denseDesign) AddColumns(dst []float64, scale float64, x []float64) {
	AddMulTransVec(dst, scale, d.columns(), x)
}

func (d *denseDesign) DotColumns(dst, y []float64) { MulVec(dst, d.columns(), y) }

// Transposed returns Aᵀ, which must not be modified.
func (d *denseDesign) Transposed() *mat.Dense { return d.columns() }

func (d *denseDesign) Column(j int) []float64 { return d.columns().RawRowView(j) }

func (d *denseDesign) Square(j int) float64 { return Dot(d.Column(j), d.Column(j)) }

func (d *denseDesign) Length(j int) float64 { return Norm(d.Column(j)) }

func (d *denseDesign) Track(r []float64) Tracker { return denseTracker{d.columns(), r} }

func (d *denseDesign) Scaled(rowFactors, columnFactors []float64) Design {
	scaled := mat.DenseCopyOf(d.a)
	for i := range scaled.RawMatrix().Rows {
		if rowFactors != nil {
			floats.Scale(rowFactors[i], scaled.RawRowView(i))
		}
		if columnFactors != nil {
			floats.Mul(scaled.RawRowView(i), columnFactors)
		}
	}
	return DenseDesign(scaled)
}

func (d *denseDesign) Augmented(column []float64) Design {
	var wider mat.Dense
	wider.Augment(d.a, mat.NewDense(len(column), 1, column))
	return DenseDesign(&wider)
}

func (d *denseDesign) Decompose(ctx context.Context) (Decomposed, error) {
	gram, err := NewGram(ctx, d.a)
	if err != nil {
		return nil, err
	}
	return &Matrix{d.dense, gram}, nil
}

type denseTracker struct {
	columns *mat.Dense
	r       []float64
}

func (t denseTracker) Dot(j int) float64 { return Dot(t.columns.RawRowView(j), t.r) }

func (t denseTracker) Add(scale float64, j int) { AddScaled(t.r, scale, t.columns.RawRowView(j)) }

func (denseTracker) Release() {}
