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
	s := newSubset(p.regression)
	for _, j := range support {
		if ctx.Err() == nil {
			s.add(j)
		}
	}
	best = s.solution()
	for least := p.Objective(best, gamma); ctx.Err() == nil; moves++ {
		in, out, saving := s.bestMove(gamma)
		if saving <= 1e-12*least {
			break
		}
		if out >= 0 {
			s.drop(out)
		}
		if in >= 0 {
			s.add(in)
		}
		// Each move is confirmed from the data, since the subset's running sums gather rounding.
		x := s.solution()
		objective := p.Objective(x, gamma)
		if !(objective < least) {
			break
		}
		best, least = x, objective
	}
	return best, moves
}

// bestMove returns the column to add and the position to drop, either of which
// may be −1, and what that takes off the objective.
func (s *subset) bestMove(gamma float64) (in, out int, saving float64) {
	in, out = -1, -1
	consider := func(j, position int, gain float64) {
		if gain > saving {
			in, out, saving = j, position, gain
		}
	}
	for j := range s.lengths {
		consider(j, -1, s.gain(j, -1)-gamma)
	}
	for position := range s.members {
		loss := s.loss(position)
		consider(-1, position, gamma-loss)
		for j := range s.lengths {
			consider(j, position, s.gain(j, position)-loss)
		}
	}
	return in, out, saving
}
