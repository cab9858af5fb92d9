package complementarity

import (
	"context"
	"errors"
	"slices"

	"admmlab/engine/linalg"
)

var errNotRegression = errors.New("this needs a regression with no constraints")

// Polish improves a solution by local search, which is our extension. It refits x
// on its support, and then makes a single addition, drop or swap, each with a
// refit, until none lowers the objective. Under constraints the search is bounded,
// and if it finds no feasible point it returns x. The only error is the context's.
func (p *Problem) Polish(ctx context.Context, x []float64, gamma float64) ([]float64, error) {
	if p.regression == nil {
		if polished := p.polishConstrained(ctx, x, gamma); polished != nil {
			x = polished
		}
		return slices.Clone(x), ctx.Err()
	}
	polished, _ := p.swapColumns(ctx, linalg.Support(x), gamma)
	if p.Objective(polished, gamma) < p.Objective(x, gamma) {
		x = polished
	}
	return p.Refit(ctx, x)
}

// swapColumns is the local search of a regression, which takes the best move each time.
func (p *Problem) swapColumns(ctx context.Context, support []int, gamma float64) (best []float64, moves int) {
	s := p.regression.newSubset()
	for _, j := range support {
		if ctx.Err() == nil {
			s.Add(j)
		}
	}
	best = s.Solution()
	for least := p.Objective(best, gamma); ctx.Err() == nil; moves++ {
		move := s.BestMove(gamma)
		if move.Saving <= 1e-12*least {
			break
		}
		s.Make(move)
		// Each move is confirmed from the data, since the subset's running sums gather rounding.
		x := s.Solution()
		objective := p.Objective(x, gamma)
		if !(objective < least) {
			break
		}
		best, least = x, objective
	}
	return best, moves
}
