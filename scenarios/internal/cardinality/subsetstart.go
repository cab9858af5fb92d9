package cardinality

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

// This file holds what the scenarios that choose columns suggest alike for a user's data.

func scalable(solvers []mpecSolver) []mpecSolver {
	for i := range solvers {
		solvers[i].Method = mpec.Scalable(solvers[i].Method)
	}
	return solvers
}

// typicalEntry returns the root mean square of a matrix, or 1 if that is 0.
func typicalEntry(a linalg.Design) float64 {
	p, n := a.Dims()
	return cmp.Or(a.Norm()/math.Sqrt(float64(p*n)), 1)
}

// subsetStart chooses k by forward selection, and turns on the search after the run. A table has been scaled already.
func subsetStart(ctx context.Context, user experiment.UserData, a linalg.Design, mostK int) []string {
	const usualStarts = 8
	b := user.Data.Vector("b")
	p, _ := a.Dims()
	start, k := []string{setting.KeyPolish + "=" + polishSwap}, 0
	if !user.FromTable {
		start = append(start, "scale=on")
		a = sparse.Centred(a)
		if mean, deviation := stat.MeanStdDev(b, nil); math.Abs(mean) > 3*deviation/math.Sqrt(float64(p)) {
			k++ // there is no intercept, so a column must supply the mean
		}
	}
	k += suggest.SelectForward(ctx, a, b).Terms
	k = max(min(k, mostK), 1)
	// Each start refits many times, however little swapping it is allowed.
	chosen := float64(suggest.Budget(user, k))
	starts := min(usualStarts, 1+suggest.MaxWork/(chosen*chosen*(float64(a.Work())+20*chosen*float64(p))))
	return append(start, suggest.SetCount(setting.KeyK, k), suggest.SetCount(experiment.Starts.Key, int(starts)))
}
