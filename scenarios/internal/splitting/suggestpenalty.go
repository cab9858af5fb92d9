package splitting

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/suggest"
)

// suggestPenalty chooses the settings of sparse-recovery. A table's columns have length 1 already.
func suggestPenalty(ctx context.Context, user experiment.UserData, a linalg.Design) experiment.Suggestion {
	b, length := user.Data.Vector("b"), 1.0
	start, shared := map[string][]string{}, []string{refineOn}
	if !user.FromTable {
		squaredNorm, err := squaredNormOf(ctx, user.Data["A"], a)
		if err != nil || squaredNorm == 0 {
			return experiment.Suggestion{}
		}
		length = penalisedFit{newColumns(a, b)}.typicalLength()
		lipschitz := squaredNorm / (length * length) // once scaled
		start["linearized-admm"] = []string{suggest.Set(engine.Rho, 5.05*lipschitz), suggest.Set(engine.Mu, lipschitz)}
		start["proximal-gradient"] = []string{suggest.Set("step", 0.99/lipschitz)}
		shared = append(shared, rescale.On)
		a, b = withMeanZero(a, b)
	}
	penalty := "l1"
	if _, valid := user.Settings.Param(keyPenalty); valid {
		penalty = user.Settings.Text(keyPenalty)
	}
	s := suggest.SelectForward(ctx, a, b)
	shared = append(shared, weightsOf(penalty, math.Sqrt(s.Price*s.Variance), length)...)
	if penalty != "l1" {
		shared = append(shared, "start=l1", startsFor(200*a.Work()))
	} else {
		shared = append(shared, "balance=on")
	}
	start[experiment.AllSolvers] = shared
	suggestion := experiment.Suggestion{Start: start}
	if sparse.IsTable(user.Data["A"]) {
		suggestion.Iterations = suggest.SparseIterations(sparse.SolveWork(ctx, a), recoveryIterations)
	}
	return suggestion
}

// squaredNormOf returns ‖A‖₂², which for a dense array needs no whole decomposition.
func squaredNormOf(ctx context.Context, array *mat.Dense, a linalg.Design) (float64, error) {
	if !sparse.IsTable(array) {
		return linalg.SquaredNorm(ctx, array)
	}
	decomposed, err := a.Decompose(ctx)
	if err != nil {
		return 0, err
	}
	_, squaredNorm := decomposed.Spectrum()
	return squaredNorm, nil
}

// weightsOf gives each penalty the γ at which it drops a lone column, of a given length, that adds less than a given
// size to Ax.
func weightsOf(penalty string, size, length float64) []string {
	switch penalty {
	case "l0":
		return []string{suggest.SetLarge(engine.Gamma, size*size/2)}
	case "l-half":
		return []string{suggest.SetLarge(engine.Gamma, length*length*math.Pow(size/length/1.5, 1.5))}
	case "mcp", "scad": // on short columns they act as ℓ₀, with a price of about 2γ²
		return []string{suggest.SetLarge(engine.Gamma, size*max(length, 0.5))}
	case "capped-l1":
		return []string{suggest.SetLarge(engine.Gamma, size*length), suggest.SetLarge(keyTheta, size/length)}
	}
	return []string{suggest.SetLarge(engine.Gamma, size*length)}
}

// withMeanZero reflects a regression so that b has mean 0, as forward selection expects. That changes no misfit,
// whereas centring would fit an intercept that the problem lacks.
func withMeanZero(a linalg.Design, b []float64) (linalg.Design, []float64) {
	if len(b) < 2 {
		return a, b
	}
	image := make([]float64, len(b))
	image[0] = math.Copysign(linalg.Norm(b)/math.Sqrt2, b[1]-b[0]) // the sign that is farther from b
	image[1] = -image[0]
	normal := floats.SubTo(slices.Clone(b), b, image)
	if linalg.Norm(normal) == 0 {
		return a, b
	}
	return sparse.Deflated(a, 2, linalg.Unit(normal)), image
}
