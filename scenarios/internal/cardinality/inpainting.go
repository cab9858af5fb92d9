// The least total variation over some of an image's pixels, by the primal-dual method of Chambolle and Pock:
//
//	p ← the projection of p + σ∇(2x − x_old) on ‖pᵢ‖ ≤ 1
//	x ← x − τ∇ᵀp on those pixels, kept between the image's darkest and lightest shades
//
// Some minimiser lies between those shades, so every p gives a lower bound: the least of pᵀ∇x over that box.

package cardinality

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
)

// inpainting is the supportProblem of impulse-denoising.
type inpainting struct {
	shades
	budget int
	fixed  []int
}

func (p inpainting) changed(x []float64) []int {
	return placesWhere(len(x), func(i int) bool { return x[i] != p.values[i] })
}

func (p inpainting) excess(x []float64) float64 {
	if slices.ContainsFunc(p.fixed, func(i int) bool { return x[i] != p.values[i] }) {
		return 1
	}
	return shareOver(len(p.changed(x)), p.budget)
}

// value is the total variation.
func (p inpainting) value(x []float64) float64 { return prox.PairNorms{}.Value(applied(p.Gradient, x)) }

func (p inpainting) floor() float64 { return 1e-3 * p.value(p.values) }

// refit goes round again if pixels have returned to their own shade, as black and white ones can, since that
// leaves their budget to others.
func (p inpainting) refit(ctx context.Context, x []float64) (best refitted) {
	const mostPasses = 20
	hasChoice := p.budget+len(p.fixed) < len(x)
	for range mostPasses {
		best = newPrimalDual(p, x, p.widened(x, p.changed(x))).solve(ctx)
		gained := relativeGap(p.value(x), best.bound, p.floor()) > 2*inpaintingGoal
		x = best.x
		if !hasChoice || !gained || len(p.changed(x)) >= p.budget || ctx.Err() != nil {
			break
		}
	}
	return best
}

// widened spends the rest of the budget on the pixels that gain most by moving alone.
func (p inpainting) widened(x []float64, free []int) []int {
	if len(free) >= p.budget {
		return free
	}
	others, gains, trial := otherThan(slices.Concat(free, p.fixed), len(x)), make([]float64, len(x)), slices.Clone(x)
	for _, i := range others {
		before := p.variationAt(trial, i)
		for _, j := range p.beside(i) {
			trial[i] = x[j]
			gains[i] = max(gains[i], before-p.variationAt(trial, i))
		}
		trial[i] = x[i]
	}
	slices.SortStableFunc(others, func(i, j int) int { return cmp.Compare(gains[j], gains[i]) })
	return append(free, others[:min(len(others), p.budget-len(free))]...)
}

// A stencil is a pixel, with those below it and to its right. At the border, the pixel stands in for them.
type stencil struct{ at, below, right int }

func (s shades) stencil(i int) stencil {
	t := stencil{i, i, i}
	if i+s.Cols < len(s.values) {
		t.below += s.Cols
	}
	if (i+1)%s.Cols != 0 {
		t.right++
	}
	return t
}

func (t stencil) variation(x []float64) float64 {
	down, across := x[t.below]-x[t.at], x[t.right]-x[t.at]
	return math.Sqrt(down*down + across*across)
}

// variationAt sums the terms in which a pixel appears.
func (p inpainting) variationAt(x []float64, i int) float64 {
	sum := p.stencil(i).variation(x)
	if i >= p.Cols {
		sum += p.stencil(i - p.Cols).variation(x)
	}
	if i%p.Cols != 0 {
		sum += p.stencil(i - 1).variation(x)
	}
	return sum
}

type primalDual struct {
	free      []int
	terms     []stencil // that hold a free pixel
	constant  float64   // the sum of the other terms
	floor     float64
	low, high float64

	x, ahead []float64 // ahead is 2x − x_old
	p        [][2]float64
	slope    []float64 // ∇ᵀp
}

