package plots

import (
	"context"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/uitest"
)

// bare is the least that a solver can be: it has an X and a pattern, and none of the usual settings.
type bare struct{ state engine.State }

func (bare) Tune(engine.Settings, string) {}
func (bare) Step() engine.Measures        { return engine.Measures{Objective: 1} }
func (s bare) State() engine.State        { return s.state }

func TestASolverFromOutsideIsDrawnAndJudgedInEveryScenario(t *testing.T) {
	for _, scenario := range scenarios.All() {
		usual := uitest.Plan(t, scenarios.Setup{Scenario: scenario.ID}, 0).Run.Snapshot()
		method := engine.Method[experiment.Data]{
			Info: engine.Info{ID: "bare", Name: "Bare", Params: []engine.Param{engine.Tolerance(1e-6, "nothing")}},
			New: func(context.Context, experiment.Data, engine.Settings) engine.Solver {
				return bare{engine.State{X: usual.X, Pattern: usual.Pattern}}
			},
		}
		if err := scenarios.AddSolver(scenario.ID, experiment.SolverOf[experiment.Data]{Method: method}); err != nil {
			t.Fatal(err)
		}
		b, p := open(t, scenarios.Setup{Scenario: scenario.ID, Solver: "bare"}, 0)
		for _, view := range p.views {
			uitest.Spot(view, 0.5, 0.5)
		}
		assessment, err := b.Instance().Assess(t.Context(), b.Frame().Snapshot, true)
		report := b.Instance().Report(b.Experiment().Solver, b.Frame().Snapshot, assessment)
		if err != nil || !b.Frame().Finished || !strings.Contains(report.Detail, "bjective 1") {
			t.Errorf("%s: %+v, %v", scenario.ID, report, err)
		}
	}
}
