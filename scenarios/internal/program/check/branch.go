package check

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
)

// This file finds the exact optimum of a small problem with binary unknowns. Where they are all its unknowns, every
// choice can be tried. Where it is convex but for them, branch and bound leaves most choices out.

// The work that a search may take, which is a second or two; and what one relaxation counts for, in passes.
const mostBranching, passesPerRelaxation = 4e8, 2000

// An Exact is the outcome of a complete search. X is nil if no choice is feasible.
type Exact struct{ X []float64 }

func isBinary(s *program.Slice) bool { return s.Kind == program.Binaries }

// withBinariesAt returns the program with each binary unknown rounded and held; or nil if it has none.
func (j *Judge) withBinariesAt(x []float64) *program.Program {
	if !slices.ContainsFunc(j.Slices, isBinary) {
		return nil
	}
	fixed, g := *j.Program, make([]float64, j.Rows)
	fixed.Slices, fixed.Rows, fixed.Lower, fixed.Upper = nil, 0, slices.Clone(j.Lower), slices.Clone(j.Upper)
	for _, c := range j.Copies(isBinary) {
		k := c.Unknown
		g[c.Row] = min(max(math.Round(x[k]), 0), 1)
		fixed.Lower[k] = min(max(g[c.Row], j.Lower[k]), j.Upper[k]) // if a bound forbids it, its row is broken
		fixed.Upper[k] = fixed.Lower[k]
	}
	for _, s := range j.Slices {
		if isBinary(s) {
			s = program.NewIntervals(s.Affine, s.Of(g), s.Of(g), s.Lines...)
		}
		fixed.Add(s)
	}
	return &fixed
}

type tree struct {
	*Judge
	relaxed  program.Program
	binaries []int
	best     []float64
	lowest   float64
	spent    float64
}

// FindExact returns nil if it cannot make a complete search. isConvex is of the problem without its binary conditions.
func (j *Judge) FindExact(ctx context.Context, isConvex bool) *Exact {
	t := &tree{Judge: j, lowest: math.Inf(1)}
	t.relaxed = program.Program{Tape: j.Tape, Smooth: j.Smooth, Start: j.Start, Convex: isConvex}
	for _, s := range j.Slices {
		if s.Kind != program.Binaries {
			t.relaxed.Add(s)
		}
	}
	lower, upper := slices.Clone(j.Lower), slices.Clone(j.Upper)
	for _, c := range j.Copies(isBinary) {
		k := int(c.Unknown)
		if lower[k], upper[k] = max(math.Ceil(lower[k]), 0), min(math.Floor(upper[k]), 1); lower[k] > upper[k] {
			return &Exact{}
		}
		t.binaries = append(t.binaries, k)
	}
	slices.Sort(t.binaries)
	if t.binaries = slices.Compact(t.binaries); !t.explore(ctx, lower, upper, j.Start) {
		return nil
	}
	return &Exact{t.best}
}

// explore reports whether it has dealt with every choice within some bounds.
func (t *tree) explore(ctx context.Context, lower, upper, from []float64) bool {
	free := slices.DeleteFunc(slices.Clone(t.binaries), func(k int) bool { return lower[k] == upper[k] })
	choices := math.Exp2(float64(len(free)))
	if len(t.binaries) == t.Unknowns && (!t.relaxed.Convex || choices <= 4*passesPerRelaxation) {
		return t.afford(ctx, choices) && t.tryEach(ctx, slices.Clone(lower), free)
	}
	if !t.relaxed.Convex || !t.afford(ctx, passesPerRelaxation) {
		return false
	}
	x, isDone := t.relax(ctx, lower, upper, from, free)
	if isDone || len(free) == 0 {
		return isDone
	}
	k := slices.MaxFunc(free, func(a, b int) int { return cmp.Compare(x[a]*(1-x[a]), x[b]*(1-x[b])) })
	for _, value := range []float64{math.Round(x[k]), 1 - math.Round(x[k])} {
		lower, upper := slices.Clone(lower), slices.Clone(upper)
		if lower[k], upper[k] = value, value; !t.explore(ctx, lower, upper, x) {
			return false
		}
	}
	return true
}

func (t *tree) afford(ctx context.Context, passes float64) bool {
	t.spent += passes * (t.work + 50)
	return t.spent <= mostBranching && ctx.Err() == nil
}

// relax lets the free unknowns lie between 0 and 1. That may show that none of their choices needs trying.
func (t *tree) relax(ctx context.Context, lower, upper, from []float64, free []int) (_ []float64, isDone bool) {
	relaxed := t.relaxed
	relaxed.Lower, relaxed.Upper = lower, upper
	judge, x := NewJudge(&relaxed), linalg.Clip(make([]float64, len(from)), from, lower, upper)
	if _, contradiction := judge.Feasible(ctx, x, MostWork/100); contradiction != nil {
		return nil, true
	}
	found := judge.Finish(ctx, Answer{X: x}, MostWork/100)
	if !found.Check.Holds() {
		return x, false
	}
	bound := judge.Objective(found.X)
	if bound+1e-9*math.Abs(bound) >= t.lowest {
		return nil, true
	}
	if slices.ContainsFunc(free, func(k int) bool { return found.X[k] != 0 && found.X[k] != 1 }) {
		return found.X, false
	}
	t.best, t.lowest = found.X, bound
	return nil, true
}

// tryEach goes through the choices of the free unknowns by Gray's code, which changes one at a time.
func (t *tree) tryEach(ctx context.Context, x []float64, free []int) bool {
	g, nearest := make([]float64, t.Rows), make([]float64, t.Rows)
	plainly := 1e-9 * linalg.Largest(t.at(slices.Repeat([]float64{1}, len(x))).rowSizes)
	for count := uint(1); count%4096 != 0 || ctx.Err() == nil; count++ {
		if objective := t.At(g, x) + t.Price(g); objective < t.lowest &&
			!(linalg.Distance(t.nearest(nearest, g), g) > plainly) && t.at(x).violation() <= rounding {
			t.best, t.lowest = slices.Clone(x), objective
		}
		next := bits.TrailingZeros(count)
		if next == len(free) {
			return true
		}
		x[free[next]] = 1 - x[free[next]]
	}
	return false
}
