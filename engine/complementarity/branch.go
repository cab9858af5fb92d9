// The projection of admm-0 under Ax ≥ b. It is a mixed-integer QP, since each entry is either on, with ξ = 0, or off,
// with x = 0. Branch and bound solves it exactly.
//
// For one choice of entries it is a least-distance problem. Given that problem's multipliers π for the rows,
//
//	x⁺ = (T₁ + Aᵀπ)₊,   x⁻ = (T₂ − Aᵀπ)₊,
//
// and with the rows priced at π, the entries are independent. So no other choice can be nearer than this one by more
// than the sum of what each entry would gain from switching. That is the bound.

package complementarity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// maxBranched is the most unknowns that are branched on. At worst the tree doubles with each, and up to 14 the whole
// of it fits in an [inner.Budget].
const maxBranched = 30

// A branching is one projection under way.
type branching struct {
	*Problem
	target, nearest lifted
	least           float64 // the squared distance of nearest
	open            []branch
}

// A branch is every choice of entries that agrees with one on those that are fixed.
type branch struct {
	on, fixed []bool
	bound     float64 // below which none of their squared distances lies
}

// projectConstrained sets w to the nearest point to a target. If the target is not finite, nor is w. If the budget
// runs out first, w is the nearest point found, and the doubt is how much nearer another could be.
func (p *Problem) projectConstrained(w, target lifted, budget *inner.Budget) (doubt float64) {
	copy(w, target)
	if size := linalg.Norm(target); math.IsNaN(size) || math.IsInf(size, 0) {
		return 0
	}
	b := branching{Problem: p, target: target, nearest: w, least: math.Inf(1)}
	t1, t2, t3 := target.blocks()
	on := make([]bool, p.size())
	for i := range on {
		on[i] = gainFromEntry(t1[i], t2[i], t3[i]) > 0
	}
	b.open = []branch{{on: on, fixed: make([]bool, p.size())}}
	budget.Repeat(func() bool {
		next := b.open[len(b.open)-1]
		b.open = b.open[:len(b.open)-1]
		b.explore(next.on, next.fixed)
		b.open = slices.DeleteFunc(b.open, func(other branch) bool { return !b.isPromising(other.bound) })
		return len(b.open) == 0
	})
	for _, left := range b.open {
		doubt = max(doubt, math.Sqrt(min(b.least, math.MaxFloat64))-math.Sqrt(max(left.bound, 0)))
	}
	return doubt
}

// isPromising leaves out what could gain only by rounding. Otherwise every one of many tied choices would be tried.
func (b *branching) isPromising(bound float64) bool { return bound < b.least*(1-1e-12) }

// explore tries one choice, and opens a branch for each entry that might be worth switching.
func (b *branching) explore(on, fixed []bool) {
	push := b.pushFor(on)
	if push == nil { // with every free entry on, the rows can be met if they ever can
		for i := range on {
			on[i] = on[i] || !fixed[i]
		}
		if push = b.pushFor(on); push == nil {
			return
		}
	}
	distance, regrets := b.consider(on, push)
	for i := range regrets {
		if fixed[i] {
			regrets[i] = 0
		}
	}
	first := len(b.open)
	for bound := distance - floats.Sum(regrets); b.isPromising(bound); bound = distance - floats.Sum(regrets) {
		i := floats.MaxIdx(regrets)
		fixed[i], regrets[i] = true, 0
		switched := slices.Clone(on)
		switched[i] = !on[i]
		b.open = slices.Insert(b.open, first, branch{switched, slices.Clone(fixed), bound})
	}
}

// consider keeps a choice's point if it is the nearest so far. It returns its squared distance, and what each entry
// would gain from switching.
func (b *branching) consider(on []bool, push []float64) (distance float64, regrets []float64) {
	point, regrets := make(lifted, len(b.target)), make([]float64, len(on))
	t1, t2, t3 := b.target.blocks()
	plus, minus, xi := point.blocks()
	for i := range on {
		gain := gainFromEntry(t1[i]+push[i], t2[i]-push[i], t3[i])
		if on[i] {
			plus[i], minus[i], regrets[i] = max(t1[i]+push[i], 0), max(t2[i]-push[i], 0), max(-gain, 0)
		} else {
			xi[i], regrets[i] = prox.Clip(t3[i], 0, 1), max(gain, 0)
		}
	}
	if distance = math.Pow(linalg.Distance(point, b.target), 2); distance < b.least {
		b.least = distance
		copy(b.nearest, point)
	}
	return distance, regrets
}

// pushFor returns Aᵀπ for the entries that are on, or nil if those cannot meet the rows. π ≥ 0 weighs the normals in
// the shortest move from the target to a point that has every normalⱼᵀu ≥ floorⱼ.
func (b *branching) pushFor(on []bool) []float64 {
	t1, t2, _ := b.target.blocks()
	var start []float64
	normals := make([][]float64, len(b.rows))
	for i := range on {
		if on[i] {
			start = append(start, t1[i], t2[i])
			for j, row := range b.rows {
				normals[j] = append(normals[j], row[i], -row[i])
			}
		}
	}
	floors := append(slices.Clone(b.floor), make([]float64, len(start))...)
	for k := range start { // x⁺, x⁻ ≥ 0
		axis := make([]float64, len(start))
		axis[k] = 1
		normals = append(normals, axis)
	}
	for j, normal := range normals { // the floors are now those of a move from the start
		floors[j] -= linalg.Dot(normal, start)
	}
	move, _ := linalg.LeastDistance(context.Background(), normals, floors, len(start), 1e-7) // fails only if cancelled
	if move.Multipliers == nil {
		return nil
	}
	push := make([]float64, len(on))
	for j, row := range b.rows {
		linalg.AddScaled(push, move.Multipliers[j], row)
	}
	return push
}
