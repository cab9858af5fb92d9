package solve

import (
	"math"
	"math/bits"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/system"
)

// A proportion is the balancing of a picture: at iterations 2, 4, 8 and so on, it sets ρ to a multiple of ‖λ‖/‖v‖ on
// the picture's differences. The flat parts of a picture settle slowly at any ρ, which misleads a rule that weighs the
// residuals; and this costs nothing between its moves.
type proportion struct {
	*iterate
	isOn bool
}

func (p *proportion) Tune(_ engine.Settings, _ string, isOn bool) { p.isOn = isOn }

func (p *proportion) Update(t int, _ engine.Measures) {
	const lastMove, farthest = 256, 10
	multiple := 3.0
	if p.problem.Way == system.ByTransform && len(p.Operations) > 0 && t >= 16 { // then h holds every pixel firmly
		multiple = 6
	}
	if !p.isOn || t < 2 || t > lastMove || bits.OnesCount(uint(t)) > 1 {
		return
	}
	slice := p.Slices[p.PictureSlice()]
	rho := multiple * linalg.Norm(slice.Of(p.Lambda)) / linalg.Norm(slice.Of(p.Mx)) * slice.Step(1, p.Stiffness)
	if rho > 0 && !math.IsInf(rho, 0) {
		p.Rho = min(max(rho, p.Rho/farthest), p.Rho*farthest)
	}
}

func (*proportion) Keep(*engine.Memory) {}
