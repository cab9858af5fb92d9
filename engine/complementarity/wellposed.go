package complementarity

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// checkFeasible uses Farkas's lemma: Ax ≥ b has no solution exactly when some
// nonnegative combination of its rows says 0 ≥ 1.
func (p *Problem) checkFeasible(ctx context.Context) error {
	shortest, err := linalg.LeastDistance(ctx, p.rows, p.floor, p.size(), 1e-9)
	if err != nil || shortest.Point != nil {
		return err
	}
	var culprits []string
	for j, weight := range shortest.Weights {
		if weight > 1e-9*floats.Max(shortest.Weights) {
			culprits = append(culprits, strconv.Itoa(j+1))
		}
	}
	if len(culprits) == 1 {
		return fmt.Errorf("the constraints Ax ≥ b are infeasible: no x satisfies row %s", culprits[0])
	}
	return fmt.Errorf("the constraints Ax ≥ b are infeasible: rows %s contradict each other",
		strings.Join(culprits, ", "))
}

func (p *Problem) checkBounded(ctx context.Context) error {
	ray, curved, err := p.general.eigen.DescentRay(ctx, p.d, p.rows)
	if ray == nil {
		return err
	}
	const unbounded = "the objective is unbounded below: "
	if p.g != nil && !p.fallsFarAlong(ray) {
		return nil // g may bound it below
	}
	if curved {
		return errors.New(unbounded + "M curves downwards in a direction that Ax ≥ b leaves open; add bounds on x")
	}
	return errors.New(unbounded + "M is singular, and d slopes downwards " +
		"in a direction that neither M nor Ax ≥ b limits")
}

// fallsFarAlong reports whether f is still falling a long way out. Only g can
// stop it there, and since g is convex its slope is then near its greatest.
func (p *Problem) fallsFarAlong(ray []float64) bool {
	x := floats.ScaleTo(make([]float64, len(ray)), 1e6*(1+linalg.Norm(p.d)), ray)
	return linalg.Dot(p.gradient(x), ray) < -1e-6*linalg.Norm(p.d)
}
