package splitting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
)

// corners checks and finishes the answers of concave-ball. The slope of its objective is Aᵀr, for r = b − Ax.
type corners struct{ columns }

// tied is the share of their size by which two slopes may differ and still count as equal.
const tied = 1e-12

// check measures the Frank–Wolfe gap: how much lower the tangent is at the best corner, as a share of its range.
func (c corners) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	r := c.residual(x)
	slope := c.pulls(r)
	own, dual, isFlat := 1.0, math.Inf(1), c.isFlatOnDiamond
	if isCube(s) {
		own, dual, isFlat = dual, own, c.isFlatOnCube
	}
	steepest := floats.Norm(slope, dual)
	return experiment.Check{
		Violation:  max(floats.Norm(x, own)-1, 0),
		Optimality: rescale.Share(linalg.Dot(slope, x)+steepest, 2*steepest, 0),
		NoMinimum:  isFlat(x, r, slope),
	}
}

// isFlatOnCube reports whether an entry can move without climbing, in which case the concavity takes it down.
func (c corners) isFlatOnCube(x, r, slope []float64) bool {
	misfit := linalg.Norm(r)
	for j, square := range c.squares {
		if square > 0 && (math.Abs(x[j]) < 1 || -slope[j]*x[j] <= tied*math.Sqrt(square)*misfit) {
			return true
		}
	}
	return false
}

// isFlatOnDiamond reports whether the way to some corner does not climb, and changes Ax.
func (c corners) isFlatOnDiamond(x, r, slope []float64) bool {
	fitted, here := linalg.SubTo(make([]float64, len(r)), c.b, r), linalg.Dot(slope, x)
	way := make([]float64, len(r))
	for j := range x {
		for _, sign := range [...]float64{-1, 1} {
			if sign*slope[j] > here+tied*math.Abs(here) {
				continue
			}
			linalg.AddScaledTo(way, fitted, -sign, c.a.Column(j))
			if linalg.Norm(way) > experiment.CheckTolerance*math.Sqrt(c.squares[j]) {
				return true
			}
		}
	}
	return false
}

func (c corners) solution(x []float64) *experiment.Solution {
	r := c.residual(x)
	return &experiment.Solution{X: x, Objective: -linalg.Dot(r, r) / 2, Nonzeros: linalg.CountNonzeros(x)}
}

// bestOfDiamond tries every corner, since there are only 2n.
func (c corners) bestOfDiamond() *experiment.Solution {
	pulls := c.pulls(c.b)
	gains := slices.Clone(c.squares)
	for j, pull := range pulls {
		gains[j] += 2 * math.Abs(pull)
	}
	x, best := make([]float64, len(pulls)), floats.MaxIdx(gains)
	x[best] = math.Copysign(1, -pulls[best])
	return c.solution(x)
}

const maxCornerSweeps = 200

// refine moves each entry to its better wall, until none moves.
func (c corners) refine(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	if !isCube(s) {
		return c.bestOfDiamond()
	}
	x = slices.Clone(x)
	r := c.residual(x)
	for sweep, moved := 0, true; moved && sweep < maxCornerSweeps && ctx.Err() == nil; sweep++ {
		moved = false
		for j, square := range c.squares {
			atZero := linalg.Dot(c.a.Column(j), r) + square*x[j] // the slope if xⱼ were 0
			if math.Abs(x[j]) != 1 || atZero*x[j] > tied*square {
				wall := math.Copysign(1, -atZero)
				linalg.AddScaled(r, x[j]-wall, c.a.Column(j))
				x[j], moved = wall, true
			}
		}
	}
	return c.solution(x)
}

// restart refines the corner that lies farthest along a random direction of Ax.
func (c corners) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	random, direction := rand.New(rand.NewPCG(uint64(n), 0)), make([]float64, len(c.b))
	for i := range direction {
		direction[i] = random.NormFloat64()
	}
	x := c.pulls(direction)
	for j := range x {
		x[j] = math.Copysign(1, x[j])
	}
	return c.refine(ctx, x, s), ctx.Err()
}
