package speedup

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
)

// A cycle is a solver's iteration, as a map on one vector.
type cycle interface {
	// Open returns the point that the next step starts from, and Shift adds a move to it.
	Open() []float64
	Shift(move []float64)
	// observe describes the step that gave these measures.
	observe(m engine.Measures, rho float64) observation
}

// An observation is what a rule sees of a step.
type observation struct {
	rho          float64
	primal, dual float64 // the norms of the residuals
	// primalScale and dualScale are those of the terms whose differences they are.
	primalScale, dualScale float64
	blocks                 *admm.Cycle // nil unless the solver is the one ADMM
}

type twoBlockCycle struct{ *admm.Cycle }

func (c twoBlockCycle) observe(_ engine.Measures, rho float64) observation {
	primal, dual := c.Close()
	h, p := c.Smooth, c.Penalised
	return observation{
		rho: rho, blocks: c.Cycle,
		primal: primal, primalScale: max(linalg.Norm(h.Value), linalg.Norm(p.Value)),
		dual: dual, dualScale: max(linalg.Norm(h.Multiplier), linalg.Norm(p.Multiplier)),
	}
}

// A wholeStep is the cycle of any other solver: its variables, laid end to end.
type wholeStep struct {
	layer     *layer
	variables engine.Variables
	point     []float64
	// multiplier is the first entry of the variable that the solver shows as that, if it has one.
	multiplier *float64
}

func (c *wholeStep) Open() []float64 {
	if c.layer.accelerator == nil {
		return nil
	}
	inner := engine.Innermost(c.layer.Solver)
	if shown := inner.State().Multiplier; len(shown) > 0 {
		c.multiplier = &shown[0]
	}
	c.point = c.point[:0]
	for _, list := range c.variables.Find(inner).Lists {
		c.point = append(c.point, list...)
		floats.Scale(c.weight(list), c.point[len(c.point)-len(list):])
	}
	return c.point
}

// weight puts the multiplier into the units of x.
func (c *wholeStep) weight(list []float64) float64 {
	if rho := cmp.Or(c.layer.lastRho, c.layer.rho()); rho > 0 && len(list) > 0 && &list[0] == c.multiplier {
		return 1 / rho
	}
	return 1
}

func (c *wholeStep) Shift(move []float64) {
	for _, list := range c.variables.Lists {
		linalg.AddScaled(list, 1/c.weight(list), move[:len(list)])
		move = move[len(list):]
	}
	c.variables.Refresh()
}

func (c *wholeStep) observe(m engine.Measures, rho float64) observation {
	inner := engine.Innermost(c.layer.Solver)
	m.Penalty = rho
	state := inner.State()
	return observation{
		rho:    rho,
		primal: m.Feasibility, primalScale: max(linalg.Norm(state.X), linalg.Norm(state.Split)),
		dual: engine.Inspect(inner, m).DualResidual, dualScale: linalg.Norm(state.Multiplier),
	}
}
