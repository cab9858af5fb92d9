package program

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// A Whitened is a program in unknowns whose columns are orthogonal. A column of timestamps is nearly a multiple of a
// column of ones, and Newton's equations square that likeness until it is lost in rounding. This centres the one on
// the other, and scales what is left.
type Whitened struct {
	*Program
	// The new unknowns are forwards·x, and x is backwards times those.
	forwards, backwards *mat.TriDense
}

// Whitened returns nil unless the program is small, and its columns are nearly dependent. Its bounds become rows.
func (p *Program) Whitened() *Whitened {
	const mostUnknowns, mostWork, alike, same = 50, 2_000_000, 1e-5, 1e-14
	isProduct := func(o tape.Operation) bool { return o.Kind == tape.Product }
	if p.Unknowns > mostUnknowns || p.Work() > mostWork || slices.ContainsFunc(p.Operations, isProduct) {
		return nil
	}
	columns := p.stackedRows()
	if columns == nil {
		return nil
	}
	var factors mat.QR
	var r mat.Dense
	factors.Factorize(columns)
	factors.RTo(&r)
	n, least := p.Unknowns, 1.0
	w := &Whitened{forwards: mat.NewTriDense(n, mat.Upper, nil), backwards: mat.NewTriDense(n, mat.Upper, nil)}
	for j := range n {
		least = min(least, math.Abs(r.At(j, j))/mat.Norm(columns.ColView(j), 2))
	}
	if !(least < alike && least > same) {
		return nil
	}
	w.forwards.Copy(r.Slice(0, n, 0, n))
	_ = w.backwards.InverseTri(w.forwards) // it only warns of conditioning
	w.Program = w.rewritten(p.WithBoundsAsRows(p.BoundedUnknowns()))
	return w
}

// stackedRows returns all those that mix unknowns, each with a largest entry of 1; or nil if they are too few.
func (p *Program) stackedRows() *mat.Dense {
	var entries []float64
	take := func(a linear.Affine) {
		for i, rows := 0, a.Written(); i < a.Rows; i++ {
			if columns, _ := rows.Row(i); len(columns) > 1 && int(columns[1]) < p.Unknowns {
				row := p.ownPart(rows, i)
				entries = append(entries, floats.ScaleTo(row, 1/linalg.Largest(row), row)...)
			}
		}
	}
	for _, o := range p.Operations {
		take(o.A)
	}
	for _, s := range p.Slices {
		take(s.Affine)
	}
	if len(entries) < p.Unknowns*p.Unknowns {
		return nil
	}
	return mat.NewDense(len(entries)/p.Unknowns, p.Unknowns, entries)
}

// ownPart returns the weights of the unknowns in a row of slots.
func (p *Program) ownPart(rows *linear.Sparse, i int) []float64 {
	row := make([]float64, p.Unknowns)
	rows.EachInRow(i, func(slot int, weight float64) {
		if slot < len(row) {
			row[slot] = weight
		}
	})
	return row
}

func (w *Whitened) rewritten(p *Program) *Program {
	rewrite := func(a linear.Affine) linear.Affine {
		rows, written := a.Written(), linear.Writer{}
		for i := range a.Rows {
			for j, weight := range times(w.backwards.T(), p.ownPart(rows, i)) {
				written.Add(j, weight)
			}
			rows.EachInRow(i, func(slot int, weight float64) {
				if slot >= p.Unknowns {
					written.Add(slot, weight)
				}
			})
			written.EndRow()
		}
		rewritten := linear.OfSparse(written.Sparse())
		rewritten.Constant = a.Constant
		return rewritten
	}
	own := &Program{Tape: &tape.Tape{Unknowns: p.Unknowns}, Smooth: rewrite(p.Smooth), Convex: p.Convex}
	own.Lower, own.Upper, own.Start = p.Lower, p.Upper, w.Forwards(p.Start)
	for _, o := range p.Operations {
		o.A = rewrite(o.A)
		own.Append(o)
	}
	for _, s := range p.Slices {
		own.Add(s).Affine = rewrite(s.Affine)
	}
	return own
}

func times(m mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

// Forwards returns the new unknowns at an x.
func (w *Whitened) Forwards(x []float64) []float64 { return times(w.forwards, x) }

// Backwards returns the x of some new unknowns, with 0 for an entry that is only rounding.
func (w *Whitened) Backwards(unknowns []float64) []float64 {
	x := times(w.backwards, unknowns)
	for j := range x {
		if math.Abs(x[j]) < 1e-14*linalg.SizeOfTerms(mat.Row(nil, j, w.backwards), unknowns) {
			x[j] = 0
		}
	}
	return x
}
