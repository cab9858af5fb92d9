// The polish, our extension: ADMM on L + R = M, where R is S together with the misfit. With only two blocks it
// converges at any ρ, so ρ can follow the residuals.
//
//	L ← M − R + Y/ρ, with its singular values shrunk by 1/ρ
//	V = M − L + Y/ρ;   Y ← V/(1/ρ + 1/γ), clipped to ±τ − g;   R ← V − Y/ρ
//	g ← τuvᵀ, for the top singular vectors of S = R − Y/γ

package rpca

import (
	"context"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

const (
	polishAccuracy = 5e-5 // of the stationarity
	polishRound    = 10   // iterations between looks at it
	// The polish takes about so many multiplications at most, but never fewer or more iterations than these.
	polishWork              = 2e10
	leastPolish, mostPolish = 100, 5000
)

type polisher struct {
	*objective
	low, sparse, r, y []float64
	rho               float64
	primal, dual      float64 // ‖M − L − R‖ and ‖ΔR‖, in the last iteration
}

// newPolisher starts from a split, with the multiplier that it implies.
func (o *objective) newPolisher(low, sparse []float64, rho float64) *polisher {
	p := &polisher{
		objective: o, low: slices.Clone(low), sparse: slices.Clone(sparse), rho: rho,
		r: linalg.SubTo(o.matrix(), o.m, low), y: o.misfit(low, sparse),
	}
	o.linearise(sparse)
	for i, misfit := range p.y {
		p.y[i] = p.clip(i, o.gamma*misfit)
	}
	return p
}

// clip keeps an entry of Y within what S can balance.
func (p *polisher) clip(i int, y float64) float64 { return prox.Clip(y, -p.tau-p.g[i], p.tau-p.g[i]) }

func (p *polisher) step() {
	p.updateLow()
	p.updateRest()
	p.linearise(p.sparse)
}

func (p *polisher) updateLow() {
	linalg.SubTo(p.low, p.m, p.r)
	linalg.AddScaled(p.low, 1/p.rho, p.y)
	p.shrinker.shrink(p.low, p.low, 1/p.rho)
}

// updateRest updates R, S and Y.
func (p *polisher) updateRest() {
	primal, dual, weight := 0.0, 0.0, 1/(1/p.rho+1/p.gamma)
	for i, m := range p.m {
		v := m - p.low[i] + p.y[i]/p.rho
		y := p.clip(i, weight*v)
		r := v - y/p.rho
		gap, move := (y-p.y[i])/p.rho, r-p.r[i]
		primal, dual = primal+gap*gap, dual+move*move
		p.y[i], p.r[i], p.sparse[i] = y, r, v-y/weight
	}
	p.primal, p.dual = math.Sqrt(primal), math.Sqrt(dual)
}

// balance moves ρ so that the residuals fall together. The primal one weighs more, as the check magnifies it by γ.
func (p *polisher) balance() {
	if factor := math.Sqrt(3 * p.primal / p.dual); factor < 0.6 || factor > 1.6 {
		p.rho = min(p.rho*prox.Clip(factor, 1.0/3, 3), p.gamma)
	}
}

// Polish carries x, which is L and then S, on towards a stationary point, within a fixed amount of work. It returns
// the new x with its objective. The only error is the context's.
func (p *Problem) Polish(ctx context.Context, x []float64, s engine.Settings) ([]float64, float64, error) {
	o, low, sparse := p.objectiveOf(s), x[:len(p.m)], x[len(p.m):]
	rho := min(o.gamma, 100/linalg.Distance(p.m, low))
	polish, work := o.newPolisher(low, sparse, rho), 3*float64(len(p.m))*float64(min(p.rows, p.cols)+30)
	for i := range int(prox.Clip(polishWork/work, leastPolish, mostPolish)) {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		polish.step()
		if (i+1)%polishRound != 0 {
			continue
		}
		o.fitSparse(polish.sparse, polish.low)
		if o.stationarity(polish.low, polish.sparse) <= polishAccuracy {
			break
		}
		polish.balance()
	}
	o.fitSparse(polish.sparse, polish.low)
	return slices.Concat(polish.low, polish.sparse), o.value(polish.low, polish.sparse), nil
}

// Pursue returns a rough L by principal component pursuit, which asks for L + S = M exactly and so needs no γ.
// The only error is the context's.
func (p *Problem) Pursue(ctx context.Context) ([]float64, error) {
	const iterations, growth = 60, 1.25
	pursuit := &polisher{
		objective: p.convexObjective(math.Inf(1), p.measure("")), rho: 3 / max(linalg.Norm(p.m), 1e-100),
		low: p.matrix(), sparse: p.matrix(), r: p.matrix(), y: p.matrix(),
	}
	for i := 0; i < iterations && ctx.Err() == nil; i++ {
		pursuit.step()
		pursuit.rho *= growth
	}
	return pursuit.low, ctx.Err()
}
