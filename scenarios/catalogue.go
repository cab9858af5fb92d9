// Package scenarios is the catalogue of problems: for each, its generator, its
// solvers, its presets and what to draw.
//
// A [Setup] is what a user asks for. It resolves to an [Experiment], a plain
// value that determines a run. Preparing an experiment gives an [Instance]: its
// problem, generated and decomposed.
package scenarios

import "admmlab/engine"

// The catalogue is filled in init because scenarios that try out their own solvers refer back to it.
var catalogue []*Scenario

func init() {
	catalogue = []*Scenario{
		l0Regression(),
		saddle2D(),
		boxQP(),
		twoBlockQP(),
		l0Constrained(),
		sparseRecovery(),
		violations(),
		piecewiseConstant(),
		limitCycle(),
		concaveBall(),
		threeBlock(),
		featureSelection(),
		segmentedRegression(),
		trendFiltering(),
		segmentation(),
		impulseDenoising(),
		robustPCA(),
		pvPlacement(),
	}
}

// All returns the scenarios grouped by paper. The first is the opening screen.
func All() []*Scenario { return catalogue }

// find returns the item with the given id, or an error that offers the nearest.
func find[T any](kind, id string, items []T, idOf func(T) string) (T, error) {
	known := make([]string, len(items))
	for i, item := range items {
		if known[i] = idOf(item); known[i] == id {
			return item, nil
		}
	}
	var none T
	return none, &engine.UnknownError{Kind: kind, Name: id, Known: known}
}
