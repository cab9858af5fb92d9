// Gradient support pursuit (GraSP), a baseline of Yuan and Ghanem for sparse logistic
// regression. It need not converge.
//
// x and ∇f(x) are in greedy. S is candidates, and p is point.

package mpec

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"

	"admmlab/engine"
	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var graspUpdates = []string{
	"S = the support of x, and of the 2{k} largest entries of ∇f(x)",
	"p = argmin f, among the points whose support is within S",
	"x ← the {k} largest entries of p",
}

// GraSP is the solver grasp. It is limited in k, since it factorises matrices of order 3k.
var GraSP = greedyMethod("grasp", "Gradient support pursuit", graspUpdates, 500, newGrasp)

// grasp minimises f on its candidates by Newton's method. Each piece of an iteration is one Newton step.
type grasp struct {
	greedy
	widen      prox.Map // keeps the 2k largest entries
	candidates []int
	columns    []float64 // of K, for the candidates, end to end
	point      []float64 // the Newton iterate
	hessian    []float64
	direction  []float64
	weighted   []float64
	stepsLeft  int
	open       bool
}

const maxNewtonSteps = 100

func newGrasp(g greedy) engine.Solver {
	return &grasp{greedy: g, point: rowsOf(g.B), weighted: rowsOf(g.K)}
}

func (s *grasp) Tune(settings engine.Settings, changed string) {
	s.greedy.Tune(settings, changed)
	s.widen = s.keepLargest(2 * s.Budget)
	// After k is lowered, x keeps its old support for one more iteration.
	most := min(2*s.Budget+max(s.Budget, s.mark(s.support, s.x))+s.Free, len(s.x))
	s.candidates, s.direction = make([]int, 0, most), make([]float64, most)
	s.columns, s.hessian = make([]float64, most*len(s.kx)), make([]float64, most*most)
}

func (s *grasp) column(i int) []float64 { return s.columns[i*len(s.kx) : (i+1)*len(s.kx)] }

func (s *grasp) Advance() bool {
	switch {
	case !s.open:
		s.chooseCandidates()
	case s.stepsLeft > 0 && s.newtonStep():
		s.stepsLeft--
	default:
		s.stepsLeft = 0
	}
	return s.stepsLeft == 0
}

func (s *grasp) Step() engine.Measures {
	s.minimiseOnCandidates()
	s.threshold(s.point)
	return s.moveToNext()
}

// minimiseOnCandidates chooses S and finds p. The driver may have taken some pieces of that already.
func (s *grasp) minimiseOnCandidates() {
	advanceToEnd(s.Advance)
	s.open = false
}

func (s *grasp) chooseCandidates() {
	s.findGradient(s.x)
	s.widen.Prox(s.next, s.gradient, 1)
	s.candidates = s.candidates[:0]
	clear(s.trial)
	for j, x := range s.x {
		if x != 0 || s.next[j] != 0 {
			s.trial[j] = 1
			s.K.Apply(s.column(len(s.candidates)), s.trial)
			s.trial[j], s.candidates = 0, append(s.candidates, j)
		}
	}
	copy(s.point, s.x)
	s.open, s.stepsLeft = true, maxNewtonSteps
}

// newtonStep reports whether another is needed.
func (s *grasp) newtonStep() bool {
	size := len(s.candidates)
	s.findGradient(s.point)
	for i, j := range s.candidates {
		for sample, slope := range s.kx {
			s.weighted[sample] = -slope * (1 + slope) * s.column(i)[sample]
		}
		for other := i; other < size; other++ {
			s.hessian[i*size+other] = linalg.Dot(s.weighted, s.column(other))
		}
		s.hessian[i*size+i] += s.Ridge
		s.direction[i] = s.gradient[j]
	}
	if size == 0 || !kernel.Cholesky(s.hessian, size) {
		return false
	}
	factor := blas64.Triangular{N: size, Stride: size, Uplo: blas.Upper, Diag: blas.NonUnit, Data: s.hessian}
	direction := blas64.Vector{N: size, Inc: 1, Data: s.direction}
	blas64.Trsv(blas.Trans, factor, direction)
	decrement := blas64.Dot(direction, direction)
	blas64.Trsv(blas.NoTrans, factor, direction)

	// Halve the step until it lowers f. Near the end, f is too flat to judge by.
	before := s.value(s.point)
	copy(s.trial, s.point)
	for step := 1.0; step > 1e-10; step /= 2 {
		for i, j := range s.candidates {
			s.point[j] = s.trial[j] - step*s.direction[i]
		}
		if decrement < 1e-9*before || s.value(s.point) <= before-step*decrement/4 {
			break
		}
	}
	return decrement > 1e-18*(1+before)
}
