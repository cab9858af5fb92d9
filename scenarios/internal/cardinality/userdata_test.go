package cardinality_test

import (
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// answered runs to the usual limit, and assesses the run.
func answered(tr testrun.Trial) scenarios.Assessment {
	tr.Until(tr.Iterations)
	return tr.Assessment()
}
