// Package mpec minimises a convex f(x) subject to ‖Bx − c‖₀ ≤ k, by the methods of
// Yuan and Ghanem, "Sparsity Constrained Minimization via Mathematical Programming
// with Equilibrium Constraints", and by the baselines that they compare with.
//
// Write r = Bx − c. Both of their methods alternate a convex step in x, under a
// weighted ℓ1 penalty on r, with an exact step in a selector that marks the k
// entries of r allowed to be nonzero. Both are local. The last iterate is only
// nearly sparse; [Problem.Finish] makes it exactly so.
package mpec

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// A Problem is
//
//	f(x) = (Ridge/2)‖x − Centre‖² + (Roughness/2)‖Gx‖² + Linearᵀx + H(Kx)   with  ‖Bx − C‖₀ ≤ Budget.
//
// B and Weigh are required; any other part may be nil. It must not be modified
// once a run has started. The x-step is direct if at most one of G, K and B is
// other than a [linalg.Copies], and that one is [linalg.Invertible].
type Problem struct {
	G, K, B        linalg.Operator
	Centre, Linear []float64
	C              []float64
	// Free is how many of the last entries of Bx − C are outside the budget, as an intercept is.
	Free int
	// Weigh returns the parts that may depend on the settings, with a new H each
	// time. Declare any such setting with [engine.Method.With].
	Weigh func(engine.Settings) Terms
	// Round, which is required unless B is the identity, returns a point near x
	// whose r is nonzero only where kept is.
	Round func(x, kept []float64) []float64
	// Fixed lists the entries of Bx − C that must be 0, whatever the budget.
	Fixed func(engine.Settings) []int
	// Sizes are read only by a method that [Scalable] has made.
	Sizes Sizes
}

// Terms are the weights of a Problem.
type Terms struct {
	Ridge, Roughness float64
	H                prox.Map // convex; its Value must accept any point
	Budget           int      // k
	// Threshold is a weight on |rᵢ| that is sure to force rᵢ to 0, and so the most
	// that a penalty need grow to. 0 means that none is known.
	Threshold float64
}

// The figures of a problem in which a budget can be measured.
const (
	Entries     engine.Unit = "m" // of r
	MostEntries engine.Unit = "one less than the number of entries"
)

func (p *Problem) measure(unit engine.Unit) float64 {
	m, _ := p.B.Dims()
	if unit == MostEntries {
		m--
	}
	return float64(m)
}

func isIdentity(m linalg.Operator) bool {
	copies, ok := m.(linalg.Copies)
	return ok && copies.Count == 1
}

func (p *Problem) check(s engine.Settings) error {
	if p.B == nil || p.Weigh == nil || p.Round == nil && !isIdentity(p.B) {
		return errors.New("a sparsity-constrained problem needs B, Weigh, and Round unless B is the identity")
	}
	m, n := p.B.Dims()
	terms := p.Weigh(s)
	switch {
	case !p.partsFit(m, n):
		return fmt.Errorf("the parts of the problem do not all fit B, which is %d×%d", m, n)
	case p.Free < 0 || p.Free >= m || p.Free > 0 && p.K == nil:
		return errors.New("free entries need a K, and must be fewer than all the entries")
	case (p.K == nil) != (terms.H == nil):
		return errors.New("a problem needs both K and H, or neither")
	case slices.ContainsFunc(p.fixedUnder(s), func(i int) bool { return i < 0 || i >= m-p.Free }):
		return errors.New("a fixed entry is not among those that the budget covers")
	case terms.Budget < 1 || terms.Budget >= m:
		return fmt.Errorf("k must be from 1 to %d, one less than the number of entries, not %d", m-1, terms.Budget)
	}
	return nil
}

// partsFit reports whether every part that is present has the size that an m×n B requires.
func (p *Problem) partsFit(m, n int) bool {
	fits := func(v []float64, length int) bool { return v == nil || len(v) == length }
	takesX := func(op linalg.Operator) bool {
		if op == nil {
			return true
		}
		_, cols := op.Dims()
		return cols == n
	}
	return fits(p.C, m) && fits(p.Centre, n) && fits(p.Linear, n) && takesX(p.G) && takesX(p.K)
}

