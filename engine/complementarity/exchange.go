package complementarity

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"admmlab/engine/linalg"
)

// exchangeWork bounds the multiplications of one local search under constraints.
const exchangeWork = 5e8

// An exchange is the local search of a constrained problem. No formula says what a move would save, so each is
// tried by a refit, and the first that helps is taken.
type exchange struct {
	descent
	gamma     float64
	x         []float64 // the best so far; nil until a support has met the constraints
	objective float64
}

func (p *Problem) newExchange(gamma float64) *exchange {
	return &exchange{descent: descent{Problem: p}, gamma: gamma, objective: math.Inf(1)}
}

// try refits a support, and reports whether that gave a new best.
func (e *exchange) try(ctx context.Context, from []float64, support []int) bool {
	if e.x != nil && e.work > exchangeWork || ctx.Err() != nil {
		return false
	}
	x := e.refit(ctx, from, support)
	if x == nil {
		return false
	}
	objective := e.Objective(x, e.gamma)
	if !(objective < e.objective-roundoff*e.gamma-1e-13*math.Abs(objective)) {
		return false
	}
	e.x, e.objective = x, objective
	return true
}

// begin tries the first so many of some entries, and then as many more as the constraints need.
func (e *exchange) begin(ctx context.Context, from []float64, entries []int, count int) {
	for !e.try(ctx, from, entries[:count]) && count < len(entries) {
		count = min(2*count+1, len(entries))
	}
}

// search returns the local solution that the moves lead to, or nil if there is no point to move from.
func (e *exchange) search(ctx context.Context) []float64 {
	for moved := e.x != nil; moved; {
		moved = e.drop(ctx) || e.add(ctx, -1) || e.swap(ctx)
	}
	return e.x
}

// drop tries dropping the smaller half of the entries, then the smallest quarter and so on, and then each alone.
func (e *exchange) drop(ctx context.Context) bool {
	support := linalg.Support(e.x)
	slices.SortStableFunc(support, func(i, j int) int { return cmp.Compare(math.Abs(e.x[i]), math.Abs(e.x[j])) })
	for count := len(support) / 2; count > 4; count /= 2 {
		if e.try(ctx, e.x, support[count:]) {
			return true
		}
	}
	for i := range support {
		if e.try(ctx, e.x, slices.Concat(support[:i], support[i+1:])) {
			return true
		}
	}
	return false
}

// add tries each new entry, in place of one that is dropped unless that is −1.
func (e *exchange) add(ctx context.Context, out int) bool {
	kept := slices.DeleteFunc(linalg.Support(e.x), func(j int) bool { return j == out })
	for j, value := range e.x {
		if value == 0 && e.try(ctx, e.x, append(kept, j)) {
			return true
		}
	}
	return false
}

func (e *exchange) swap(ctx context.Context) bool {
	return slices.ContainsFunc(linalg.Support(e.x), func(out int) bool { return e.add(ctx, out) })
}

// polishConstrained starts from the support of x, or from every entry if that is better.
func (p *Problem) polishConstrained(ctx context.Context, x []float64, gamma float64) []float64 {
	support := linalg.Support(x)
	others := slices.DeleteFunc(linalg.Places(len(x)), func(j int) bool { return x[j] != 0 })
	e, entries := p.newExchange(gamma), slices.Concat(support, others)
	e.begin(ctx, x, entries, len(support))
	e.try(ctx, x, entries)
	return e.search(ctx)
}

// restartConstrained starts from a random point on a small random support or on every entry.
func (p *Problem) restartConstrained(ctx context.Context, gamma float64, random *rand.Rand) []float64 {
	x, size := make([]float64, p.size()), p.extent()
	for j := range x {
		x[j] = size * random.NormFloat64()
	}
	e, count := p.newExchange(gamma), 1+random.IntN(min(len(x), largestStart))
	if random.IntN(2) == 0 { // a dense solution is too many additions away
		count = len(x)
	}
	e.begin(ctx, x, random.Perm(len(x)), count)
	return e.search(ctx)
}
