package splitting_test

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/picture"
)

var sparseRecoveryStories = []testrun.Story{
	{Preset: "lasso", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		biased := floats.Norm(tr.Until(5000).X, 1) < floats.Norm(tr.Truth, 1)
		return biased && quickerThan(tr, "rho=0.1") && quickerThan(tr, "rho=11")
	}},
	{Preset: "plane", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		second := tr.Until(2)
		prox := tr.Picture(second, scenarios.Assessment{}).(picture.Updates)[1].(picture.Plane).Spring
		shrinks := math.Abs(max(math.Abs(prox.From.X)-0.3, 0)-math.Abs(prox.To.X)) < 1e-12 && prox.To.X == second.X[0]
		return shrinks && testrun.Converges(tr) && floats.EqualApprox(tr.Until(0).X, tr.Until(0).Split, 1e-6)
	}},
	{Preset: "balanced", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return quickerThan(tr, "balance=off") && tr.Until(0).Penalty < 10
	}},
	{Preset: "relaxed", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return quickerThan(tr, "relax=1")
	}},
	{Preset: "l0-flicker", AtLeast: 24, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Oscillating, tr.Until(500)) && tr.Accept() && testrun.FindsTheTruth(tr) &&
			!testrun.Converges(tr.With("rho=0.05", "beta=0.1"))
	}},
	{Preset: "l0-doubling", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.FindsTheTruth(tr) && tr.Until(0).Penalty < 1
	}},
	{Preset: "l0-warm", AtLeast: 28, Of: testrun.Seeds, Holds: testrun.FindsTheTruth},
	{Preset: "l-half", AtLeast: 27, Of: testrun.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "mcp", AtLeast: 27, Of: testrun.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "scad", AtLeast: 27, Of: testrun.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "capped-l1", AtLeast: 27, Of: testrun.Seeds, Holds: oscillatesOnlyAtASmallRho},
}

// quickerThan reports whether the run reaches the same point in fewer iterations than with a setting changed.
func quickerThan(tr testrun.Trial, assignment string) bool {
	other := tr.With(assignment)
	a, b := tr.Until(20000), other.Until(20000)
	return testrun.Converges(tr) && testrun.Converges(other) && a.Iteration < b.Iteration &&
		floats.EqualApprox(a.X, b.X, 1e-4)
}

func oscillatesOnlyAtASmallRho(tr testrun.Trial) bool {
	return testrun.FindsTheTruth(tr) && neverSettles(tr.With("rho=0.02"))
}