// keepLargest returns the map that keeps the k largest entries of r that are not fixed, and the free ones.
func (f *evaluator) keepLargest(k int) prox.Map {
	return &keeping{Map: prox.Sparse(k), free: f.Free, fixed: f.zeros}
}

type keeping struct {
	prox.Map
	free    int
	fixed   []int
	scratch []float64
}

func (k *keeping) Prox(v, u []float64, step float64) {
	if len(k.fixed) > 0 {
		k.scratch = append(k.scratch[:0], u...)
		clearAt(k.scratch, k.fixed)
		u = k.scratch
	}
	counted := len(u) - k.free
	k.Map.Prox(v[:counted], u[:counted], step)
	copy(v[counted:], u[counted:])
}

func clearAt(v []float64, places []int) {
	for _, i := range places {
		v[i] = 0
	}
}

// counted returns the entries of a vector like r that the budget covers.
func (p *Problem) counted(r []float64) []float64 { return r[:len(r)-p.Free] }

// mark sets a pattern to the nonzeros of a vector like r, leaving out the free entries, and returns their number.
func (p *Problem) mark(pattern []engine.Cell, r []float64) int {
	return engine.MarkNonzeros(pattern, p.counted(r))
}

// newPattern returns one with every entry off.
func (p *Problem) newPattern() []engine.Cell {
	m, _ := p.B.Dims()
	return slices.Repeat([]engine.Cell{engine.Off}, m-p.Free)
}

// residual sets r to Bx − c.
func (p *Problem) residual(r, x []float64) {
	p.B.Apply(r, x)
	if p.C != nil {
		linalg.SubTo(r, r, p.C)
	}
}

// A Point is a solution that meets the budget exactly.
type Point struct {
	X         []float64
	Objective float64
	Nonzeros  int // of Bx − c
}

// Finish keeps the k largest entries of Bx − c, and makes the rest exactly 0.
func (p *Problem) Finish(x []float64, s engine.Settings) Point {
	f, r, kept := newEvaluator(p, s), rowsOf(p.B), rowsOf(p.B)
	p.residual(r, x)
	f.keepLargest(f.Budget).Prox(kept, r, 1)
	if p.Round != nil {
		x = p.Round(x, kept)
	} else {
		x = slices.Clone(kept)
		if p.C != nil {
			floats.Add(x, p.C)
		}
	}
	p.residual(r, x)
	// A refit leaves rounding errors where r is 0, in proportion to the size of x.
	noise := max(1e-9, 1e-14*linalg.Largest(x))
	nonzeros := floats.Count(func(v float64) bool { return math.Abs(v) > noise }, p.counted(r))
	return Point{X: x, Objective: f.value(x), Nonzeros: nonzeros}
}

// evaluator works out f under one set of settings.
type evaluator struct {
	*Problem
	Terms
	zeros  []int // the entries of r that are fixed
	gx, kx []float64
}

func newEvaluator(p *Problem, s engine.Settings) evaluator {
	return evaluator{Problem: p, Terms: p.Weigh(s), zeros: p.fixedUnder(s), gx: rowsOf(p.G), kx: rowsOf(p.K)}
}

// reweigh adopts new settings.
func (f *evaluator) reweigh(s engine.Settings) { f.Terms, f.zeros = f.Weigh(s), f.fixedUnder(s) }

func (p *Problem) fixedUnder(s engine.Settings) []int {
	if p.Fixed == nil {
		return nil
	}
	return p.Fixed(s)
}

// rowsOf returns a vector with an entry for each row of an operator, which may be nil.
func rowsOf(m linalg.Operator) []float64 {
	if m == nil {
		return nil
	}
	rows, _ := m.Dims()
	return make([]float64, rows)
}

func (f *evaluator) value(x []float64) float64 {
	distance := linalg.Norm(x)
	if f.Centre != nil {
		distance = linalg.Distance(x, f.Centre)
	}
	sum := f.Ridge / 2 * distance * distance
	if f.Linear != nil {
		sum += linalg.Dot(f.Linear, x)
	}
	if f.G != nil {
		f.G.Apply(f.gx, x)
		sum += f.Roughness / 2 * linalg.Dot(f.gx, f.gx)
	}
	if f.K != nil {
		f.K.Apply(f.kx, x)
		sum += f.H.Value(f.kx)
	}
	return sum
}
