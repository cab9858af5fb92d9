package solve

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/system"
)

// A linearSystem is the x-update where h is quadratic, the rows are affine, and no bound is kept exactly:
//
//	(∇²h + ρMᵀM + μI)x = −∇h(0) + Mᵀ(ρ(w + c) − λ) + μz
//
// Its matrix is factored again only when a setting changes.
type linearSystem struct {
	*iterate
	solver  system.Solver
	of      factored
	isSound bool // the matrix is positive definite

	downhill, offsets, side []float64 // −∇h(0), −c, and the right side
	hessian                 []system.Block
}

// factored is what a matrix was made from.
type factored struct {
	rho, mu float64
	version int
}

// ridge ties x to its last value, so weakly that it matters only along directions that nothing else holds.
// Where there are such, rounding would send x wandering along them, so the tie is made firm.
const ridge, firmRidge = 1e-13, 1e-6

func hasLinearSystem(p *program.Program) bool { return p.IsQuadratic() && p.BoundedUnknowns() == nil }

func matrixOf(p *program.Program, hessian []system.Block, rho, mu float64, stiffness []float64) system.Matrix {
	m := system.Matrix{Diagonal: slices.Repeat([]float64{mu}, p.Unknowns), Blocks: slices.Clone(hessian)}
	for _, s := range p.Slices {
		block := system.Block{A: s.Affine, Scale: rho}
		if stiffness != nil {
			block.Weights = s.Of(stiffness)
		}
		m.Blocks = append(m.Blocks, block)
	}
	return m
}

func quadraticOf(e *program.Evaluator) (downhill []float64, hessian []system.Block) {
	downhill = make([]float64, e.Unknowns)
	e.At(nil, downhill)
	return floats.ScaleTo(downhill, -1, e.Gradient(1, nil)), e.Sweeper.Derivatives().Hessian()
}

// wayOf returns how the system of a problem would be solved, or "" if it has none.
func wayOf(ctx context.Context, p *Problem, e *program.Evaluator) system.Way {
	if !hasLinearSystem(p.Program) {
		return ""
	}
	_, hessian := quadraticOf(e)
	if !p.Convex && !(system.Matrix{Diagonal: make([]float64, p.Unknowns), Blocks: hessian}).IsSemidefinite(ctx) {
		return ""
	}
	var solver system.Solver
	return solver.Choose(ctx, matrixOf(p.Program, hessian, p.curvature, 0, nil), ridge)
}

// solve reports false, and does nothing, unless the system has one solution.
func (l *linearSystem) solve(w []float64) bool {
	if now := (factored{l.Rho, l.Mu, l.version}); now != l.of {
		l.factor(now)
	}
	if !l.isSound {
		return false
	}
	pull := l.Scratch
	if l.offsets != nil {
		w = linalg.SubTo(pull, w, l.offsets)
	}
	if l.Stiffness != nil {
		w = floats.MulTo(pull, w, l.Stiffness)
	}
	linalg.Combine(pull, l.Rho, w, -1, l.Lambda)
	floats.MulTo(l.side, l.solver.Ridge, l.X)
	if linalg.AddScaled(l.side, 1, l.downhill); l.Mu > 0 {
		linalg.AddScaled(l.side, l.Mu, l.Z)
	}
	l.AddTransposed(l.side, pull)
	l.solver.Solve(context.Background(), l.X, l.side, l.share(), 50)
	l.e.Sweeper.Sweeps += 1 + l.solver.Steps()
	return true
}

// share is what conjugate gradients may leave of the residual that the last x has. That shrinks as the run converges.
func (l *linearSystem) share() float64 {
	if l.ByTerms {
		return 0.3
	}
	return 1e-12
}

func (l *linearSystem) factor(now factored) {
	if now.version != l.of.version {
		l.downhill, l.hessian, l.offsets = nil, nil, nil
		if hasLinearSystem(l.Program) {
			l.downhill, l.hessian = quadraticOf(l.e)
			l.side, l.offsets = make([]float64, l.Unknowns), make([]float64, l.Rows)
			if l.e.RowsAt(l.offsets, l.side); linalg.Largest(l.offsets) == 0 {
				l.offsets = nil
			}
		}
	}
	factorWith := func(ridge float64) bool {
		return l.solver.Factor(context.Background(), matrixOf(l.Program, l.hessian, l.Rho, l.Mu, l.Stiffness), ridge)
	}
	if l.of, l.isSound = now, l.downhill != nil && factorWith(ridge); l.isSound && l.ByTerms && l.solver.IsSingular() {
		factorWith(firmRidge)
	}
	if !l.ByTerms && l.solver.Conditioning < 1e-6 && !l.isIdentity() {
		// A saved run of such a problem has the inexact steps of Newton's method, and must be replayed with them.
		l.isSound = false
	}
}

// isIdentity reports whether M is.
func (l *linearSystem) isIdentity() bool {
	copies := l.Copies(func(*program.Slice) bool { return true })
	return l.Rows == l.Unknowns && len(copies) == l.Rows &&
		!slices.ContainsFunc(copies, func(c program.Copy) bool { return c.Row != c.Unknown || c.Weight != 1 })
}