func newPrimalDual(p inpainting, x []float64, free []int) *primalDual {
	s := &primalDual{
		free: free, floor: p.floor(), x: slices.Clone(x), ahead: slices.Clone(x), slope: make([]float64, len(x)),
	}
	s.low, s.high = p.extremes()
	isFree := make([]bool, len(x))
	for _, i := range free {
		isFree[i] = true
	}
	for i := range x {
		if t := p.stencil(i); isFree[t.at] || isFree[t.below] || isFree[t.right] {
			s.terms = append(s.terms, t)
		} else {
			s.constant += t.variation(x)
		}
	}
	s.p = make([][2]float64, len(s.terms))
	return s
}

const (
	stepsPerRound  = 50
	mostRounds     = 200
	inpaintingGoal = experiment.CheckTolerance / 4
)

func (s *primalDual) solve(ctx context.Context) refitted {
	bound := s.constant
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		objective, latest := s.measure()
		bound = max(bound, latest)
		if relativeGap(objective, bound, s.floor) <= inpaintingGoal {
			break
		}
		// A step in x is a quarter of the mean difference between neighbours, and so suits any contrast.
		tau := (objective - s.constant) / float64(len(s.terms)) / 4
		for range stepsPerRound {
			s.updateDual(1 / (8 * tau))
			s.updatePrimal(tau)
		}
	}
	return refitted{s.x, bound}
}

func (s *primalDual) updateDual(sigma float64) {
	ahead, slope, p := s.ahead, s.slope, s.p[:len(s.terms)]
	clear(slope)
	for j, t := range s.terms {
		down := p[j][0] + sigma*(ahead[t.below]-ahead[t.at])
		across := p[j][1] + sigma*(ahead[t.right]-ahead[t.at])
		// Which pairs lie outside the disc cannot be foretold, so scaling the others by 1 is quicker than a branch.
		shrink := 1 / math.Sqrt(max(down*down+across*across, 1))
		down, across = shrink*down, shrink*across
		p[j][0], p[j][1] = down, across
		slope[t.at] -= down + across
		slope[t.below] += down
		slope[t.right] += across
	}
}

func (s *primalDual) updatePrimal(tau float64) {
	for _, i := range s.free {
		next := prox.Clip(s.x[i]-tau*s.slope[i], s.low, s.high)
		s.x[i], s.ahead[i] = next, 2*next-s.x[i]
	}
}

func (s *primalDual) measure() (objective, bound float64) {
	objective, bound = s.constant, s.constant
	for j, t := range s.terms {
		objective += t.variation(s.x)
		bound += s.p[j][0]*(s.x[t.below]-s.x[t.at]) + s.p[j][1]*(s.x[t.right]-s.x[t.at])
	}
	for _, i := range s.free {
		bound += min(s.slope[i]*(s.low-s.x[i]), s.slope[i]*(s.high-s.x[i]))
	}
	return objective, bound
}

// restart spends the budget on the pixels that are furthest from the medians around them, a few times over as those
// medians improve, and then refits. Every start but the first scales each pixel's distance by a random factor, and
// so chooses otherwise among the doubtful ones.
func (p inpainting) restart(ctx context.Context, start int) []float64 {
	const rounds, spread = 3, 0.3
	random, factors := rand.New(rand.NewPCG(uint64(start), 0)), slices.Repeat([]float64{1}, len(p.values))
	if start > 1 {
		for i := range factors {
			factors[i] = math.Exp(spread * random.NormFloat64())
		}
	}
	x := p.values
	for range rounds {
		x = p.replaceFurthest(p.medians(x, 1), factors)
	}
	return p.refit(ctx, x).x
}

// replaceFurthest returns the image with a guess in the k allowed pixels that miss it most, each miss times a factor.
func (p inpainting) replaceFurthest(guess, factors []float64) []float64 {
	misses, x := p.misses(guess, 1), slices.Clone(p.values)
	floats.Mul(misses, factors)
	for _, i := range p.fixed {
		misses[i] = 0
	}
	for _, i := range rescale.Largest(misses, p.budget, 0) {
		x[i] = guess[i]
	}
	return x
}

// pictureStarts keeps the pixels that the other starts refit, in all, within those of one 512×512 picture.
func pictureStarts(pixels int) int {
	const most, work = 4, 512 * 512
	return min(1+work/pixels, most)
}
