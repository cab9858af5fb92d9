package loop

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/partial"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

// A Register is the slots of an array, row by row.
type Register struct{ First, Height, Width int }

// Len returns the number of its slots.
func (r Register) Len() int { return r.Height * r.Width }

func (r Register) in(memory []float64) []float64 { return memory[r.First:][:r.Len()] }

// Value returns what the register holds, as a map of the memory.
func (r Register) Value() array.Value {
	return array.Value{Affine: linear.Entries(r.First, r.Len()), Height: r.Height, Width: r.Width}
}

// Store sets a register to a map of the memory.
func Store(to Register, of linear.Affine) Instruction {
	return Instruction{Work: float64(of.Work() + of.Rows), On: func(memory []float64) func() error {
		values := to.in(memory)
		return func() error {
			of.At(values, memory)
			return nil
		}
	}}
}

// Apply works an operation out.
func Apply(o *array.Operation) Instruction {
	work := float64(o.Argument.Work() + 30*max(o.Count, o.Argument.Rows))
	if o.Atom != nil && o.IsSpectral {
		work *= math.Sqrt(float64(o.Argument.Rows))
	}
	return Instruction{Work: work, On: func(memory []float64) func() error {
		evaluate := o.NewEvaluator()
		return func() error {
			evaluate(memory)
			return nil
		}
	}}
}

// Scale sets a register to a multiple of another.
func Scale(to, of, by Register) Instruction {
	return Instruction{Work: float64(to.Len()), On: func(memory []float64) func() error {
		return func() error {
			floats.ScaleTo(to.in(memory), memory[by.First], of.in(memory))
			return nil
		}
	}}
}

// Multiply sets a register to the product of two matrices.
func Multiply(to, left, right Register) Instruction {
	return Instruction{Work: float64(to.Len()) * float64(left.Width), On: func(memory []float64) func() error {
		view := func(r Register) blas64.General { return linear.General(r.in(memory), r.Width) }
		return func() error {
			blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, view(left), view(right), 0, view(to))
			return nil
		}
	}}
}

// Solve solves a system whose matrix has been factored.
func Solve(to Register, matrix *array.Divisor, sides Register) Instruction {
	return Instruction{Work: float64(to.Len()) * float64(sides.Height), On: func(memory []float64) func() error {
		scratch := make([]float64, sides.Height)
		return func() error {
			matrix.Solve(to.in(memory), sides.in(memory), scratch)
			return nil
		}
	}}
}

// FactorAndSolve is for a matrix that changes from one iteration to the next.
func FactorAndSolve(to, matrix, sides Register) Instruction {
	work := float64(matrix.Len()) * float64(min(matrix.Height, matrix.Width)+sides.Width)
	if matrix.Height != matrix.Width {
		work *= 50
	}
	return Instruction{Work: work / 2, On: func(memory []float64) func() error {
		divisor := &array.Divisor{}
		solve := Solve(to, divisor, sides).On(memory)
		return func() error {
			if !tape.IsFinite(matrix.in(memory)...) {
				return errors.New("the system's matrix is not finite")
			}
			if err := divisor.Factor(matrix.in(memory), matrix.Height, matrix.Width); err != nil {
				return err
			}
			return solve()
		}
	}}
}

// Threshold is soft or hard, at one level or at one for each entry.
func Threshold(to, of, levels Register, isSoft bool) Instruction {
	return Instruction{Work: float64(4 * to.Len()), On: func(memory []float64) func() error {
		results, values, levels := to.in(memory), of.in(memory), levels.in(memory)
		return func() error {
			if isSoft && len(levels) == 1 && levels[0] >= 0 && !math.IsNaN(linalg.Probe(values)) {
				linalg.Soft(results, values, levels[0])
				return nil
			}
			for i, value := range values {
				excess := max(math.Abs(value)-levels[min(i, len(levels)-1)], 0)
				if results[i] = math.Copysign(excess, value) + 0; !isSoft && excess > 0 {
					results[i] = value
				}
			}
			return nil
		}
	}}
}

// A Subproblem is a program whose unknowns are a variable's, then those that the memory gives, and then hidden ones.
type Subproblem struct {
	*partial.Problem
	Unknowns int
	// Entries has the unknown of each entry of the variable.
	Entries []int
	// Given fill the unknowns from FirstGiven onwards.
	Given      []linear.Affine
	FirstGiven int
}

// load sets the unknowns, with the variable at a point.
func (s *Subproblem) load(unknowns, memory, point []float64) {
	clear(unknowns)
	for i, j := range s.Entries {
		unknowns[j] = point[i]
	}
	rest := unknowns[s.FirstGiven:]
	for i := range s.Given {
		rest = rest[len(s.Given[i].At(rest[:s.Given[i].Rows], memory)):]
	}
}

// Minimise starts from a point. If the subproblem has a spring, that ties the variable to the point, with a step.
func Minimise(to Register, s *Subproblem, from, step Register) Instruction {
	return Instruction{Work: s.Work, On: func(memory []float64) func() error {
		m, unknowns, point, results := s.NewMinimiser(), make([]float64, s.Unknowns), from.in(memory), to.in(memory)
		return func() (err error) {
			if s.load(unknowns, memory, point); len(m.Weights) > 0 {
				if m.Weights[0] = 1 / memory[step.First]; !(m.Weights[0] > 0 && tape.IsFinite(m.Weights[0])) {
					return errors.New("the step of a proximal map must be a positive number")
				}
				copy(m.Targets[0], point)
			}
			if math.IsNaN(0 * linalg.Probe(unknowns)) {
				return errors.New("a value that is minimised with is not finite")
			}
			err = m.Minimise(unknowns)
			for i, j := range s.Entries {
				results[i] = unknowns[j]
			}
			return err
		}
	}}
}

// Differentiate finds the subproblem's gradient at a point.
func Differentiate(to Register, s *Subproblem, at Register) Instruction {
	return Instruction{Work: s.Work, On: func(memory []float64) func() error {
		m, unknowns := s.NewMinimiser(), make([]float64, s.Unknowns)
		return func() error {
			s.load(unknowns, memory, at.in(memory))
			copy(to.in(memory), m.Gradient(unknowns))
			return nil
		}
	}}
}
