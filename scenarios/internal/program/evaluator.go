package program

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/internal/program/tape"
)

// An Evaluator works a program out, without allocating. It is for one goroutine.
type Evaluator struct {
	*Program
	Sweeper *tape.Evaluator
	Terms   []Term // of each slice

	one, along []float64
	isAffine   bool // of g
	isFlat     bool // the function of the last Gradient is affine
}

// NewEvaluator returns one for the program.
func (p *Program) NewEvaluator() *Evaluator {
	e := &Evaluator{Program: p, Sweeper: p.Tape.NewEvaluator(), one: make([]float64, 1), isAffine: p.HasAffineRows()}
	for _, s := range p.Slices {
		e.Terms = append(e.Terms, s.New())
	}
	return e
}

// At returns h(x), and sets g to g(x) unless it is nil.
func (e *Evaluator) At(g, x []float64) float64 {
	e.Sweeper.Forwards(x)
	if g != nil {
		e.rowsAt(g, e.Sweeper.Values)
	}
	return e.Smooth.At(e.one, e.Sweeper.Values)[0]
}

// RowsAt is At for g alone. If that is affine, it leaves the tape as it was.
func (e *Evaluator) RowsAt(g, x []float64) {
	if e.isAffine {
		e.rowsAt(g, x)
	} else {
		e.At(g, x)
	}
}

func (e *Evaluator) rowsAt(g, slots []float64) {
	for _, s := range e.Slices {
		s.At(s.Of(g), slots)
	}
}

// Gradient returns that of weight·h + yᵀg, at the point of the last At. y may be nil. It is valid until the next call.
func (e *Evaluator) Gradient(weight float64, y []float64) []float64 {
	adjoints := e.Sweeper.Adjoints
	clear(adjoints)
	if y != nil {
		e.AddTransposed(adjoints, y)
	}
	if e.isFlat = weight == 0 && e.isAffine; e.isFlat {
		return adjoints[:e.Unknowns]
	}
	e.one[0] = weight
	e.Smooth.AddTransposed(adjoints, e.one)
	return e.Sweeper.Backwards()
}

// AddTransposed adds Mᵀy to a vector of the slots; or of the unknowns, if g is affine.
func (p *Program) AddTransposed(dst, y []float64) {
	for _, s := range p.Slices {
		s.AddTransposed(dst, s.Of(y))
	}
}

// Curve returns (∇²L + ∇gᵀW∇g)·direction, where L is the function of the last Gradient, and W is diagonal. Nil
// weights leave the second term out. It is valid until the next call.
func (e *Evaluator) Curve(direction, weights []float64) []float64 {
	if e.along == nil {
		e.along = make([]float64, e.Rows)
	}
	tangents, changes := direction, e.Sweeper.Adjoints[:e.Unknowns]
	if e.isFlat {
		clear(changes)
	} else {
		e.Sweeper.Along(direction)
		tangents, changes = e.Sweeper.Tangents, e.Sweeper.Changes
	}
	if len(weights) > 0 {
		for _, s := range e.Slices {
			s.Apply(s.Of(e.along), tangents)
		}
		floats.Mul(e.along, weights)
		e.AddTransposed(changes, e.along)
	}
	if e.isFlat {
		return changes
	}
	return e.Sweeper.Back()
}

// Price returns P(v), in which the constraints count for nothing.
func (e *Evaluator) Price(v []float64) (sum float64) {
	for k, s := range e.Slices {
		if s.Kind == Penalty {
			sum += e.Terms[k].Value(s.Of(v))
		}
	}
	return sum
}

// Prox sets v to the proximal point of P at u, where row i has the penalty ρ·stiffness[i]. That is the same throughout
// a slice, unless its term is a box. A nil stiffness is all ones.
func (e *Evaluator) Prox(v, u []float64, rho float64, stiffness []float64) {
	for k, s := range e.Slices {
		e.Terms[k].Prox(s.Of(v), s.Of(u), s.Step(rho, stiffness))
	}
}

// Step returns that of the slice's proximal map; see [Evaluator.Prox].
func (s *Slice) Step(rho float64, stiffness []float64) float64 {
	if stiffness == nil {
		return 1 / rho
	}
	return 1 / (rho * stiffness[s.First])
}
