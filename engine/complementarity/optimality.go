package complementarity

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// This file measures how far a point is from a local minimum, in figures that no change of units moves.

// binding is the share of a row's terms within which its slack counts as 0.
const binding = 1e-4

// slackShare returns row j's aᵀx − b, as a share of the size of its terms.
func (p *Problem) slackShare(j int, x []float64) float64 {
	slack := linalg.Dot(p.rows[j], x) - p.floor[j]
	if slack == 0 {
		return 0
	}
	return slack / (math.Abs(p.floor[j]) + linalg.SizeOfTerms(p.rows[j], x))
}

// Violation returns the most by which x breaks a row of Ax ≥ b, as a share of the size of that row's terms.
func (p *Problem) Violation(x []float64) (worst float64) {
	for j := range p.rows {
		worst = max(worst, -p.slackShare(j, x))
	}
	return worst
}

// Stationarity says how far x is from the best point on its own support, from 0 to about 1. The slope alone cannot
// tell: beside a dominant term, or along collinear columns, it is small far from there.
//
// An empty support would always pass, and is where a frozen run stays. So x = 0 is held to more: no single entry
// may save more than its price γ. The only error is the context's.
func (p *Problem) Stationarity(ctx context.Context, x []float64, gamma float64) (float64, error) {
	support := linalg.Support(x)
	switch {
	case len(support) == 0:
		saving := p.bestFirstEntry()
		return max(saving-gamma, 0) / max(saving, gamma), nil
	case p.regression != nil:
		_, saving := p.leastSquaresStep(ctx, x)
		return math.Sqrt(saving / (p.misfitScale(x) + gamma*float64(len(support)))), ctx.Err()
	}
	step := (&descent{Problem: p}).modelOn(support, x).step(ctx, x)
	if step == nil {
		return 1, ctx.Err()
	}
	unbalanced, err := p.unbalancedShare(ctx, x, support)
	distance := linalg.Norm(step)
	ofSize, ofReach := min(distance/linalg.Norm(x), 1), min(distance/p.reach(x, support, gamma), lastDigits)
	return max(unbalanced, ofSize, ofReach), err
}

// lastDigits caps the fault of a point that is near the minimum beside its own size: a refit mends that.
const lastDigits = 0.01

// reach is a length that, unlike ‖x‖, no offset in x inflates: ten times the way that the slope would carry x, and
// that x can go for the price of its entries. It is never below what rounding leaves of x.
func (p *Problem) reach(x []float64, support []int, gamma float64) float64 {
	curvature := 0.0
	for _, j := range support {
		curvature = max(curvature, p.curvature(j))
	}
	if curvature == 0 {
		return math.Inf(1)
	}
	carried := linalg.Norm(linalg.Pick(p.gradient(x), support)) / curvature
	paidFor := math.Sqrt(2 * gamma * float64(len(support)) / curvature)
	return max(10*(carried+paidFor), 1e-8*linalg.Norm(x))
}

// misfitScale is ‖Ax − b‖², unless ‖Ax‖² is less: an offset in b that no column explains must not hide an error.
// It is never below what rounding leaves of an exact fit.
func (p *Problem) misfitScale(x []float64) float64 {
	f, b := p.fitAt(x), p.regression.b
	fitted := linalg.Distance(b, f.residual)
	return min(f.value, fitted*fitted) + 1e-21*linalg.Dot(b, b)
}

// bestFirstEntry returns what one entry can take off f(0) within the constraints, at the least.
func (p *Problem) bestFirstEntry() (saving float64) {
	for j, slope := range p.gradient(make([]float64, p.size())) {
		curvature, room := p.curvature(j), math.Inf(1)
		for i, row := range p.rows {
			if row[j]*slope > 0 {
				room = min(room, max(-p.floor[i], 0)/math.Abs(row[j]))
			}
		}
		if curvature > 0 {
			room = min(room, math.Abs(slope)/curvature)
		}
		if gain := room * (math.Abs(slope) - curvature*room/2); gain > saving {
			saving = gain
		}
	}
	return saving
}

// curvature bounds the second derivative of f in one entry.
func (p *Problem) curvature(j int) float64 {
	switch {
	case p.regression != nil:
		return 2 * p.regression.Square(j)
	case p.g != nil:
		return 2*p.general.m.At(j, j) + p.g.Lipschitz()
	}
	return 2 * p.general.m.At(j, j)
}

// slopeSizes returns the size of the terms that make up each entry of ∇f(x) on a support.
func (p *Problem) slopeSizes(x []float64, support []int) []float64 {
	sizes, ofG := make([]float64, len(support)), make([]float64, len(x))
	if p.g != nil {
		p.g.Eval(ofG, x)
	}
	for i, j := range support {
		if r := p.regression; r != nil {
			sizes[i] = 2 * r.Length(j) * linalg.Norm(r.b)
		} else {
			sizes[i] = 2*linalg.SizeOfTerms(p.general.m.RawRowView(j), x) + math.Abs(p.d[j]) + math.Abs(ofG[j])
		}
	}
	return sizes
}

// unbalancedShare returns the most of an entry's slope that multipliers on the binding rows leave uncancelled.
func (p *Problem) unbalancedShare(ctx context.Context, x []float64, support []int) (float64, error) {
	sizes := p.slopeSizes(x, support)
	linalg.Clamp(sizes, sizes, max(1e-6*floats.Max(sizes), 1e-300), math.Inf(1)) // an entry may be absent from f
	var normals [][]float64
	for _, row := range p.bindingRows(x, support) {
		normals = append(normals, linalg.Unit(floats.DivTo(row, row, sizes)))
	}
	slope := linalg.Pick(p.gradient(x), support)
	_, rest, err := linalg.NearestInCone(ctx, normals, floats.DivTo(slope, slope, sizes))
	return linalg.Largest(rest), err
}

// bindingRows returns copies of the rows that have no slack at x, on a support.
func (p *Problem) bindingRows(x []float64, support []int) (rows [][]float64) {
	for j, row := range p.rows {
		if p.slackShare(j, x) <= binding {
			rows = append(rows, linalg.Pick(row, support))
		}
	}
	return rows
}

// IsSaddle reports whether f curves downwards in a direction that keeps to the support of x and to its binding
// rows. A stationary x is then no minimum. The only error is the context's.
func (p *Problem) IsSaddle(ctx context.Context, x []float64) (bool, error) {
	support := linalg.Support(x)
	if p.concavity() == 0 || len(support) == 0 {
		return false, nil
	}
	normals := linalg.BasisOf(p.bindingRows(x, support), 1e-12)
	m := mat.NewDense(len(support), len(support), nil)
	for i, j := range support {
		m.SetRow(i, linalg.Pick(p.general.m.RawRowView(j), support))
	}
	for range 2 { // project the rows, and then the columns
		for i := range support {
			normals.Split(m.RawRowView(i))
		}
		m = mat.DenseCopyOf(m.T())
	}
	values, err := linalg.Eigenvalues(ctx, m)
	if err != nil {
		return false, ctx.Err()
	}
	allowed := 1e-9 * p.general.eigen.Norm()
	if p.g != nil {
		allowed += p.g.Lipschitz() / 2
	}
	return floats.Min(values) < -allowed, nil
}
