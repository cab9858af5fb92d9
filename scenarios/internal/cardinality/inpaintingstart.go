package cardinality

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/internal/rescale"
)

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
