package cardinality

import (
	"context"
	"math"
	"math/rand/v2"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
)

// This file checks and finishes the answers of trend-filtering.

var moveKinks = setting.Polish("move one kink at a time to its best place, for as long as that helps")

const (
	kinkWork     = 1.5e8 // visits to a point in one search, which take about a third of a second
	kinkThrows   = 200   // in each other start
	fullStarts   = 8     // after which they dwindle, so that any number of starts adds only half as many
	coarseTrend  = 1000  // the most points on which kinks are thrown
	mostKinks    = 20    // that are chosen for a user's series
	pointsInKink = 5     // and the fewest points for each of them
)

// detrend takes out a series' straight line, which no kink pays for, and brings the rest to deviation 1.
func detrend(y []float64) ([]float64, rescale.Units) {
	standard, units := rescale.Standard(y)
	line := mpec.BrokenLine(standard)(nil, nil)
	return rescale.About(y, rescale.Restore(line, line, units))
}

type trendFit struct {
	problem *mpec.Problem
	y, rest []float64 // as given, and detrended
	units   rescale.Units
}

// kinksOf returns the points of x's k largest kinks, leaving out any that rounding could have made.
func (f trendFit) kinksOf(x []float64, k int) []int {
	kinks := rescale.Largest(applied(f.problem.B, x), k, rescale.Rounding/2*linalg.Largest(x))
	for i := range kinks {
		kinks[i]++
	}
	return kinks
}

func brokenLineThrough(y []float64, kinks []int) []float64 {
	kept := make([]float64, len(y)-2)
	for _, point := range kinks {
		kept[point-1] = 1
	}
	return mpec.BrokenLine(y)(nil, kept)
}

func (f trendFit) refit(kinks []int) *experiment.Solution {
	x := brokenLineThrough(f.rest, kinks)
	misfit := linalg.Distance(x, f.rest)
	rescale.Restore(x, x, f.units)
	return &experiment.Solution{
		X: x, Objective: f.units.Objective * misfit * misfit / 2, Nonzeros: len(f.kinksOf(x, len(kinks))),
	}
}

// check asks that x be a broken line on its k largest kinks, and the nearest such to y. Both faults are shares
// of the misfit. With a kink to spare, any misfit could be lessened.
func (f trendFit) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	k := s.Int(setting.KeyK)
	kinks, residual := f.kinksOf(x, k), linalg.SubTo(make([]float64, len(x)), x, f.y)
	misfit, magnitude := linalg.Norm(residual), linalg.Norm(f.y)
	removable := misfit
	if len(kinks) == k {
		removable = linalg.Norm(brokenLineThrough(residual, kinks))
	}
	// A sum over n points has an error of about √n roundings, but only of what is left after detrending.
	magnitude += f.units.Size * float64(len(x))
	own := linalg.SubTo(residual, x, f.units.Origin)
	return rescale.Check(linalg.Distance(own, brokenLineThrough(own, kinks)), removable, misfit, magnitude)
}

func (f trendFit) round(s *engine.Snapshot) *experiment.Solution {
	if point := experiment.Solution(f.problem.Finish(s.X, s.Settings)); !f.isFrozen(s, point) {
		return &point
	}
	return nil
}

func (f trendFit) search(ctx context.Context, x []float64, s engine.Settings) *experiment.Solution {
	search, k := mpec.KinkSearch{Y: f.rest, Work: kinkWork}, s.Int(setting.KeyK)
	return f.refit(search.Descend(ctx, f.kinksOf(x, k), k))
}

// isFrozen reports whether a ρ or μ beyond its slider has left a run far above even the best fit on its own kinks.
// Those were then never chosen, and a refit would only hide that.
func (f trendFit) isFrozen(s *engine.Snapshot, refitted experiment.Solution) bool {
	isExtreme := func(key string) bool {
		p, declared := s.Settings.Param(key)
		return declared && s.Settings.Get(key) > p.Slider.High
	}
	straight := f.units.Objective * float64(len(f.y)) / 2
	return (isExtreme(engine.Rho) || isExtreme(engine.Mu)) && s.Objective > refitted.Objective+0.1*straight
}

// restart explores on a long series' block means, and then moves the kinks among all of its points.
func (f trendFit) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	k := s.Int(setting.KeyK)
	coarse, block := rescale.BlockMeans(f.rest, max(coarseTrend, 10*k))
	search := mpec.KinkSearch{Y: coarse, Work: kinkWork}
	throws := min(kinkThrows, int(kinkThrows*math.Pow(fullStarts/float64(n), 3)))
	kinks := search.Explore(ctx, rand.New(rand.NewPCG(uint64(n), 0)), k, throws)
	for i := range kinks {
		kinks[i] = kinks[i]*block + block/2
	}
	search.Y = f.rest
	return f.refit(search.Descend(ctx, kinks, k)), ctx.Err()
}
