// Matching pursuit, the start of iht-warm. With r = b − Ax, repeat:
//
//	take the column aⱼ with the largest |κ|,  κ = aⱼᵀr/‖aⱼ‖²
//	stop unless the gain κ²‖aⱼ‖² exceeds the price: γ for a new entry, otherwise 0
//	xⱼ ← xⱼ + κ

package complementarity

import (
	"context"
	"math"

	"admmlab/engine/linalg"
)

func (f *fit) pursue(ctx context.Context, gamma float64) {
	a := f.problem.regression
	squaredNorms := make([]float64, len(f.x))
	for j := range squaredNorms {
		squaredNorms[j] = a.Square(j)
	}

	residual := a.Track(f.residual)
	for range 10 * len(f.x) {
		best, kappa := bestColumn(residual, squaredNorms)
		price := gamma
		if f.x[best] != 0 {
			price = 0
		}
		if kappa*kappa*squaredNorms[best] <= price || ctx.Err() != nil {
			break
		}
		f.x[best] += kappa
		residual.Add(-kappa, best)
	}
	residual.Release()
	f.update()
}

func bestColumn(residual linalg.Tracker, squaredNorms []float64) (best int, kappa float64) {
	for j, squaredNorm := range squaredNorms {
		if squaredNorm == 0 {
			continue // a zero column explains nothing
		}
		k := residual.Dot(j) / squaredNorm
		if math.Abs(k) > math.Abs(kappa) {
			best, kappa = j, k
		}
	}
	return best, kappa
}
