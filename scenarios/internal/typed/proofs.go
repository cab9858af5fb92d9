package typed

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/typed/model"
)

// This file finds and words the proofs that a typed problem has no solution.

func (a *answers) disprove(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
	switch {
	case a.known != nil && (!a.UsesGamma || s != nil && s.Settings.Get(engine.Gamma) == a.Gamma):
		return a.known
	case s == nil:
		return nil
	}
	m := a.problem.ModelFor(s.Settings)
	if m.HasBinaries {
		if exact := a.search(ctx, m); exact != nil && exact.X == nil {
			const words = "No choice of the binary unknowns meets the constraints, so no setting can help."
			return &experiment.Proof{Kind: experiment.Infeasible, Words: words}
		}
	}
	return cmp.Or(pole(m, m.UnknownsOf(s.X)), disprove(ctx, m, m.UnknownsOf(s.X), check.MostWork/10))
}

// disprove returns a proof that the constraints contradict each other, or a ray along which the objective falls for
// ever; or nil if it finds neither. The hint, if not nil, is where a run has got to.
func disprove(ctx context.Context, m *model.Model, hint []float64, budget float64) *experiment.Proof {
	judge := check.NewJudge(m.Program)
	inside, contradiction := judge.Feasible(ctx, m.Start, budget)
	if contradiction != nil {
		return infeasible(contradiction)
	}
	if inside == nil || m.Convex && hint == nil && m.Unknowns > 10 {
		return nil
	}
	if ray := judge.Ray(ctx, inside, hint); ray != nil {
		return unbounded(m, ray)
	}
	return nil
}

func infeasible(c *check.Contradiction) *experiment.Proof {
	var parts []string
	for _, line := range c.Lines {
		if parts = append(parts, "line "+strconv.Itoa(line)); line == 0 {
			parts[0] = "the bounds"
		}
	}
	words := "No point meets the constraints of " + strings.Join(parts, " and ") + " together, so no setting can help."
	return &experiment.Proof{Kind: experiment.Infeasible, Vector: c.Weights, Words: words}
}

func unbounded(m *model.Model, ray []float64) *experiment.Proof {
	ray = slices.Clone(m.Output(nil, ray))
	j, towards := floats.MaxIdx(ray), "+∞"
	if i := floats.MinIdx(ray); -ray[i] > ray[j] {
		j, towards = i, "−∞"
	}
	words := fmt.Sprintf("The objective is unbounded: it %s for ever along a feasible ray on which %s goes to %s. "+
		"Add a bound or a constraint.", verbOf(m), m.Name(m.UnknownOf(j)), towards)
	return &experiment.Proof{Kind: experiment.Unbounded, Vector: ray, Words: words}
}

// pole returns a proof that the objective has no bound at the edge of its domain, near a point; or nil.
func pole(m *model.Model, x []float64) *experiment.Proof {
	j, value := check.NewJudge(m.Program).Pole(x)
	if j < 0 {
		return nil
	}
	words := fmt.Sprintf("The objective is unbounded: it %s for ever as %s goes to %s. Add a bound that keeps it away.",
		verbOf(m), m.Name(j), experiment.Number(value, 6))
	return &experiment.Proof{Kind: experiment.Unbounded, Words: words}
}

func verbOf(m *model.Model) string {
	if m.Sign < 0 {
		return "rises"
	}
	return "falls"
}
