package l0

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/suggest"
)

// fewestRows is the least number of equations that can tell noise from signal. Fewer are taken to be nearly exact.
const fewestRows = 10

// suggestRegression charges an entry what the extended BIC does. Named arrays are scaled as a table has been.
func suggestRegression(ctx context.Context, user experiment.UserData, a linalg.Design) experiment.Suggestion {
	b := user.Data.Vector("b")
	p, n := a.Dims()
	meanSquare := linalg.Dot(b, b) / float64(p)
	s := suggest.SelectForward(ctx, a, b)
	gamma := s.Price * s.Variance
	if p < fewestRows && !user.FromTable {
		gamma = min(gamma, meanSquare/100)
	}
	start := []string{suggest.SetLarge(engine.Gamma, gamma), "polish=on", "start=empty"}
	if !user.FromTable {
		start = append(start, "scale=on")
	}
	if n <= complementarity.MaxExhaustive {
		start = append(start, "exact=on")
	} else {
		start = append(start, setStarts(3*float64(s.Terms+20)*float64(a.Work())))
	}
	return experiment.Suggestion{
		Start: map[string][]string{
			experiment.AllSolvers: start,
			"admm-cf":             {"rho=1"},
			"admm-0":              {"rho=1", "growth=1.01"},
			"admm-cf-perturbed":   {"rho=1", "mu=0"},
		},
		Solvers: []string{"admm-cf", "admm-0", "iht-warm"}, Work: sparse.SolveWork(ctx, a),
	}
}

// suggestConstrained has no noise to go by, so it charges an entry half of what an ordinary one is worth.
func suggestConstrained(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	if user.Data["M"] == nil {
		return experiment.Suggestion{} // only G was given, for the generated problem
	}
	problem, err := constrainedProblem(ctx, user.Data)
	if err != nil {
		return experiment.Suggestion{} // the run proper will say why
	}
	m, n := user.Data["A"].Dims()
	return experiment.Suggestion{
		Start: map[string][]string{
			experiment.AllSolvers: {
				suggest.SetLarge(engine.Gamma, problem.TypicalWorth(ctx)/2), "scale=on", "rho=1", "polish=on",
				setStarts(min(1e3*float64(n*n)*float64(m+n), 5e8)),
			},
			"admm-cf-perturbed": {"rho=2", "mu=2", "beta=0.2"},
		},
	}
}

// setStarts takes fewer than the usual number of starts if each needs many multiplications.
func setStarts(work float64) string {
	return suggest.SetCount(experiment.Starts.Key, int(min(max(suggest.MaxWork/work, 4), 20)))
}
