package splitting_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var consensusStories = []testrun.Story{
	{Preset: "four-agents", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return tr.Until(1).Feasibility > 0.5 && testrun.Converges(tr) && tr.Until(0).Feasibility < 1e-4
	}},
	{Preset: "many-agents", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		few := tr.With("agents=4", "rho=0.2")
		return testrun.Converges(tr) && testrun.Converges(few) && tr.Until(0).Iteration > few.Until(0).Iteration &&
			floats.EqualApprox(tr.Until(0).X, few.Until(0).X, 1e-4)
	}},
}

func TestAnyNumberOfAgentsFindTheLassosAnswer(t *testing.T) {
	const rows, columns = 23, 9
	a, b := mat.NewDense(rows, columns, nil), make([]float64, rows)
	for i := range b {
		b[i] = float64(i*i%7) - 2
		for j := range columns {
			a.Set(i, j, float64((i+2)*(j+3)*(i+j)%11)-5)
		}
	}
	solve := func(scenario string, set ...string) *engine.Snapshot {
		return testrun.Begin(t, scenarios.Setup{
			Scenario: scenario, Solver: "admm", Data: scenarios.Data{"A": a, "b": generate.Column(b...)},
			Set: append(set, "gamma=12", "rho=20", "tol=1e-10"),
		}).Until(50000)
	}
	lasso := solve("sparse-recovery", "penalty=l1")
	if lasso.Nonzeros == 0 || lasso.Nonzeros == columns {
		t.Fatalf("%d nonzeros do not test the penalty", lasso.Nonzeros)
	}
	for _, agents := range []int{1, 4, rows} {
		if shared := solve("consensus", fmt.Sprint("agents=", agents)); !floats.EqualApprox(shared.X, lasso.X, 1e-6) {
			t.Errorf("%d agents find %v, not %v", agents, shared.X, lasso.X)
		}
	}
}
