package complementarity

import (
	"context"
	"math/rand/v2"
	"slices"

	"admmlab/engine/linalg"
)

const (
	largestStart = 20  // the most entries that a random support has
	maxKicks     = 60  // in one restart of a regression
	kickWork     = 3e8 // multiplications, after which it takes no more
)

// Restart returns a polished solution from the nth random support, which is the same every time, or nil if it finds
// none. A regression's is then kicked, and polished again, many times: among collinear columns the better supports
// are several swaps away. The only error is the context's.
func (p *Problem) Restart(ctx context.Context, gamma float64, nth int) ([]float64, error) {
	random := rand.New(rand.NewPCG(uint64(nth), 0))
	if p.regression == nil {
		return p.restartConstrained(ctx, gamma, random), ctx.Err()
	}
	rows, n := p.regression.Dims()
	support := random.Perm(n)[:1+random.IntN(min(n, rows/3+1, largestStart))]
	best := p.fitAt(make([]float64, n))
	for kicks, work := 0, 0.0; kicks <= maxKicks && work < kickWork; kicks++ {
		x, moves := p.swapColumns(ctx, support, gamma)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if found := p.fitAt(x); found.objective(gamma) < best.objective(gamma) {
			best = found
		}
		work += float64(moves+len(support)+2) * float64(p.regression.Work()+10*n*best.nonzeros)
		support = kick(linalg.Support(best.x), n, random)
	}
	return p.Refit(ctx, best.x)
}

// kick drops up to half of a support, and adds a few of the n columns.
func kick(support []int, n int, random *rand.Rand) []int {
	random.Shuffle(len(support), func(i, j int) { support[i], support[j] = support[j], support[i] })
	size := len(support)
	support = support[random.IntN(size/2+1):]
	for range 2 + random.IntN(size+2) {
		if j := random.IntN(n); !slices.Contains(support, j) {
			support = append(support, j)
		}
	}
	return support
}
