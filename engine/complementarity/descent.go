// The refit of a constrained problem on a support S. It repeats the step δ that solves
//
//	minimise  ∇f(x)ᵀδ + ½δᵀHδ  subject to  A(x + δ) ≥ b,  with δ = 0 off S,
//
// where H is 2M on S, shifted to be definite and to bound the curvature of g. With H = LLᵀ and z = Lᵀδ + L⁻¹∇f, that
// is to find the shortest z in a polyhedron, which Lawson and Hanson reduce to nonnegative least squares.

package complementarity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

const (
	maxDescents = 500
	overhead    = 3e4 // what allocating adds to a small step, counted in multiplications
	// roundoff is the share of a vector's largest entry, or of a row's terms, that is put down to rounding.
	roundoff = 1e-9
)

// A descent refits supports, and counts what that takes. It is for the use of one goroutine.
type descent struct {
	*Problem
	work float64 // multiplications, roughly
}

// refit returns a local minimum on a support, starting from x, or nil if the support cannot meet the constraints.
func (d *descent) refit(ctx context.Context, from []float64, support []int) []float64 {
	x := make([]float64, len(from))
	for _, j := range support {
		x[j] = from[j]
	}
	model := d.modelOn(support, x)
	for range maxDescents {
		step := model.step(ctx, x)
		if step == nil {
			return nil
		}
		for i, j := range support {
			x[j] += step[i]
		}
		if !(linalg.Norm(step) > roundoff*linalg.Norm(x)) {
			break
		}
	}
	linalg.Hard(x, x, roundoff*linalg.Largest(x)) // an entry on a bound of 0 is only nearly 0
	if !(d.Violation(x) <= 100*roundoff) {
		return nil
	}
	return x
}

// A localModel is the quadratic programme of the steps on one support.
type localModel struct {
	*descent
	support []int
	factor  blas64.Triangular // Lᵀ; empty if the support is, or if H overflows
	normals [][]float64       // L⁻¹aⱼ for each row
}

func (d *descent) modelOn(support []int, x []float64) *localModel {
	m, k := &localModel{descent: d, support: support}, len(support)
	d.work += float64(k*k*(k+len(d.rows))) + overhead
	var cholesky mat.Cholesky
	if k == 0 || !cholesky.Factorize(d.hessian(support, x)) {
		return m
	}
	m.factor = cholesky.RawU().(*mat.TriDense).RawTriangular()
	for _, row := range d.rows {
		m.normals = append(m.normals, m.solve(blas.Trans, linalg.Pick(row, support)))
	}
	return m
}

// hessian returns H. Where f is flat, its shift keeps a step within a million times the size of x.
func (p *Problem) hessian(support []int, x []float64) *mat.SymDense {
	shift := 2.02 * p.concavity()
	if p.g != nil {
		shift += p.g.Lipschitz()
	}
	flat := 1e-6 * linalg.Norm(linalg.Pick(p.gradient(x), support)) / max(linalg.Norm(x), p.extent())
	h := mat.NewSymDense(len(support), nil)
	for i, j := range support {
		copy(h.RawSymmetric().Data[i*len(support):], linalg.Pick(p.general.m.RawRowView(j), support))
	}
	h.ScaleSym(2, h)
	for i := range support {
		h.SetSym(i, i, max((1+1e-10)*h.At(i, i)+shift+flat, 1e-100))
	}
	return h
}

// solve overwrites v with L⁻¹v if told to transpose, and otherwise with L⁻ᵀv.
func (m *localModel) solve(transpose blas.Transpose, v []float64) []float64 {
	blas64.Trsv(transpose, m.factor, blas64.Vector{N: len(v), Inc: 1, Data: v})
	return v
}

// step returns δ on the support, or nil if no step meets the constraints.
func (m *localModel) step(ctx context.Context, x []float64) []float64 {
	k := len(m.support)
	if k == 0 {
		return []float64{}
	}
	if m.factor.N == 0 {
		return nil
	}
	m.work += float64(k*(len(x)+k*len(m.rows))+20*len(x)*len(m.rows)) + overhead
	slope := m.solve(blas.Trans, linalg.Pick(m.gradient(x), m.support))
	floors := make([]float64, len(m.rows))
	for j, row := range m.rows {
		floors[j] = m.floor[j] - linalg.Dot(row, x) + linalg.Dot(m.normals[j], slope)
	}
	shortest, _ := linalg.LeastDistance(ctx, m.normals, floors, k, 1e-6) // which finds no point if it is cancelled
	z := shortest.Point
	if z == nil {
		return nil
	}
	return m.solve(blas.NoTrans, linalg.SubTo(z, z, slope))
}

// extent is a first guess at ‖x‖: how far the constraints push it from 0, or else how far it goes before the
// curvature of f or the constraints stop it.
func (p *Problem) extent() float64 {
	pushed, stops := 0.0, []float64{}
	for j, row := range p.rows {
		if distance := p.floor[j] / linalg.Norm(row); distance < 0 && !math.IsInf(distance, -1) {
			stops = append(stops, -distance)
		} else if distance > pushed {
			pushed = distance
		}
	}
	free := linalg.Norm(p.d) / (2 * p.general.eigen.Norm())
	if slices.Sort(stops); len(stops) > 0 && !(free > 0 && free < stops[len(stops)/2]) {
		free = stops[len(stops)/2]
	}
	switch {
	case pushed > 0:
		return pushed
	case free > 0 && !math.IsInf(free, 1):
		return free
	}
	return 1
}
