package sparse

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A design is S + uvᵀ for a sparse S. That is how columns are centred without being filled in: u is all ones, and
// v is minus their means.
type design struct {
	s        *Matrix
	u, v     []float64
	overlaps []float64 // Sᵀu
	uSquare  float64   // ‖u‖²
	squares  []float64 // of the columns' lengths

	// byRows is Sᵀ. A product is quicker along the longer lines, which for a wide S are its rows.
	byRows    func() *Matrix
	residuals sync.Pool
}

// Plus returns the design M + uvᵀ. It keeps u and v.
func (m *Matrix) Plus(u, v []float64) linalg.Design {
	d := &design{s: m, u: u, v: v, overlaps: m.TransposeTimes(u), uSquare: linalg.Dot(u, u)}
	d.squares = d.squaredLengths(v, u, func(e Entry) (line, place int) { return e.Col, e.Row })
	d.byRows = sync.OnceValue(m.transposed)
	d.residuals.New = func() any {
		residual := make([]float64, m.Rows)
		return &residual
	}
	return d
}

// squaredLengths returns those of the rows or of the columns. Where S has no entry, line i holds own[i]·across.
func (d *design) squaredLengths(own, across []float64, locate func(Entry) (line, place int)) []float64 {
	squares, unstored := make([]float64, len(own)), slices.Repeat([]float64{linalg.Dot(across, across)}, len(own))
	for e := range d.s.Entries() {
		line, place := locate(e)
		value := e.Value + own[line]*across[place]
		squares[line] += value * value
		unstored[line] -= across[place] * across[place]
	}
	for line, factor := range own {
		squares[line] += factor * factor * max(unstored[line], 0)
	}
	return squares
}

func (d *design) Dims() (rows, cols int) { return d.s.Rows, d.s.Cols }

func (d *design) isWide() bool { return d.s.Rows < d.s.Cols }

// Work counts a stored entry as several dense ones, since it is reached through its index.
func (d *design) Work() int { return 8 * (d.s.Count() + d.s.Rows + d.s.Cols) }

func (d *design) Apply(dst, x []float64) {
	if d.isWide() {
		d.byRows().ApplyTranspose(dst, x)
	} else {
		d.s.Apply(dst, x)
	}
	linalg.AddScaled(dst, linalg.Dot(d.v, x), d.u)
}

func (d *design) AddColumns(dst []float64, scale float64, x []float64) {
	for j, weight := range x {
		if weight != 0 {
			d.s.addColumn(dst, scale*weight, j)
		}
	}
	linalg.AddScaled(dst, scale*linalg.Dot(d.v, x), d.u)
}

func (d *design) ApplyTranspose(dst, y []float64) {
	if d.isWide() {
		d.byRows().Apply(dst, y)
	} else {
		d.s.ApplyTranspose(dst, y)
	}
	linalg.AddScaled(dst, linalg.Dot(d.u, y), d.v)
}

func (d *design) DotColumns(dst, y []float64) { d.ApplyTranspose(dst, y) }

func (d *design) AddMisfitSlope(slope, x, b []float64) float64 {
	held := d.residuals.Get().(*[]float64)
	defer d.residuals.Put(held)
	residual := floats.ScaleTo(*held, -1, b)
	d.AddColumns(residual, 1, x)
	along := linalg.Dot(d.u, residual)
	for j := range slope {
		slope[j] += d.s.dotColumn(j, residual) + along*d.v[j]
	}
	return linalg.Dot(residual, residual)
}

func (d *design) Column(j int) []float64 {
	column := floats.ScaleTo(make([]float64, d.s.Rows), d.v[j], d.u)
	d.s.addColumn(column, 1, j)
	return column
}

func (d *design) Squares() []float64 { return slices.Clone(d.squares) }

func (d *design) Norm() float64 { return math.Sqrt(floats.Sum(d.squares)) }

func (d *design) Square(j int) float64 { return d.squares[j] }

func (d *design) Length(j int) float64 { return math.Sqrt(d.squares[j]) }

func (d *design) Scaled(rowFactors, columnFactors []float64) linalg.Design {
	rowFactors, columnFactors = orOnes(rowFactors, d.s.Rows), orOnes(columnFactors, d.s.Cols)
	scaled := d.s.Map(func(e Entry) float64 { return e.Value * rowFactors[e.Row] * columnFactors[e.Col] })
	u, v := slices.Clone(d.u), slices.Clone(d.v)
	return scaled.Plus(floats.MulTo(u, u, rowFactors), floats.MulTo(v, v, columnFactors))
}

func orOnes(factors []float64, n int) []float64 {
	if factors == nil {
		return slices.Repeat([]float64{1}, n)
	}
	return factors
}

func (d *design) Augmented(column []float64) linalg.Design {
	entries := slices.AppendSeq(make([]Entry, 0, d.s.Count()+len(column)), d.s.Entries())
	for row, value := range column {
		entries = append(entries, Entry{row, d.s.Cols, value})
	}
	return New(d.s.Rows, d.s.Cols+1, entries).Plus(d.u, append(slices.Clone(d.v), 0))
}

func (d *design) Decompose(ctx context.Context) (linalg.Decomposed, error) {
	return linalg.NewIterative(ctx, d, d.rowSquares())
}

func (d *design) rowSquares() []float64 {
	return d.squaredLengths(d.u, d.v, func(e Entry) (line, place int) { return e.Row, e.Col })
}

func (d *design) Track(r []float64) linalg.Tracker {
	return &tracker{design: d, r: r, along: linalg.Dot(d.u, r)}
}

// A tracker holds its vector as r + owed·u, so that adding a column touches only that column's entries.
type tracker struct {
	*design
	r     []float64
	owed  float64
	along float64 // the product of u and the whole vector
}

func (t *tracker) Dot(j int) float64 {
	return t.s.dotColumn(j, t.r) + t.owed*t.overlaps[j] + t.v[j]*t.along
}

func (t *tracker) Add(scale float64, j int) {
	t.s.addColumn(t.r, scale, j)
	t.owed += scale * t.v[j]
	t.along += scale * (t.overlaps[j] + t.v[j]*t.uSquare)
}

func (t *tracker) Release() {
	linalg.AddScaled(t.r, t.owed, t.u)
	t.owed = 0
}
