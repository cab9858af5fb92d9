package xieshanbhag

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/scenarios/experiment"
)

// A checker judges the answers to one problem.
type checker struct{ *complementarity.Problem }

func (c checker) solution(x []float64, s engine.Settings) *experiment.Solution {
	nonzeros := engine.MarkNonzeros(make([]engine.Cell, len(x)), x)
	return &experiment.Solution{X: x, Objective: c.Objective(x, s.Get(engine.Gamma)), Nonzeros: nonzeros}
}

func (c checker) bestOf(fits [][]float64, s engine.Settings) *experiment.Solution {
	best := c.solution(fits[0], s)
	for _, x := range fits[1:] {
		if other := c.solution(x, s); other.Objective < best.Objective {
			best = other
		}
	}
	return best
}

func (c checker) certify(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
	certificate, err := c.Certify(ctx, s.X)
	return experiment.Assessment{Certificate: &certificate}, err
}

func (c checker) polishAndCertify(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
	a, err := c.certify(ctx, s)
	if _, offered := s.Settings.Param(polishParam.Key); err != nil || !offered ||
		s.Settings.Text(polishParam.Key) != "on" {
		return a, err
	}
	x, err := c.Polish(ctx, s.X, s.Settings.Get(engine.Gamma))
	if err == nil {
		a.Finished = c.solution(x, s.Settings)
	}
	return a, err
}
