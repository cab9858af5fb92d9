package splitting

import (
	"context"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
)

// maxStepsWork bounds the points times the iterations of a run on a user's series.
const maxStepsWork = 3e8

// suggestSteps asks for other starts too, which are tried only if the exact optimum is out of reach.
func suggestSteps(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	y, _ := rescale.Standard(user.Data.Vector("y"))
	k := suggest.Budget(user, countSteps(ctx, y))
	piece := float64(len(y)) / float64(k+1)
	s := experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {suggest.SetCount(setting.KeyK, k), "exact=on", "starts=5"},
		"admm":                {suggest.Set(engine.Rho, max(piece/2, 5))},
		"linearized-admm":     {suggest.Set(engine.Rho, max(piece/2, 5))},
	}}
	if !user.FromTable {
		s.Start[experiment.AllSolvers] = append(s.Start[experiment.AllSolvers], rescale.On)
	}
	return suggest.Limited(s, maxStepsWork/len(y), stepsIterations)
}

// countSteps takes the few jumps that outline a standardised series, unless it plainly has more: those that stand
// out from its noise, if they halve the squared misfit.
func countSteps(ctx context.Context, y []float64) int {
	few, fit := stepsIn(ctx, y), newStepFit(y)
	jumps := fit.standingOut(ctx, min(len(y)/20, 500))
	if len(jumps) <= few {
		return few
	}
	outline, _ := fit.fromBlocks(ctx, few, 2000)
	if outline != nil && 2*fit.solution(levelled(y, jumps), len(jumps)).Objective < outline.Objective {
		return len(jumps)
	}
	return few
}

// standingOut returns the jumps that are each worth their price against the noise, which it estimates from the
// differences. It splits pieces, and then merges them, since an early split may fall between two true jumps. It
// returns nil if there are more than most.
func (f stepFit) standingOut(ctx context.Context, most int) (jumps []int) {
	y := f.standard
	if most < 1 {
		return nil
	}
	noise := suggest.Deviation(linalg.SubTo(make([]float64, len(y)-1), y[1:], y[:len(y)-1])) / math.Sqrt2
	price := 3 * max(noise*noise, 1e-18) * math.Log(float64(len(y)))
	for pending := [][2]int{{0, len(y)}}; len(pending) > 0; pending = pending[1:] {
		if len(jumps) > 2*most || ctx.Err() != nil {
			return nil
		}
		from, to := pending[0][0], pending[0][1]
		if jump, gain := f.bestJump(from, to); gain > price {
			jumps, pending = append(jumps, jump), append(pending, [2]int{from, jump + 1}, [2]int{jump + 1, to})
		}
	}
	slices.Sort(jumps)
	for range 3 {
		jumps = f.slide(jumps, price)
	}
	if len(jumps) > most {
		return nil
	}
	return jumps
}

// stepsIn counts the jumps, up to 20, that are worth their price by the BIC, on a series cut down to a few
// hundred points.
func stepsIn(ctx context.Context, y []float64) (steps int) {
	coarse, _ := rescale.BlockMeans(y, 400)
	n, least := float64(len(coarse)), math.Inf(1)
	for k := 1; k <= min(20, len(coarse)/4); k++ {
		fit, err := composite.BestSegments(ctx, coarse, k)
		if err != nil {
			break
		}
		misfit := linalg.Distance(fit, coarse) + 1e-9*linalg.Norm(coarse)
		if score := 2*n*math.Log(misfit) + 3*float64(k)*math.Log(n); score < least {
			least, steps = score, k-lonePoints(fit) // a jump inside a block shows as two
		}
	}
	return max(steps, 1)
}

func lonePoints(fit []float64) (points int) {
	for i := 1; i < len(fit)-1; i++ {
		if (fit[i]-fit[i-1])*(fit[i+1]-fit[i]) > 0 {
			points++
		}
	}
	return points
}
