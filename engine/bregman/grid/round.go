package grid

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// Round turns an iterate into a plan. It installs where u > ½, adds the buses
// with the next largest u until the demand can be met, and then, from the smallest
// u up, removes each unit that costs more than it saves. The settings must be ones
// that a solver accepts. The only error is the context's.
func (n *Network) Round(ctx context.Context, x []float64, s engine.Settings) (*Plan, error) {
	p, u := n.newPricer(s), func(bus int) float64 { return x[PerBus*bus+Installed] }
	ranked := linalg.Places(len(n.Buses))
	slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(u(j), u(i)) })
	sure := sort.Search(len(ranked), func(rank int) bool { return !(u(ranked[rank]) > 0.5) })
	first := func(count int) []bool {
		chosen := make([]bool, len(ranked))
		for _, bus := range ranked[:count] {
			chosen[bus] = true
		}
		return chosen
	}
	// One more unit never makes a placement infeasible, so the count can be bisected.
	count := sure + sort.Search(len(ranked)-sure, func(more int) bool {
		return ctx.Err() != nil || p.price(first(sure+more)) != nil
	})

	chosen := first(count)
	best := p.price(chosen)
	for _, bus := range slices.Backward(ranked[:count]) {
		if best == nil || ctx.Err() != nil {
			break
		}
		chosen[bus] = false
		if plan := p.price(chosen); plan != nil && plan.Cost < best.Cost {
			best = plan
		} else {
			chosen[bus] = true
		}
	}
	return best, ctx.Err()
}
