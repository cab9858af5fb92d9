package partial

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
)

// This file holds the closed forms that start from the minimiser of a quadratic h, and take account of the terms.

// A separable is for a diagonal Hessian, where each row of each term is a multiple of one unknown, and no two terms
// share one. The minimiser is then made of the terms' proximal maps.
type separable struct {
	bends   []float64
	copies  [][]program.Copy // of each slice, with its own rows
	steps   [][]float64      // of each slice's groups
	choices [][]float64      // the different ones among those
	u, v    []float64
}

// newSeparable returns nil if the program is not.
func newSeparable(p *program.Program, solver *system.Solver, hessian system.Matrix) *separable {
	if solver.Way != system.ByDivision {
		return nil
	}
	s := &separable{bends: hessian.Folded().Diagonal, u: make([]float64, p.Rows), v: make([]float64, p.Rows)}
	isTaken := make([]bool, p.Unknowns)
	for _, slice := range p.Slices {
		copies, ok := copiesOf(p, slice, isTaken)
		if !ok || !s.findSteps(slice, copies) {
			return nil
		}
	}
	return s
}

// copiesOf marks the unknowns that a slice takes. A bound can be met by clipping only if the term is convex, and acts
// entry by entry.
func copiesOf(p *program.Program, slice *program.Slice, isTaken []bool) (_ []program.Copy, ok bool) {
	copies := p.Copies(func(other *program.Slice) bool { return other == slice })
	if !p.IsAffine(slice.Affine) || copies == nil || len(copies) != slice.Written().Count() {
		return nil, false
	}
	isEntrywise := slice.Groups == slice.Rows
	if !isEntrywise && !keepsOtherRows(slice, len(copies)) {
		return nil, false
	}
	for _, c := range copies {
		isBounded := !math.IsInf(p.Lower[c.Unknown], 0) || !math.IsInf(p.Upper[c.Unknown], 0)
		if isTaken[c.Unknown] || isBounded && (!isEntrywise || slice.Nonconvex) {
			return nil, false
		}
	}
	for k, c := range copies {
		if isTaken[c.Unknown] && slice.Coupled == 0 { // only a symmetric matrix may have an unknown twice
			return nil, false
		}
		isTaken[c.Unknown], copies[k].Row = true, c.Row-int32(slice.First)
	}
	return copies, true
}

// keepsOtherRows reports whether the proximal map leaves alone each row of no unknown, such as a ball's radius.
func keepsOtherRows(slice *program.Slice, copies int) bool {
	return copies >= slice.Rows || slice.HasFixedLevels && copies == slice.Rows-slice.Groups
}

// findSteps reports whether each group has one, and the slice few that differ.
func (s *separable) findSteps(slice *program.Slice, copies []program.Copy) bool {
	const mostChoices = 64
	squares, steps := make([]float64, len(s.bends)), make([]float64, slice.Groups)
	for _, c := range copies {
		squares[c.Unknown] += c.Weight * c.Weight
	}
	for _, c := range copies {
		own, step := &steps[int(c.Row)%slice.Groups], squares[c.Unknown]/s.bends[c.Unknown]
		if *own != 0 && math.Abs(*own-step) > 1e-12*step {
			return false
		}
		*own = step
	}
	if slice.Kind != program.Penalty { // a projection is the same at any step
		steps = slices.Repeat([]float64{1}, len(steps))
	}
	choices := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(steps))), func(step float64) bool {
		return step == 0
	})
	s.copies, s.steps, s.choices = append(s.copies, copies), append(s.steps, steps), append(s.choices, choices)
	return len(choices) <= mostChoices
}

// apply moves the minimiser of h to that of the whole.
func (s *separable) apply(e *program.Evaluator, x []float64) {
	for k, slice := range e.Slices {
		u, v := slice.At(slice.Of(s.u), x), slice.Of(s.v)
		for _, step := range s.choices[k] {
			e.Terms[k].Prox(v, u, step)
			for _, c := range s.copies[k] {
				if len(s.choices[k]) == 1 || s.steps[k][int(c.Row)%slice.Groups] == step {
					x[c.Unknown] = (v[c.Row]-slice.Constant[c.Row])/c.Weight + 0
				}
			}
		}
	}
	linalg.Clip(x, x, e.Lower, e.Upper)
}

// equations are linear ones, Ex = e, or one inequality. With H the Hessian, the minimiser moves by
// −H⁻¹Eᵀ(EH⁻¹Eᵀ)⁻¹(Ex − e).
type equations struct {
	moves       *mat.Dense // EH⁻¹
	coupling    system.Square
	excess, met []float64
}

// newEquations returns nil if the program's terms are any others, or the equations are many or not independent.
func newEquations(p *program.Program, solver *system.Solver) *equations {
	const mostEntries = 2_000_000
	isOther := func(s *program.Slice) bool {
		return s.Kind != program.Intervals || !p.IsAffine(s.Affine) || p.Rows > 1 && !slices.Equal(s.Lower, s.Upper)
	}
	if slices.ContainsFunc(p.Slices, isOther) || p.BoundedUnknowns() != nil || p.Rows*p.Unknowns > mostEntries ||
		p.Rows > p.Unknowns || solver.Way == system.ByIteration {
		return nil
	}
	q := &equations{
		moves: mat.NewDense(p.Rows, p.Unknowns, nil), excess: make([]float64, p.Rows),
		met: make([]float64, p.Rows),
	}
	var maps []linear.Affine
	for _, s := range p.Slices {
		maps = append(maps, s.Affine)
	}
	rows, row, coupling := linear.Stack(maps...).Written(), make([]float64, p.Unknowns), make([]float64, p.Rows*p.Rows)
	for i := range p.Rows {
		clear(row)
		rows.EachInRow(i, func(j int, weight float64) { row[j] = weight })
		solver.Solve(context.Background(), q.moves.RawRowView(i), row, 0, 0)
		rows.Apply(coupling[i*p.Rows:][:p.Rows], q.moves.RawRowView(i))
	}
	if !q.coupling.Factor(coupling, p.Rows) {
		return nil
	}
	return q
}

func (q *equations) project(e *program.Evaluator, x []float64) {
	e.RowsAt(q.excess, x)
	e.Prox(q.met, q.excess, 1, nil)
	floats.Sub(q.excess, q.met)
	q.coupling.Solve(q.excess)
	linalg.AddMulTransVec(x, -1, q.moves, q.excess)
}
