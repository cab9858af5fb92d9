package scenarios_test

import (
	"context"
	"strings"
	"testing"

	"admmlab/engine/composite"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

func TestTheBuiltInScenariosAreValid(t *testing.T) {
	for _, s := range scenarios.All() {
		if err := s.Validate(); err != nil {
			t.Error(err)
		}
	}
}

func TestAFaultyScenarioIsRefusedWithItsCauseAndLeavesNoTrace(t *testing.T) {
	build := func(context.Context, experiment.Given) (*composite.Problem, experiment.Description, error) {
		return nil, experiment.Description{}, nil
	}
	define := func(s scenarios.Scenario) *scenarios.Scenario {
		return experiment.Define(s, build, experiment.SolverOf[*composite.Problem]{Method: composite.ADMM})
	}
	count, misspelt := len(scenarios.All()), []*scenarios.Preset{{ID: "fast", Set: []string{"roh=1"}}}
	for want, s := range map[string]*scenarios.Scenario{
		"needs an ID":                   define(scenarios.Scenario{}),
		"the id or the title of":        define(scenarios.Scenario{ID: "box-qp"}),
		"not made by experiment.Define": {ID: "mine"},
		"has no solver":                 experiment.Define(scenarios.Scenario{ID: "mine"}, build),
		"needs a Generate":              define(scenarios.Scenario{ID: "mine", Inputs: []scenarios.Input{{Name: "y"}}}),
		"a table fills 1 input": define(scenarios.Scenario{
			ID: "mine", Intake: experiment.Intake{Table: experiment.SeriesTable},
		}),
		`preset fast: unknown setting`: define(scenarios.Scenario{ID: "mine", Presets: misspelt}),
	} {
		if err := scenarios.Register(s); err == nil || !strings.Contains(err.Error(), want) ||
			len(scenarios.All()) != count {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
