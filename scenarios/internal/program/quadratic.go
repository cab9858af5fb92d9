package program

import (
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/sparse"
	"admmlab/engine/sparseqp"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// OfQP returns a quadratic program in the general form. Its rows are those of A, in their order.
func OfQP(d sparseqp.Data, isConvex bool) *Program {
	n := len(d.Q)
	p := &Program{Tape: &tape.Tape{Unknowns: n}, Start: make([]float64, n), Convex: isConvex}
	p.Lower, p.Upper = Unbounded(n)
	var h linear.Writer
	for j, q := range d.Q {
		h.Add(j, q)
	}
	if d.P.Count() > 0 {
		first := p.Append(tape.Operation{
			Kind: tape.Product, A: linear.Entries(0, n),
			B: linear.OfSparse(columnsOf(d.P)),
		})
		for j := range n {
			h.Add(first+j, 0.5)
		}
	}
	h.EndRow()
	p.Smooth = linear.OfSparse(h.Sparse())
	p.Smooth.Constant = []float64{d.R}
	if d.A.Rows > 0 {
		p.Add(NewIntervals(linear.OfSparse(columnsOf(d.A).Widened(d.A.Rows).Transposed()), d.Lower, d.Upper))
	}
	return p
}

// columnsOf returns the transpose.
func columnsOf(m *sparse.Matrix) *linear.Sparse {
	w := linear.NewWriter(m.Cols, m.Count())
	for j := range m.Cols {
		rows, values := m.Column(j)
		for k, i := range rows {
			w.Add(i, values[k])
		}
		w.EndRow()
	}
	return w.Sparse()
}

// OfFit returns ½‖Ax − b‖² plus a term of each entry of x, in the general form.
func OfFit(a *mat.Dense, b []float64, term Entrywise, isConvex bool) *Program {
	rows, n := a.Dims()
	p := &Program{Tape: &tape.Tape{Unknowns: n}, Start: make([]float64, n), Convex: isConvex}
	p.Lower, p.Upper = Unbounded(n)
	misfit := linear.Entries(0, n).Through(linear.Dense{Dense: a}, n).Plus(linear.Constants(b...).Times(-1))
	first := p.Append(tape.Operation{Kind: tape.Square, A: misfit})
	var h linear.Writer
	for i := range rows {
		h.Add(first+i, 0.5)
	}
	h.EndRow()
	p.Smooth = linear.OfSparse(h.Sparse())
	p.Add(&Slice{Affine: linear.Entries(0, n), New: func() Term { return term }, Groups: n, Nonconvex: !isConvex})
	return p
}
