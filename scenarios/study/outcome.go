package study

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// An Outcome is how a run ended.
type Outcome struct {
	Settings  engine.Settings // at its start
	Refusal   error           // why the settings could not be used; the rest is then zero
	Status    engine.Status
	Headline  string
	Shrinking bool
	Sound     bool // the run itself converged to a solution; see [experiment.Trial]
	MovedRho  bool // the run moved its own ρ
	Iteration int
	Objective float64
	// Recovery is the Jaccard index of the found and the true support, or NaN if the truth is not known.
	Recovery float64
	// Residual is the last one, and Limit the iterations that the run was allowed.
	Residual float64
	Limit    int
	// AnswerSolved says that its answer passes the check. For a run that did not converge, it is known only if the
	// study assesses.
	AnswerSolved bool

	// Name is that of its member of a family, and Trend its residual at each of [TrendIterations], if that was kept.
	Name  string
	Trend []float64
	// Members are set for a whole family. The other fields are then those of its worst member.
	Members []Outcome

	cost, seconds float64 // see [experiment.Trial]
	isFrozen      bool    // it came to rest at a feasible point that is no solution
}

// A job says how to run an experiment.
type job struct {
	experiment.Budget
	assesses   bool // the answer is worked out in full
	keepsTrend bool
	from       *engine.Snapshot // a warm start, or nil
}

// solve is the one way in which a study runs an experiment. The snapshot is nil if the settings are refused.
func solve(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, j job,
) (Outcome, *engine.Snapshot) {
	task, o := instance.Task(e.Solver), Outcome{Settings: e.Settings}
	if j.from != nil {
		task, _ = instance.WarmTask(e.Solver, j.from.X, j.from.Multiplier) // which a family has seen to be possible
	}
	if j.keepsTrend {
		j.Observe = o.recordTrend
	}
	t, err := instance.TryFresh(ctx, task, j.Budget, e.Settings, e.Changes...)
	if o.Refusal = err; err != nil {
		return o, nil
	}
	if j.assesses {
		if t.Assessment, _ = instance.Assess(ctx, t.Snapshot, true); t.Assessment.Proof != nil {
			t.Report = instance.Report(e.Solver, t.Snapshot, t.Assessment)
		}
	}
	o.Settings, o.Status, o.Headline, o.Shrinking = t.Initial, t.Report.Status, t.Report.Headline, t.Verdict.Shrinking
	o.Sound, o.AnswerSolved, o.MovedRho = t.Sound, instance.IsSolved(t.Assessment), t.Penalty != 0
	o.Iteration, o.Limit, o.Objective, o.Residual = t.Iteration, j.Iterations, t.Objective, t.Residual
	o.Recovery, o.cost, o.seconds = recovery(t.Pattern, instance.Truth), t.Cost, t.Seconds
	o.isFrozen = o.Status == engine.Converged && !t.Verdict.Infeasible && !t.Sound
	return o, t.Snapshot
}

// TrendIterations are those at which a trend is kept: every one at first, and then 2% apart.
var TrendIterations = func() (iterations []float64) {
	for i := 1; i < 1<<30; i += 1 + i/50 {
		iterations = append(iterations, float64(i))
	}
	return iterations
}()

// recordTrend keeps the greatest residual since the last of those, so that an oscillation cannot look calm.
func (o *Outcome) recordTrend(iteration int, m engine.Measures) {
	if n := len(o.Trend); n == 0 || float64(iteration) > TrendIterations[n-1] && n < len(TrendIterations) {
		o.Trend = append(o.Trend, 0)
	}
	last := &o.Trend[len(o.Trend)-1]
	*last = max(*last, m.Residual)
}

func recovery(pattern []engine.Cell, truth []float64) float64 {
	if truth == nil {
		return math.NaN()
	}
	both, either := 0.0, 0.0
	for i, value := range truth {
		if found := pattern[i] == engine.On; found || value != 0 {
			either++
			if found && value != 0 {
				both++
			}
		}
	}
	if either == 0 {
		return 1
	}
	return both / either
}
