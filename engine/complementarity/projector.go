// The y-update, for the part that Ax ≥ b and g make hard:
//
//	minimise  g(y⁺ − y⁻) + (ρ/2)(‖y⁺ − T₁‖² + ‖y⁻ − T₂‖²)   on  y⁺, y⁻ ≥ 0,  A(y⁺ − y⁻) ≥ b.
//
// Without g it is a projection. Given multipliers π ≥ 0 for the rows, that is
//
//	y⁺ = (T₁ + Aᵀπ)₊,   y⁻ = (T₂ − Aᵀπ)₊,
//
// and π is found by sweeps of  πⱼ ← (πⱼ + (bⱼ − aⱼᵀ(y⁺ − y⁻))/(2‖aⱼ‖²))₊, starting
// from the last iteration's. With g, projected gradient repeats that projection.

package complementarity

import (
	"math"

	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
)

const innerAccuracy = 1e-10

type projector struct {
	*Problem
	pi, curvatures []float64 // for each row: πⱼ and 2‖aⱼ‖²
	push           []float64 // Aᵀπ
	x              []float64 // y⁺ − y⁻

	slope, u1, u2, oldPlus, oldMinus []float64 // scratch for the loop over g
	sweeps, descents                 inner.Budget
}

func newProjector(p *Problem) *projector {
	vector := func() []float64 { return make([]float64, p.size()) }
	pr := &projector{
		Problem: p, pi: make([]float64, len(p.rows)), push: vector(), x: vector(),
		slope: vector(), u1: vector(), u2: vector(), oldPlus: vector(), oldMinus: vector(),
	}
	for _, row := range p.rows {
		pr.curvatures = append(pr.curvatures, 2*linalg.Dot(row, row))
	}
	return pr
}

// minimise sets plus and minus to the minimiser, starting from what they hold.
func (p *projector) minimise(plus, minus, t1, t2 []float64, rho float64) {
	if p.g == nil {
		p.project(plus, minus, t1, t2)
		return
	}
	l := 2 * p.g.Lipschitz() // in (y⁺, y⁻), g has twice the curvature that it has in x
	p.descents.Repeat(func() bool {
		linalg.SubTo(p.x, plus, minus)
		p.g.Eval(p.slope, p.x)
		for i, slope := range p.slope {
			p.u1[i] = (rho*t1[i] + l*plus[i] - slope) / (rho + l)
			p.u2[i] = (rho*t2[i] + l*minus[i] + slope) / (rho + l)
		}
		copy(p.oldPlus, plus)
		copy(p.oldMinus, minus)
		if !p.project(plus, minus, p.u1, p.u2) {
			return true // going on would cost the product of the two loops' budgets
		}
		move := math.Hypot(linalg.Distance(plus, p.oldPlus), linalg.Distance(minus, p.oldMinus))
		return inner.Settled(move, innerAccuracy, roundingScale(t1, t2))
	})
}

// roundingScale is the size of the numbers that y is a difference of, with room
// for a sweep's errors to add up. In a diverging run they dwarf y itself.
func roundingScale(t1, t2 []float64) float64 { return 100 * (linalg.Norm(t1) + linalg.Norm(t2)) }

// project reports whether the sweeps settled.
func (p *projector) project(plus, minus, t1, t2 []float64) bool {
	scale := roundingScale(t1, t2)
	refresh := func() {
		linalg.AddScaledTo(plus, t1, 1, p.push)
		linalg.Clamp(plus, plus, 0, math.Inf(1))
		linalg.SubTo(minus, t2, p.push)
		linalg.Clamp(minus, minus, 0, math.Inf(1))
		linalg.SubTo(p.x, plus, minus)
	}
	refresh()
	return p.sweeps.Repeat(func() bool {
		settled := true
		for j, row := range p.rows {
			if p.curvatures[j] == 0 {
				continue // 0 ≥ bⱼ, which NewConstrained has checked
			}
			change := max((p.floor[j]-linalg.Dot(row, p.x))/p.curvatures[j], -p.pi[j])
			if change != 0 {
				p.pi[j] += change
				linalg.AddScaled(p.push, change, row)
				refresh()
				accuracy, size := innerAccuracy/p.curvatures[j], scale/math.Sqrt(p.curvatures[j])
				settled = settled && inner.Settled(math.Abs(change), accuracy, size)
			}
		}
		return settled
	})
}

// unmet returns the distance of the last result from the half-space that it is furthest outside. That is 0 unless an
// inner solve was cut short.
func (p *projector) unmet() (worst float64) {
	for j, row := range p.rows {
		if p.curvatures[j] != 0 {
			worst = max(worst, (p.floor[j]-linalg.Dot(row, p.x))/math.Sqrt(p.curvatures[j]/2))
		}
	}
	return worst
}
