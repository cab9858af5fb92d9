package study

import (
	"strings"
	"testing"

	"admmlab/scenarios"
)

func TestStudiesShrinkOnlyWhereIterationsAreSlow(t *testing.T) {
	e := must(scenarios.Setup{Scenario: "saddle-2d"}.Resolve())
	instance := must(e.Prepare(t.Context(), nil))
	if limit := MapLimit(e, instance); limit != min(e.Iterations, SweepIterations) || MapSide(instance, limit) != 48 {
		t.Errorf("a quick problem's map has %d iterations and a side of %d", limit, MapSide(instance, limit))
	}
	instance.StepSeconds = 1e-3
	limit := MapLimit(e, instance)
	side := MapSide(instance, limit)
	if seconds := float64(side*side*limit) * instance.StepSeconds; seconds > patience || side < coarsestSide {
		t.Errorf("a slow problem's map has a side of %d, and takes %g s", side, seconds)
	}
	instance.Instance.StepSeconds = 1e-2
	tuning := must(Tune(t.Context(), e, instance, 20_000, nil))
	if tuning.Runs > 30 || tuning.Limit == 0 || !strings.Contains(tuning.String(), "cut short") {
		t.Errorf("with a limit of %d: %v", tuning.Limit, tuning)
	}
}
