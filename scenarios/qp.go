package scenarios

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// This file holds what the scenarios of package alm share.

type qpSolver = offer[*alm.Problem]

var qpInputs = []Input{
	{Name: "Q", Rows: "n", Cols: "n"},
	{Name: "r", Rows: "n"},
	{Name: "A", Rows: "m", Cols: "n"},
	{Name: "b", Rows: "m"},
	{Name: "lower", Rows: "n"},
	{Name: "upper", Rows: "n"},
	{Name: "x0", Rows: "n", Optional: true},
}

// qpBaselines returns the double-loop solvers.
func qpBaselines(cures ...remedy) []qpSolver {
	return []qpSolver{
		{method: alm.Classic, defaults: []string{"rho=10", "alpha=10"}, remedies: qpRemedies(cures...)},
		{method: alm.Penalty, remedies: qpRemedies()},
	}
}

// newQP returns the problem, and the parts of a View that do not depend on its size.
func newQP(ctx context.Context, data Data, x0 []float64) (*alm.Problem, View, error) {
	f, err := smooth.NewQuadratic(ctx, data["Q"], data.vector("r"))
	if err != nil {
		return nil, View{}, err
	}
	c := alm.Constraints{A: data["A"], B: data.vector("b"), Lower: data.vector("lower"), Upper: data.vector("upper")}
	problem, err := alm.NewProblem(ctx, f, c, x0)
	view := View{Pattern: "Active bounds", Bounds: true, found: func(engine.Settings) string { return stationaryPoint }}
	if err == nil && (math.IsInf(slices.Min(c.Lower), 0) || math.IsInf(slices.Max(c.Upper), 0)) {
		view.unbounded, err = fallsWithoutEnd(ctx, data, c)
	}
	return problem, view, err
}

// fallsWithoutEnd looks for a direction that the constraints leave open and the objective falls along.
func fallsWithoutEnd(ctx context.Context, data Data, c alm.Constraints) (bool, error) {
	var rows [][]float64
	both := func(row []float64, forward, backward bool) {
		if forward {
			rows = append(rows, row)
		}
		if backward {
			rows = append(rows, floats.ScaleTo(make([]float64, len(row)), -1, row))
		}
	}
	for j := range c.B {
		both(mat.Row(nil, j, c.A), true, true)
	}
	for i := range c.Lower {
		axis := make([]float64, len(c.Lower))
		axis[i] = 1
		both(axis, !math.IsInf(c.Lower[i], 0), !math.IsInf(c.Upper[i], 0))
	}
	eigen, err := linalg.NewEigen(ctx, data["Q"])
	if err != nil {
		return false, err
	}
	ray, _, err := eigen.DescentRay(ctx, data.vector("r"), rows)
	return ray != nil, err
}

// qpRemedies surrounds a scenario's own cures for oscillation with those that hold for any QP.
func qpRemedies(cures ...remedy) []remedy {
	const ownStep = "The step that you set may be at fault."
	return slices.Concat(
		[]remedy{
			{engine.Diverged, ownStep, lower("step", 0)},
			{engine.Stalled, ownStep, lower("step", 0)},
			{engine.Oscillating, ownStep, lower("step", 0)},
		},
		cures,
		[]remedy{
			{status: engine.Oscillating, advice: "Try a larger ρ, or another α."},
			{status: engine.Diverged, advice: "Without finite bounds the objective may have no minimum; if it has one, try a larger ρ."},
			{status: engine.Stalled, advice: "Perhaps Ax = b cannot be met within the bounds. If it can, the multiplier is still building up."},
		},
	)
}
