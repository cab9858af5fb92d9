package boxqp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/program/check"
)

type qpSolver = experiment.SolverOf[*alm.Problem]

const qpIterations = 20000

var qpInputs = []experiment.Input{
	{Name: "Q", Rows: "n", Cols: "n"},
	{Name: "r", Rows: "n"},
	{Name: "A", Rows: "m", Cols: "n"},
	{Name: "b", Rows: "m"},
	{Name: "lower", Rows: "n"},
	{Name: "upper", Rows: "n"},
	{Name: "x0", Rows: "n", Optional: true},
}

// defineQP completes a scenario with what all three share: the length of a run, and our extensions to each solver.
func defineQP(s experiment.Scenario, build experiment.Builder[*alm.Problem], solvers ...qpSolver) *experiment.Scenario {
	s.Iterations = qpIterations
	for i, solver := range solvers {
		solvers[i].Method = alm.Scalable(solver.Method).With(polishParam, experiment.Starts)
	}
	return experiment.Define(s, build, solvers...)
}

// qpBaselines returns the solvers that have an inner loop.
func qpBaselines(cures ...experiment.Remedy) []qpSolver {
	return []qpSolver{
		{Method: alm.Classic, Defaults: []string{"rho=10", "alpha=10"}, Remedies: qpRemedies(cures...)},
		{Method: alm.Penalty, Remedies: qpRemedies()},
		dualAscent(),
	}
}

func dualAscent() qpSolver {
	return qpSolver{Method: alm.DualAscent, Remedies: []experiment.Remedy{
		experiment.Advise(engine.Oscillating, "Dual ascent needs a strictly convex objective. Try a solver with ρ."),
		experiment.Advise(engine.Diverged, "The Lagrangian may have no minimum. Try a solver with ρ."),
	}}
}

// newQP returns the problem, and the parts of its description that do not depend on its size.
func newQP(ctx context.Context, data experiment.Data, x0 []float64) (*alm.Problem, experiment.Description, error) {
	p := programmeOf(data, x0)
	problem, f, err := forSolvers(ctx, &p.Problem, x0)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	found := experiment.StationaryPoint
	if f.LeastEigenvalue() >= -1e-14*f.Lipschitz() {
		found = experiment.ConvexMinimum
	}
	d := experiment.Description{
		View: experiment.View{Pattern: "Active bounds", Bounds: true},
		Wording: experiment.Wording{
			Found:    draw.Always(found),
			Finished: func(*experiment.Solution) string { return "Polished on the active set" },
		},
		Analysis: p.analysis(),
	}
	if math.IsInf(slices.Min(p.Lower), 0) || math.IsInf(slices.Max(p.Upper), 0) {
		d.Analysis.Unbounded, err = fallsWithoutEnd(ctx, p)
	}
	return problem.WithScaling(p.scaleForSolvers), d, err
}

// fallsWithoutEnd looks for a direction that the constraints leave open and the objective falls along. It looks
// in the scaled problem, where a small curvature cannot pass for none merely by its units.
func fallsWithoutEnd(ctx context.Context, p *programme) (bool, error) {
	c, err := p.scale(ctx)
	if err != nil {
		return false, err
	}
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
	eigen, err := linalg.NewEigen(ctx, c.Q)
	if err != nil {
		return false, err
	}
	ray, _, err := eigen.DescentRay(ctx, c.R, rows)
	if ray == nil {
		return false, err
	}
	inside, _ := p.feasible(ctx) // without which a ray proves nothing
	if inside == nil {
		return false, ctx.Err()
	}
	floats.Mul(ray, c.Units)
	floats.Add(ray, inside)
	return check.NewJudge(p.general(false)).Ray(ctx, inside, ray) != nil, ctx.Err()
}

// qpRemedies surrounds a scenario's own cures for oscillation with those that hold for any QP.
func qpRemedies(cures ...experiment.Remedy) []experiment.Remedy {
	const ownStep = "The step that you set may be at fault."
	return slices.Concat(
		[]experiment.Remedy{
			experiment.Try(engine.Diverged, ownStep, experiment.Lower("step", 0)),
			experiment.Try(engine.Stalled, ownStep, experiment.Lower("step", 0)),
			experiment.Try(engine.Oscillating, ownStep, experiment.Lower("step", 0)),
		},
		cures,
		[]experiment.Remedy{
			experiment.Advise(engine.Oscillating, "Try a larger ρ, or another α."),
			experiment.Advise(engine.Diverged,
				"Without finite bounds the objective may have no minimum; if it has one, try a larger ρ."),
			experiment.Advise(engine.Converged, "Start again with scale on, or turn polish on."),
			experiment.Advise(engine.Stalled,
				"Perhaps Ax = b cannot be met within the bounds. If it can, the multiplier is still building up."),
		},
	)
}
