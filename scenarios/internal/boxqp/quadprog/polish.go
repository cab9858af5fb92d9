package quadprog

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/engine/sparseqp"
)

// Polish returns the stationary point that is reached downhill from an inspected one, or nil if none is.
// It is the polish of engine/sparseqp, carried on until only rounding is left.
func (s *Scaled) Polish(ctx context.Context, from *Inspection) []float64 {
	problem, err := s.asSparse.Get(func() (*sparseqp.Problem, error) { return s.newSparse(ctx) })
	if err != nil {
		return nil
	}
	polished := problem.PolishFully(ctx, s.clip(s.ToScaled(from.x)), from.multipliers)
	if !polished.Converged {
		return nil
	}
	u := polished.X
	for j, force := range polished.Y[:len(u)] {
		if force != 0 {
			u[j] = boundAhead(force, s.Lower[j], s.Upper[j])
		}
	}
	return s.toGiven(withoutNoise(u))
}

// newSparse has a row for each variable's bounds, and then the given rows, which unlike orthonormal ones may be sparse.
func (s *Scaled) newSparse(ctx context.Context) (*sparseqp.Problem, error) {
	n := len(s.R)
	var curvatures, rows []sparse.Entry
	for j, unit := range s.Units {
		rows = append(rows, sparse.Entry{Row: j, Col: j, Value: 1})
		for _, i := range linalg.Support(s.Q.RawRowView(j)) {
			curvatures = append(curvatures, sparse.Entry{Row: i, Col: j, Value: s.Q.At(j, i)})
		}
		for _, i := range linalg.Support(mat.Col(nil, j, s.given.A)) {
			rows = append(rows, sparse.Entry{Row: n + i, Col: j, Value: s.given.A.At(i, j) * unit})
		}
	}
	return sparseqp.NewProblem(ctx, sparseqp.Data{
		P: sparse.New(n, n, curvatures), Q: s.R, A: sparse.New(n+len(s.levels), n, rows),
		Lower: slices.Concat(s.Lower, s.levels), Upper: slices.Concat(s.Upper, s.levels),
	})
}

// withoutNoise sets to 0, which is always in the scaled box, the entries that are rounding beside the largest; and
// all of them if that is rounding beside 1, since no point near a solution of 0 has a small relative error.
func withoutNoise(u []float64) []float64 {
	if linalg.Largest(u) <= 1e-14 {
		clear(u)
	}
	return linalg.Hard(u, u, 1e-16*linalg.Largest(u))
}

func boundAhead(rate, lower, upper float64) float64 {
	if rate > 0 {
		return upper
	}
	return lower
}
