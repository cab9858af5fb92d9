package complementarity

import (
	"math"
	"math/rand/v2"
	"testing"

	"admmlab/engine/internal/inner"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// enumerate tries every choice of entries, each by the projector's sweeps, which share nothing with the branching.
// It returns the least squared distance.
func enumerate(p *Problem, target lifted) float64 {
	n, least := p.size(), math.Inf(1)
	t1, t2, t3 := target.blocks()
	for choice := range 1 << n {
		point, masked := make(lifted, 3*n), &Problem{d: p.d, floor: p.floor}
		plus, minus, xi := point.blocks()
		keep := func(from []float64) []float64 {
			kept := make([]float64, n)
			for i := range kept {
				kept[i] = from[i] * float64(choice>>i&1)
			}
			return kept
		}
		for _, row := range p.rows {
			masked.rows = append(masked.rows, keep(row))
		}
		for i := range xi {
			xi[i] = prox.Clip(t3[i], 0, 1) * float64(1-choice>>i&1)
		}
		sweeps := newProjector(masked)
		sweeps.project(plus, minus, keep(t1), keep(t2))
		if worstShortfall(p, sweeps.x) < 1e-8 {
			least = min(least, math.Pow(linalg.Distance(point, target), 2))
		}
	}
	return least
}

func worstShortfall(p *Problem, x []float64) (worst float64) {
	for j, row := range p.rows {
		worst = max(worst, p.floor[j]-linalg.Dot(row, x))
	}
	return worst
}

func TestBranchingFindsWhatEnumerationDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = r.NormFloat64()
		}
		return values
	}
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 12} {
		for range max(40>>max(n-5, 0), 1) {
			p, inside := &Problem{d: make([]float64, n)}, draw(n)
			for range 1 + r.IntN(4) {
				row := draw(n)
				p.rows, p.floor = append(p.rows, row), append(p.floor, linalg.Dot(row, inside)-0.1*r.Float64())
			}
			target, w := lifted(draw(3*n)), make(lifted, 3*n)
			doubt := p.projectConstrained(w, target, new(inner.Budget))

			plus, minus, xi := w.blocks()
			x := linalg.AddScaledTo(make([]float64, n), plus, -1, minus)
			got, want := math.Pow(linalg.Distance(w, target), 2), enumerate(p, target)
			if doubt != 0 || math.Abs(got-want) > 1e-6*want || worstShortfall(p, x) > 1e-8 ||
				linalg.Dot(plus, xi)+linalg.Dot(minus, xi) != 0 {
				t.Errorf("n = %d: squared distance %g, not %g, and %g short", n, got, want, worstShortfall(p, x))
			}
		}
	}
}
