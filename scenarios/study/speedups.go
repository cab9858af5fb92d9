package study

import (
	"context"
	"fmt"
	"math"

	"admmlab/engine"
	"admmlab/engine/speedup"
	"admmlab/scenarios"
)

// This file compares the rules for ρ, and the accelerators.

// speedups are the ways that are compared, beside a fixed ρ. The last is the usual choice for a convex problem.
var speedups = [][]string{
	{"rule=residuals"},
	{"rule=relative"},
	{"rule=spectral"},
	{"accelerate=momentum"},
	{"accelerate=anderson"},
	{"accelerate=halpern"},
	{"rule=relative", "accelerate=anderson"},
}

// WithoutEarlyPolish returns settings under which a run must converge by its own steps, as a comparison needs.
func WithoutEarlyPolish(s engine.Settings) engine.Settings {
	if _, declared := s.Param("stop"); declared && (s.Text("stop") == "polish" || s.Text("stop") == speedup.Auto) {
		return speedup.With(s, "stop=gap")
	}
	return s
}

// Unaided returns the settings with ρ fixed, and with no accelerator.
func Unaided(s engine.Settings) engine.Settings {
	return speedup.With(WithoutEarlyPolish(s).WithoutSpeedups(), "balance=off")
}

// RulesAndAccelerators returns an experiment unaided, and then under each rule and accelerator that it admits.
func RulesAndAccelerators(e scenarios.Experiment, instance *scenarios.Instance) ([]scenarios.Experiment, error) {
	if why := e.Solver.Absent[engine.Accelerate]; why != "" {
		return nil, fmt.Errorf("%s takes no rule or accelerator: %s", e.Solver.Name, why)
	}
	e.Settings, e.Changes = Unaided(e.Settings), nil
	entries := []scenarios.Experiment{e}
	var refusal error
	for _, assignments := range speedups {
		aided := e
		aided.Settings = speedup.With(e.Settings, assignments...)
		applies := len(e.Settings.Differences(aided.Settings)) == len(assignments)
		if refusal = instance.Task(e.Solver).Check(aided.Settings); applies && refusal == nil {
			entries = append(entries, aided)
		}
	}
	if len(entries) == 1 && refusal != nil {
		return nil, refusal
	}
	return entries, nil
}

// IsCurve reports whether the map varies only one number, and so is drawn as iterations against that.
func (m *Map) IsCurve() bool { return m.Y.Key == "" && m.X.Choices == nil && len(m.X.Values) > 1 }

// Best returns the cell that converges soonest, of those that end as low as any; or nil.
func (m *Map) Best() (best *Cell) {
	least := math.Inf(1)
	for c := range m.Cells() {
		if c.Sound {
			least = min(least, m.instance.Cost(c.Objective))
		}
	}
	for c := range m.Cells() {
		isLow := m.X.Defines || m.instance.Cost(c.Objective) <= least+Margin*math.Abs(least)+1e-9
		if c.Sound && isLow && (best == nil || c.Iteration < best.Iteration) {
			best = c
		}
	}
	return best
}

// Rules returns how each rule for ρ fares from the map's own ρ. It is nil until TryRules has ended.
func (m *Map) Rules() []Outcome {
	if outcomes := m.rules.Load(); outcomes != nil {
		return *outcomes
	}
	return nil
}

// TryRules runs them, if the map is a curve against ρ. The only error is the context's.
func (m *Map) TryRules(ctx context.Context) error {
	if !m.IsCurve() || m.X.Key != engine.Rho {
		return nil
	}
	entries, _ := RulesAndAccelerators(m.Experiment, m.instance)
	var outcomes []Outcome
	for _, e := range entries {
		if e.Settings.GetOr(engine.Rule, 0) != 0 {
			outcomes = append(outcomes, m.try(ctx, e, m.instance, false))
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	m.rules.Store(&outcomes)
	return nil
}
