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
	sure := len(n.busesWhere(func(bus int) bool { return u(bus) > 0.5 }))
	// One more unit never makes a placement infeasible, so the count can be bisected.
	count := sure + sort.Search(len(ranked)-sure, func(more int) bool {
		return ctx.Err() != nil || p.price(ranked[:sure+more]) != nil
	})

	chosen := ranked[:count]
	best := p.price(chosen)
	for i := count - 1; i >= 0 && best != nil && ctx.Err() == nil; i-- {
		fewer := slices.Concat(chosen[:i], chosen[i+1:])
		if plan := p.price(fewer); plan != nil && plan.Cost < best.Cost {
			best, chosen = plan, fewer
		}
	}
	return best, ctx.Err()
}
