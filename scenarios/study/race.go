package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// MaxRunners is how many runs a race can show in distinct hues. A race of [RulesAndAccelerators] has up to two more,
// which are drawn in the text's colours.
const MaxRunners = 6

// A Runner is one run of a race, as it stands. It must not be modified.
type Runner struct {
	scenarios.Experiment
	Label string
	// Instance is the race's, unless the run is of another text.
	Instance *scenarios.Instance
	*engine.Snapshot
	Report     scenarios.Report
	Assessment scenarios.Assessment // once it is done
	Done       bool
	Early      *engine.History // the first iterations in full; empty while Recent still holds them
	Laps       []Lap           // in order; the last is the present

	maximises bool
}

// A Lap is the cost of a run up to an iteration. Its time counts only the run's own work, set-up included.
type Lap struct{ Iteration, Seconds, Gradients float64 }

// Spent interpolates between the laps.
func (r Runner) Spent(iteration float64) Lap {
	i := min(sort.Search(len(r.Laps), func(i int) bool { return r.Laps[i].Iteration >= iteration }), len(r.Laps)-1)
	if i == 0 {
		return r.Laps[0]
	}
	from, to := r.Laps[i-1], r.Laps[i]
	share := (iteration - from.Iteration) / (to.Iteration - from.Iteration)
	seconds := from.Seconds + share*(to.Seconds-from.Seconds)
	gradients := from.Gradients + share*(to.Gradients-from.Gradients)
	return Lap{iteration, seconds, gradients}
}

// turn is the time slice: how long one runner steps before the next takes over.
const turn = 10 * time.Millisecond

// Race runs experiments on one problem, which may be typed in several texts, each for at most the limit. They take
// turns on one core, so that their times compare fairly. It calls publish as they go, and at the end.
func Race(
	ctx context.Context, instance *scenarios.Instance, entries []scenarios.Experiment, limit int,
	publish func([]Runner),
) error {
	runners, runs := make([]Runner, len(entries)), make([]*engine.Run, len(entries))
	for i, e := range entries {
		began := time.Now()
		started, err := e.Start(ctx, instance, nil)
		if err != nil {
			return err
		}
		setUp := Lap{Seconds: time.Since(began).Seconds()}
		runs[i] = started.Run
		runners[i] = Runner{
			Experiment: e, Instance: started.Instance, Early: &engine.History{Stride: 1},
			Laps: []Lap{setUp},
		}
		runners[i].maximises = started.Cost(1) < 0
		runners[i].Snapshot = started.Run.Snapshot()
	}
	for i, label := range labelsOf(runners) {
		runners[i].Label = label
	}
	for slices.ContainsFunc(runners, func(r Runner) bool { return !r.Done }) {
		for i := range runners {
			if err := runners[i].takeTurn(ctx, runs[i], limit); err != nil {
				return err
			}
		}
		publish(slices.Clone(runners))
	}
	return nil
}

func (r *Runner) takeTurn(ctx context.Context, run *engine.Run, limit int) (err error) {
	if r.Done {
		return nil
	}
	lap, began := r.Laps[len(r.Laps)-1], time.Now()
	before := lap.Seconds
	r.Laps = slices.Clip(r.Laps) // so that appending cannot write to what has been published
	for err == nil && !r.Done && time.Since(began) < turn {
		// Laps lengthen as the run does, so that reading the clock costs next to nothing.
		lapEnd := min(run.Iteration()+1+run.Iteration()/50, limit)
		err = run.Solve(ctx, lapEnd, func(_ int, m engine.Measures) { lap.Gradients = m.Gradients })
		if float64(run.Iteration()) > lap.Iteration {
			lap.Iteration, lap.Seconds = float64(run.Iteration()), before+time.Since(began).Seconds()
			r.Laps = append(r.Laps, lap)
		}
		if n := run.Iteration(); r.Early.Last == 0 && n >= engine.RecentIterations*9/10 {
			r.Early = &run.Snapshot().Recent
		}
		r.Done = run.Finished() || run.Iteration() >= limit
	}
	r.Snapshot = run.Snapshot()
	r.Report = r.Instance.Judge(r.Solver, r.Snapshot)
	if r.Done && err == nil {
		r.Assessment, err = r.Instance.Assess(ctx, r.Snapshot, true)
	}
	if mark := r.Assessment.Mark; mark != nil {
		r.Report.Headline, r.Report.Caveat = mark.Headline, mark.Words
	}
	return err
}

