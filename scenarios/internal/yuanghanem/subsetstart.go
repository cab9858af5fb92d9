package yuanghanem

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/declare"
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
func typicalEntry(a *mat.Dense) float64 {
	p, n := a.Dims()
	return cmp.Or(mat.Norm(a, 2)/math.Sqrt(float64(p*n)), 1)
}

// isRegression reports whether A and b are both given, and fit. If they do not, the run will say so.
func isRegression(data experiment.Data) bool {
	return data["A"] != nil && data["b"] != nil && linalg.CheckSystem("A", data["A"], "b", data.Vector("b")) == nil
}

// subsetStart chooses k by forward selection, and turns on the search after the run. A table has been scaled already.
func subsetStart(ctx context.Context, user experiment.UserData, mostK int) []string {
	const usualStarts = 8
	a, b := user.Data["A"], user.Data.Vector("b")
	p, n := a.Dims()
	start, k := []string{declare.KeyPolish + "=" + polishSwap}, 0
	if !user.FromTable {
		start = append(start, "scale=on")
		a = centred(a)
		if mean, deviation := stat.MeanStdDev(b, nil); math.Abs(mean) > 3*deviation/math.Sqrt(float64(p)) {
			k++ // there is no intercept, so a column must supply the mean
		}
	}
	k += suggest.SelectForward(ctx, a, b).Terms
	k = max(min(k, mostK), 1)
	// Each start refits many times, however little swapping it is allowed.
	chosen := float64(suggest.Budget(user, k))
	starts := min(usualStarts, 1+suggest.MaxWork/(float64(p)*chosen*chosen*(float64(n)+20*chosen)))
	return append(start, suggest.SetCount(declare.KeyK, k), suggest.SetCount(experiment.Starts.Key, int(starts)))
}

func centred(a *mat.Dense) *mat.Dense {
	p, n := a.Dims()
	means, result := make([]float64, n), mat.DenseCopyOf(a)
	for i := range p {
		floats.AddScaled(means, 1/float64(p), a.RawRowView(i))
	}
	for i := range p {
		floats.Sub(result.RawRowView(i), means)
	}
	return result
}
