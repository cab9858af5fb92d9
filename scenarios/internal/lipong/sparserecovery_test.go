package lipong_test

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/trial"
	"admmlab/scenarios/picture"
)

var sparseRecoveryStories = []trial.Story{
	{Preset: "lasso", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		biased := floats.Norm(tr.Until(5000).X, 1) < floats.Norm(tr.Truth, 1)
		return biased && quickerThan(tr, "rho=0.1") && quickerThan(tr, "rho=11")
	}},
	{Preset: "plane", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		second := tr.Until(2)
		prox := tr.Picture(second, scenarios.Assessment{}).(picture.Updates)[1].(picture.Plane).Spring
		shrinks := math.Abs(max(math.Abs(prox.From.X)-0.3, 0)-math.Abs(prox.To.X)) < 1e-12 && prox.To.X == second.X[0]
		return shrinks && trial.Converges(tr) && floats.EqualApprox(tr.Until(0).X, tr.Until(0).Split, 1e-6)
	}},
	{Preset: "balanced", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return quickerThan(tr, "balance=off") && tr.Until(0).Penalty < 10
	}},
	{Preset: "relaxed", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return quickerThan(tr, "relax=1")
	}},
	{Preset: "l0-flicker", AtLeast: 24, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Oscillating, tr.Until(500)) && tr.Accept() && trial.FindsTheTruth(tr) &&
			!trial.Converges(tr.With("rho=0.05", "beta=0.1"))
	}},
	{Preset: "l0-doubling", AtLeast: 28, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.FindsTheTruth(tr) && tr.Until(0).Penalty < 1
	}},
	{Preset: "l0-warm", AtLeast: 28, Of: trial.Seeds, Holds: trial.FindsTheTruth},
	{Preset: "l-half", AtLeast: 27, Of: trial.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "mcp", AtLeast: 27, Of: trial.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "scad", AtLeast: 27, Of: trial.Seeds, Holds: oscillatesOnlyAtASmallRho},
	{Preset: "capped-l1", AtLeast: 27, Of: trial.Seeds, Holds: oscillatesOnlyAtASmallRho},
}

// quickerThan reports whether the run reaches the same point in fewer iterations than with a setting changed.
func quickerThan(tr trial.Trial, assignment string) bool {
	other := tr.With(assignment)
	a, b := tr.Until(20000), other.Until(20000)
	return trial.Converges(tr) && trial.Converges(other) && a.Iteration < b.Iteration &&
		floats.EqualApprox(a.X, b.X, 1e-4)
}

func oscillatesOnlyAtASmallRho(tr trial.Trial) bool {
	return trial.FindsTheTruth(tr) && neverSettles(tr.With("rho=0.02"))
}