// Result is the point to judge a runner by: its finished point if it has one, or else its iterate.
// What other starts or an exact method found is not the runner's own.
func (r Runner) Result() scenarios.Solution {
	if search := r.Assessment.Search; search != nil {
		return search.Own
	}
	return r.Assessment.Answer(r.Snapshot)
}

// A Standing is a runner's rank among the runners that minimise the same objective.
type Standing struct {
	Group int // from 0, in order of appearance
	Rank  int // from 1, by objective; 0 for a run whose point is not a solution to rank
}

// cost is the objective, with the sign that makes lower better.
func (r Runner) cost() float64 {
	if r.maximises {
		return -r.Result().Objective
	}
	return r.Result().Objective
}

// Standings ranks the runners. Objectives that agree to five digits share a rank.
func Standings(runners []Runner) (standings []Standing, groups int) {
	comparable := func(a, b Runner) bool {
		mine, theirs := a.Snapshot.Settings, b.Snapshot.Settings
		return a.Solver.Variant == b.Solver.Variant && mine.SameProblem(theirs) && theirs.SameProblem(mine)
	}
	ranked := func(r Runner) bool {
		return r.Done && (r.Assessment.Finished != nil || r.Report.Status == engine.Converged && r.Report.Caveat == "")
	}
	for i, r := range runners {
		s := Standing{Group: groups}
		if first := slices.IndexFunc(runners, func(other Runner) bool { return comparable(r, other) }); first < i {
			s.Group = standings[first].Group
		} else {
			groups++
		}
		if objective := r.cost(); ranked(r) {
			s.Rank = 1
			toBeat := objective - 1e-5*max(objective, -objective) - 1e-12
			for _, other := range runners {
				if ranked(other) && comparable(r, other) && other.cost() < toBeat {
					s.Rank++
				}
			}
		}
		standings = append(standings, s)
	}
	return standings, groups
}

// WithAndWithoutSmoothing returns an experiment with β = 1, and the same with a
// smaller β. If its solver has no β, it takes one of the scenario's that has.
func WithAndWithoutSmoothing(e scenarios.Experiment) (pair []scenarios.Experiment, err error) {
	smooths := func(s *scenarios.Solver) bool {
		return slices.ContainsFunc(s.Params, func(p engine.Param) bool { return p.Key == engine.Beta })
	}
	i := slices.IndexFunc(e.Scenario.Solvers, smooths)
	sprung, _ := e.Settings.With(engine.Mu, 1) // a typed method has a β, whether or not its text uses it
	if !smooths(e.Solver) || sprung.Idle(engine.Beta) != "" && e.Scenario.Solvers[i] != e.Solver {
		if i < 0 {
			return nil, errors.New("no solver of this scenario has a smoothing beta")
		}
		if e, err = e.WithSolver(e.Scenario.Solvers[i]); err != nil {
			return nil, err
		}
	}
	p, _ := e.Settings.Param(engine.Beta)
	beta := e.Settings.Get(engine.Beta)
	if beta == 1 {
		beta = 0.1
		if p.Default < 1 {
			beta = p.Default
		}
	}
	e.Changes = nil
	if e.Settings.GetOr(engine.Mu, 1) == 0 { // then β would have no effect
		e.Settings, _ = e.Settings.With(engine.Mu, e.Settings.GetOr(engine.Rho, 1))
	}
	pair = []scenarios.Experiment{e, e}
	pair[0].Settings, _ = e.Settings.With(engine.Beta, 1)
	pair[1].Settings, err = e.Settings.With(engine.Beta, beta)
	return pair, err
}

// CommonReference returns the f* that all of a race's runs should reach, or nil if they may rightly end apart.
func CommonReference(
	ctx context.Context, instance *scenarios.Instance, entries []scenarios.Experiment,
) (*experiment.Reference, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	started, err := entries[0].Start(ctx, instance, nil)
	if err != nil {
		return nil, err
	}
	first := started.Run.Snapshot()
	for _, e := range entries {
		own := instance
		if !own.IsOfText(e.Text) {
			if own, err = e.Prepare(ctx, nil); err != nil {
				return nil, err
			}
		}
		s, _ := own.Task(e.Solver).Resolve(e.Settings)
		if !own.IsConvex(s) || !s.SameProblem(first.Settings) || e.Changes != nil {
			return nil, nil
		}
	}
	best, err := started.Reference(ctx, started.Solver, first)
	if err != nil || math.IsNaN(best.Objective) {
		return nil, err
	}
	return best, nil
}
