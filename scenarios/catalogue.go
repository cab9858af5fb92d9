// Package scenarios is the catalogue of problems, and the way from what a user asks for to a run.
//
// A [Setup] is what a user asks for. It resolves to an [Experiment], a plain
// value that determines a run. Preparing an experiment gives an [Instance]: its
// problem, generated and decomposed. A [Request] brings the user's own files into a set-up.
//
// A program adds scenarios of its own with [Register], and solvers with [AddSolver].
package scenarios

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/boxqp"
	"admmlab/scenarios/internal/cardinality"
	"admmlab/scenarios/internal/difference"
	"admmlab/scenarios/internal/l0"
	"admmlab/scenarios/internal/splitting"
	"admmlab/scenarios/internal/typed"
)

var catalogue = []*Scenario{
	l0.L0Regression(),
	boxqp.Saddle2D(),
	boxqp.BoxQP(),
	boxqp.TwoBlockQP(),
	l0.L0Constrained(),
	splitting.SparseRecovery(),
	splitting.Violations(),
	splitting.PiecewiseConstant(),
	splitting.LimitCycle(),
	splitting.ConcaveBall(),
	splitting.ThreeBlock(),
	splitting.QP(),
	splitting.Consensus(),
	cardinality.FeatureSelection(),
	cardinality.SegmentedRegression(),
	cardinality.TrendFiltering(),
	cardinality.Segmentation(),
	cardinality.ImpulseDenoising(),
	difference.RobustPCA(),
	difference.PVPlacement(),
	typed.Scenario(),
}

// The generators' data are rounded by the fast BLAS, so a saved experiment replays bit for bit only with it in place.
func init() { linalg.UseFastBLAS() }

// All returns the scenarios grouped by paper, and then any that were registered. The first is the opening screen.
func All() []*Scenario { return catalogue }

func findScenario(id string) (*Scenario, error) {
	return find("scenario", id, catalogue, func(s *Scenario) string { return s.ID })
}

func findSolver(scenario *Scenario, id string) (*Solver, error) {
	return find("solver", id, scenario.Solvers, func(s *Solver) string { return s.ID })
}

// find returns the item with the given id, or an error that offers the nearest.
func find[T any](kind, id string, items []T, idOf func(T) string) (T, error) {
	known := make([]string, len(items))
	for i, item := range items {
		known[i] = idOf(item)
		if known[i] == id {
			return item, nil
		}
	}
	var none T
	return none, &engine.UnknownError{Kind: kind, Name: id, Known: known}
}
