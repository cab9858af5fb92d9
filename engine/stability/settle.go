package stability

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// These are shares of the size of the state.
const (
	rounding = 1e-13 // a move that there is no point in shortening
	atRest   = 1e-8  // a move that is no move
	creep    = 3e-6  // the longest move of a point that will do, though it drifts among near solutions
)

// sizeOf is the scale against which moves and disturbances are measured.
func sizeOf(f *engine.StepMap, point []float64) float64 {
	return max(linalg.Norm(point), 1e-3*f.FirstSize, math.SmallestNonzeroFloat64)
}

func imageOf(ctx context.Context, f *engine.StepMap, point []float64) []float64 {
	next := make([]float64, len(point))
	f.Apply(ctx, next, point)
	return next
}

// moveOf returns ‖F(s) − s‖.
func moveOf(ctx context.Context, f *engine.StepMap, point []float64) float64 {
	return linalg.Distance(imageOf(ctx, f, point), point)
}

// cycle is how many steps lie between two extrapolations.
const cycle = 24

// settle goes on from a point until it is at rest, for at most so many steps. It returns nil if it finds no rest.
// Near a rest point the map is affine, so a few steps tell where they lead, or where they come from: this finds a
// rest point that is slow or unstable too.
func settle(ctx context.Context, f *engine.StepMap, start []float64, steps int) []float64 {
	point, best, least := slices.Clone(start), []float64(nil), math.Inf(1)
	path := mat.NewDense(cycle+1, len(point), nil)
	for range max(steps/cycle, 1) {
		path.SetRow(0, point)
		for i := range cycle {
			f.Apply(ctx, path.RawRowView(i+1), path.RawRowView(i))
		}
		copy(point, path.RawRowView(cycle))
		move := moveOf(ctx, f, point)
		if math.IsNaN(move) {
			break
		}
		if limit := extrapolate(path); limit != nil {
			if shorter := moveOf(ctx, f, limit); shorter < move {
				point, move = limit, shorter
			}
		}
		size := sizeOf(f, point)
		hasLevelled := least <= atRest*size && move > least/2
		if move < least {
			best, least = slices.Clone(point), move
		}
		if move <= rounding*size || hasLevelled {
			break
		}
	}
	if best == nil || least > creep*sizeOf(f, best) {
		return nil
	}
	return best
}

// extrapolate returns the mean of the points of a path whose steps cancel best, or nil. This is reduced rank
// extrapolation.
func extrapolate(path *mat.Dense) []float64 {
	rows, n := path.Dims()
	step := func(i int) []float64 {
		return linalg.SubTo(make([]float64, n), path.RawRowView(i+1), path.RawRowView(i))
	}
	limit := slices.Clone(path.RawRowView(0))
	var changes linalg.Basis // of the step; taking step i makes change i
	for i := range rows - 2 {
		change := linalg.SubTo(make([]float64, n), step(i+1), step(i))
		if !changes.Add(change, max(1e-7*linalg.Norm(change), 1e-15*linalg.Norm(limit))) { // the rest is rounding
			break
		}
	}
	if changes.Q == nil {
		return nil
	}
	for i, weight := range changes.Weights(changes.Split(step(0))) {
		linalg.AddScaled(limit, -weight, step(i))
	}
	return limit
}
