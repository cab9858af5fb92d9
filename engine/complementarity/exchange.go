package complementarity

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// exchangeWork bounds the multiplications of one local search under constraints.
const exchangeWork = 1e9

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

// search starts from the first so many of some entries, or from as many more as the constraints need.
// It returns nil if none will do.
func (e *exchange) search(ctx context.Context, from []float64, entries []int, count int) []float64 {
	for !e.try(ctx, from, entries[:count]) {
		if count == len(entries) || ctx.Err() != nil {
			return nil
		}
		count = min(2*count+1, len(entries))
	}
	for moved := true; moved; {
		moved = e.drop(ctx) || e.add(ctx, -1) || e.swap(ctx)
	}
	return e.x
}

// drop tries dropping the smaller half of the entries, then the smallest quarter and so on, and then each alone.
func (e *exchange) drop(ctx context.Context) bool {
	support := supportOf(e.x)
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
	kept := slices.DeleteFunc(supportOf(e.x), func(j int) bool { return j == out })
	for j, value := range e.x {
		if value == 0 && e.try(ctx, e.x, append(kept, j)) {
			return true
		}
	}
	return false
}

func (e *exchange) swap(ctx context.Context) bool {
	return slices.ContainsFunc(supportOf(e.x), func(out int) bool { return e.add(ctx, out) })
}

// polishConstrained starts from the support of x.
func (p *Problem) polishConstrained(ctx context.Context, x []float64, gamma float64) []float64 {
	entries := supportOf(x)
	count := len(entries)
	for j, value := range x {
		if value == 0 {
			entries = append(entries, j)
		}
	}
	return p.newExchange(gamma).search(ctx, x, entries, count)
}

// restartConstrained starts from a random point on a random support.
func (p *Problem) restartConstrained(ctx context.Context, gamma float64, random *rand.Rand) []float64 {
	x, size := make([]float64, p.size()), p.extent()
	for j := range x {
		x[j] = size * random.NormFloat64()
	}
	return p.newExchange(gamma).search(ctx, x, random.Perm(len(x)), 1+random.IntN(min(len(x), largestStart)))
}
