package yuanghanem_test

import (
	"admmlab/scenarios"
	"admmlab/scenarios/internal/trial"
)

// answered runs to the usual limit, and assesses the run.
func answered(tr trial.Trial) scenarios.Assessment {
	tr.Until(tr.Iterations)
	return tr.Assessment()
}
