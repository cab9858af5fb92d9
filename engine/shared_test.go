package engine_test

import (
	"context"
	"strings"
	"testing"

	"admmlab/engine"
)

// A lender shows memory that is the problem's, and so is every run's.
type lender struct{ x []float64 }

func (lender) Tune(engine.Settings, string) {}
func (lender) Step() engine.Measures        { return engine.Measures{Residual: 1} }
func (l lender) State() engine.State        { return engine.State{X: l.x} }

func TestAStateThatRunsShareIsNotDisturbed(t *testing.T) {
	method := engine.Method[[]float64]{
		Info: engine.Info{ID: "lender", Params: []engine.Param{engine.Tolerance(1e-6, "the residual")}},
		New:  func(_ context.Context, x []float64, _ engine.Settings) engine.Solver { return lender{x} },
	}
	settings, err := method.Settings()
	if err != nil {
		t.Fatal(err)
	}
	run, err := method.On([]float64{1, 2}).Start(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := run.StepMap(t.Context()); err == nil || !strings.Contains(err.Error(), "shared") {
		t.Errorf("got %v", err)
	}
}
