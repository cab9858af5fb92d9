package splitting

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
)

// A stepFit checks and finishes the answers of piecewise-constant. A jump is the index of the point before it.
type stepFit struct {
	y, standard []float64
	units       rescale.Units
}

func newStepFit(y []float64) stepFit {
	standard, units := rescale.Standard(y)
	return stepFit{y, standard, units}
}

func jumpsOf(x []float64, k int) []int {
	differences := make([]float64, len(x)-1)
	linalg.Differences{N: len(x)}.Apply(differences, x)
	return rescale.Largest(differences, k, 0)
}

// levelled returns y with each piece replaced by its mean.
func levelled(y []float64, jumps []int) []float64 {
	x, from := make([]float64, len(y)), 0
	for _, last := range slices.Concat(jumps, []int{len(y) - 1}) {
		excess := 0.0 // over the first point, so that an offset costs no digits
		for _, value := range y[from : last+1] {
			excess += value - y[from]
		}
		floats.AddConst(y[from]+excess/float64(last+1-from), x[from:last+1])
		from = last + 1
	}
	return x
}

func (f stepFit) solution(x []float64, k int) *experiment.Solution {
	misfit := linalg.Distance(x, f.y)
	return &experiment.Solution{X: x, Objective: misfit * misfit / 2, Nonzeros: len(jumpsOf(x, k))}
}

func (f stepFit) spread([]float64) float64 { return f.units.Size * math.Sqrt(float64(len(f.y))) }

// check asks that x be level between its k largest jumps, and at the mean of y there. Both faults are shares of
// the misfit. With a jump to spare, any misfit could be lessened.
func (f stepFit) check(_ context.Context, x []float64, s engine.Settings) experiment.Check {
	k := s.Int(setting.KeyK)
	jumps := jumpsOf(x, k)
	level, misfit, magnitude := levelled(x, jumps), linalg.Distance(x, f.y), linalg.Norm(f.y)
	removable := misfit
	if len(jumps) == k {
		removable = linalg.Distance(level, levelled(f.y, jumps))
	}
	return rescale.Check(linalg.Distance(x, level), removable, misfit, magnitude)
}

func (f stepFit) refit(_ context.Context, x []float64, s engine.Settings) *experiment.Solution {
	k := s.Int(setting.KeyK)
	return f.solution(levelled(f.y, jumpsOf(x, k)), k)
}

// These keep the exact optimum within a few seconds, and its table of k·n entries within 200 MB.
const (
	maxSegmentSteps = 5e8
	maxSegmentTable = 5e7
)

func (f stepFit) optimum(ctx context.Context, s engine.Settings) (*experiment.Solution, error) {
	k := s.Int(setting.KeyK)
	if k*len(f.y) > maxSegmentTable {
		return nil, nil
	}
	x, err := composite.BestSegmentsWithin(ctx, f.y, k, maxSegmentSteps)
	if x == nil || err != nil {
		return nil, err
	}
	return f.solution(x, k), nil
}

// restart is for a series too long for the exact method. Each start has blocks of another length.
func (f stepFit) restart(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
	return f.fromBlocks(ctx, s.Int(setting.KeyK), 2000+397*(n%16))
}

// fromBlocks finds the exact optimum for the means of about so many blocks, and then moves its jumps among all the
// points. It returns nil if even that would take too long.
func (f stepFit) fromBlocks(ctx context.Context, k, blocks int) (*experiment.Solution, error) {
	coarse, block := rescale.BlockMeans(f.standard, 2*k+blocks)
	if k*len(coarse) > maxSegmentTable {
		return nil, nil
	}
	x, err := composite.BestSegmentsWithin(ctx, coarse, k, maxSegmentSteps/4)
	if x == nil || err != nil {
		return nil, err
	}
	jumps := jumpsOf(x, k)
	for i := range jumps {
		jumps[i] = (jumps[i]+1)*block - 1
	}
	var old []int
	for sweep := 0; sweep < 30 && ctx.Err() == nil && !slices.Equal(old, jumps); sweep++ {
		old, jumps = jumps, f.slide(jumps, 0)
	}
	return f.solution(levelled(f.y, jumps), k), ctx.Err()
}

// slide gives each jump its best place between its neighbours, and drops it if it gains no more than a price there.
func (f stepFit) slide(jumps []int, price float64) (moved []int) {
	from := 0
	for j := range jumps {
		to := len(f.y)
		if j+1 < len(jumps) {
			to = jumps[j+1] + 1
		}
		if jump, gain := f.bestJump(from, to); gain > price {
			moved, from = append(moved, jump), jump+1
		}
	}
	return moved
}

// bestJump returns the best place to split a piece, and what that takes off the standardised squared misfit.
func (f stepFit) bestJump(from, to int) (jump int, most float64) {
	length := float64(to - from)
	mean, excess := floats.Sum(f.standard[from:to])/length, 0.0
	for i, value := range f.standard[from : to-1] {
		excess += value - mean
		if gain := excess * excess * length / (float64(i+1) * (length - float64(i+1))); gain > most {
			jump, most = from+i, gain
		}
	}
	return jump, most
}
