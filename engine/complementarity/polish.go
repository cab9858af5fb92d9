package complementarity

import (
	"context"
	"errors"
	"slices"

	"admmlab/engine/linalg"
)

var errNotRegression = errors.New("this needs a regression with no constraints")

// Polish improves a solution of a regression by local search, which is our
// extension. It refits x on its support, and then makes the best single addition,
// drop or swap, each with a refit, until none lowers the objective.
func (p *Problem) Polish(ctx context.Context, x []float64, gamma float64) ([]float64, error) {
	if p.regression == nil {
		return nil, errNotRegression
	}
	s := newSubset(p.regression)
	for j := 0; j < len(x) && ctx.Err() == nil; j++ {
		if x[j] != 0 {
			s.add(j)
		}
	}
	noise := 1e-12 * linalg.Dot(p.regression.b, p.regression.b)
	best, least := slices.Clone(x), p.Objective(x, gamma)
	for first := true; ; first = false {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// Each move is confirmed from the data, since the subset's running sums gather rounding.
		if objective := p.Objective(s.solution(), gamma); objective < least {
			best, least = s.solution(), objective
		} else if !first {
			return best, nil
		}
		in, out, saving := s.bestMove(gamma)
		if saving <= noise {
			return best, nil
		}
		if out >= 0 {
			s.drop(out)
		}
		if in >= 0 {
			s.add(in)
		}
	}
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
