package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/engine/parallel"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

const (
	// Margin is the relative amount by which a tuned run's objective may exceed the best one found.
	Margin = 1e-3

	scatterEach = 20 // runs for each setting, in the first stage
	scatterStep = 10 // of them between tightenings of the limit
	maxRounds   = 14 // of the second stage

	firstReach = 0.16 // of its moves, as a share of a slider

	// fewestIterations keeps a quick run to a poor point from cutting short the slower ones that would end lower.
	fewestIterations = 500
	// tuningSeconds is the work that each stage may take; see [experiment.Budget].
	tuningSeconds = 10.0
)

// A Tuning is the result of a search.
type Tuning struct {
	Before Outcome
	After  *Outcome // nil if no run converged soundly
	Params []engine.Param
	Runs   int
	// Limit, if not 0, is the most iterations that any trial had taken when its share of the work ran out.
	Limit int
	// Proof, if not nil, shows that the problem has no solution, so nothing was searched.
	Proof *experiment.Proof
}

// Tunable returns the settings that have a slider and do not define the problem.
func Tunable(s engine.Settings) []engine.Param {
	isFixed := func(p engine.Param) bool { return p.Defines || p.Slider == engine.Scale{} }
	return slices.DeleteFunc(slices.Clone(s.Params()), isFixed)
}

// Tune looks for the settings that converge in the fewest iterations, among those
// whose objective is within the margin of the best that it finds. It samples the sliders
// quasi-randomly, and then refines the best sample by a pattern search with shrinking steps.
// It tells progress, if not nil, the share of its work that is done.
func Tune(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, limit int, progress func(float64),
) (*Tuning, error) {
	var err error
	if e.Settings, err = instance.Task(e.Solver).Resolve(e.Settings); err != nil {
		return nil, err
	}
	e.Settings, e.Changes = WithoutEarlyPolish(e.Settings), nil
	s := &search{e: e, instance: instance, limit: limit, params: Tunable(e.Settings), reach: firstReach}
	batches := scatterEach * len(s.params) / scatterStep
	if err = s.try(ctx, e.Settings); err == nil && !s.met[0].Sound {
		if proof := instance.Disprove(ctx); proof != nil {
			return &Tuning{Before: s.met[0].Outcome, Params: s.params, Runs: 1, Proof: proof}, nil
		}
	}
	s.spent, s.allowed = 0, tuningSeconds/float64(batches*scatterStep+1)
	if err == nil && s.met[0].Status == engine.Converged { // a trial must have room to do as well as the first run
		s.allowed = max(s.allowed, s.met[0].seconds)
	}
	for stage := 0; stage < batches+maxRounds && err == nil && s.spent < 2*tuningSeconds; stage++ {
		if progress != nil {
			progress(float64(stage) / float64(batches+maxRounds))
		}
		err = s.advance(ctx, stage, stage < batches && s.spent < tuningSeconds)
	}
	if err != nil {
		return nil, err
	}
	return &Tuning{Before: s.met[0].Outcome, After: s.best(), Params: s.params, Runs: len(s.met), Limit: s.cutAt}, nil
}

type search struct {
	e        scenarios.Experiment
	instance *scenarios.Instance
	limit    int
	params   []engine.Param
	met      []candidate // the first has the settings that were given

	allowed, spent float64 // the work for one trial, or 0 for any; and of all so far
	reach          float64 // of the pattern search
	cutAt          int
}

type candidate struct {
	Outcome
	cost     float64 // see [experiment.Trial]
	solved   bool    // its answer passes the check, whether or not the run itself got there
	seconds  float64
	isFrozen bool // it came to rest at a feasible point that is no solution
}

// advance tries one batch: of samples, or of moves around the best run so far.
func (s *search) advance(ctx context.Context, stage int, isSampling bool) error {
	best := s.best()
	switch {
	case isSampling:
		return s.try(ctx, s.scattered(stage*scatterStep)...)
	case best == nil:
		return s.try(ctx, s.furtherAfield(stage)...)
	}
	err := s.try(ctx, s.around(best.Settings, s.reach)...)
	if s.best().Settings.Equal(best.Settings) {
		s.reach /= 2
	}
	return err
}

// try runs a batch under one budget, so that the order in which they end cannot matter.
func (s *search) try(ctx context.Context, batch ...engine.Settings) error {
	budget := experiment.Budget{Iterations: s.limit, Seconds: s.allowed, GivesUp: len(s.met) > 0}
	if best := s.best(); best != nil { // a slower run is of interest only for its objective
		budget.Iterations = min(s.limit, max(3*best.Iteration+100, fewestIterations))
	}
	batch = slices.DeleteFunc(batch, func(settings engine.Settings) bool {
		return slices.ContainsFunc(s.met, func(c candidate) bool { return c.Settings.Equal(settings) })
	})
	found := make([]candidate, len(batch))
	err := parallel.Each(ctx, len(batch), func(i int) {
		e := s.e
		e.Settings = batch[i]
		outcome, t, _ := solve(ctx, e, s.instance, budget)
		found[i] = candidate{
			Outcome: outcome, cost: t.Cost, solved: s.instance.IsSolved(t.Assessment), seconds: t.Seconds,
			isFrozen: outcome.Status == engine.Converged && !t.Verdict.Infeasible && !t.Sound,
		}
	})
	for _, c := range found {
		if s.spent += c.seconds; s.allowed > 0 && c.seconds > s.allowed && c.Status == engine.Undecided {
			s.cutAt = max(s.cutAt, c.Iteration)
		}
	}
	s.met = append(s.met, found...)
	return err
}

// best returns the quickest of the sound runs that end lowest, or nil. If the settings that were given converge to
// an answer that is solved, they compete, and so does any such run: none that is worse can then replace them.
func (s *search) best() (best *Outcome) {
	var rivals []candidate
	least := math.Inf(1)
	for _, c := range s.met {
		if c.Sound || c.solved && s.met[0].solved {
			rivals, least = append(rivals, c), min(least, c.cost)
		}
	}
	acceptable := least + Margin*math.Abs(least) + 1e-9
	for _, c := range rivals {
		if c.cost <= acceptable && (best == nil || c.Iteration < best.Iteration) {
			best = &c.Outcome
		}
	}
	return best
}

// furtherAfield is for while no run is sound. It samples more, and looks between each run that froze and the nearest
// one that did not come to rest, since the settings that work may be a narrow strip between the two kinds.
func (s *search) furtherAfield(stage int) []engine.Settings {
	batch := s.scattered(stage * scatterStep)
	restless := slices.DeleteFunc(slices.Clone(s.met), func(c candidate) bool {
		return c.Status == engine.Converged || c.Refusal != nil
	})
	for _, c := range slices.Backward(s.met) {
		if !c.isFrozen || len(restless) == 0 || len(batch) >= 4*scatterStep {
			continue
		}
		nearest := slices.MinFunc(restless, func(a, b candidate) int {
			return cmp.Compare(s.distance(a, c), s.distance(b, c))
		})
		midway := c.Settings
		for _, p := range s.params {
			midway = moved(midway, p, (position(c.Settings, p)+position(nearest.Settings, p))/2)
		}
		batch = append(batch, midway)
	}
	return batch
}

// distance counts lengths of a slider.
func (s *search) distance(a, b candidate) (sum float64) {
	for _, p := range s.params {
		sum += math.Abs(position(a.Settings, p) - position(b.Settings, p))
	}
	return sum
}

func position(s engine.Settings, p engine.Param) float64 { return p.Slider.Position(s.Get(p.Key)) }

// scattered returns some points of Halton's sequence. It is stretched past both
// ends of each slider, since an end such as α = 0 or β = 1 is a method of its own.
func (s *search) scattered(first int) (batch []engine.Settings) {
	bases := [...]int{2, 3, 5, 7, 11, 13}
	for n := first + 1; n <= first+scatterStep; n++ {
		settings := s.e.Settings
		for i, p := range s.params {
			base, share, weight := bases[i%len(bases)], 0.0, 1.0
			for digits := n; digits > 0; digits /= base {
				weight /= float64(base)
				share += weight * float64(digits%base)
			}
			settings = moved(settings, p, 1.3*share-0.2)
		}
		batch = append(batch, settings)
	}
	return batch
}

// around moves each slider both ways, and each neighbouring pair together.
func (s *search) around(centre engine.Settings, reach float64) (batch []engine.Settings) {
	shift := func(from engine.Settings, p engine.Param, by float64) engine.Settings {
		return moved(from, p, position(from, p)+by)
	}
	for i, p := range s.params {
		for _, by := range [...]float64{-reach, reach} {
			batch = append(batch, shift(centre, p, by))
			if len(s.params) > 1 {
				batch = append(batch, shift(shift(centre, p, by), s.params[(i+1)%len(s.params)], by))
			}
		}
	}
	return batch
}

func moved(s engine.Settings, p engine.Param, to float64) engine.Settings {
	s, _ = s.With(p.Key, p.Slider.Value(to)) // a refusal leaves it as it was
	return s
}

// String says what was found.
func (t *Tuning) String() string {
	var labels, found []string
	for _, p := range t.Params {
		labels = append(labels, p.Label())
		if t.After != nil {
			found = append(found, p.Label()+" = "+p.Brief(t.After.Settings.Get(p.Key)))
		}
	}
	searched := fmt.Sprintf("%d runs over %s", t.Runs, strings.Join(labels, ", "))
	if t.Limit > 0 {
		searched += ", some cut short by iteration " + strconv.Itoa(t.Limit) + ","
	}
	switch {
	case len(t.Params) == 0:
		return "This solver has no slider to tune."
	case t.Proof != nil:
		return "No setting can help. " + t.Proof.Words
	case t.After == nil:
		return "Nothing works: none of " + searched + " converged to a solution."
	case t.After.Settings.Equal(t.Before.Settings):
		return fmt.Sprintf("None of %s beat the present settings, which converge in %s.",
			searched, experiment.Count(t.Before.Iteration, "iteration"))
	}
	before := fmt.Sprintf("the verdict was %s, at iteration %d", strings.ToLower(t.Before.Headline), t.Before.Iteration)
	if t.Before.Sound {
		before = fmt.Sprintf("it took %d, to objective %s",
			t.Before.Iteration, experiment.Number(t.Before.Objective, 5))
	}
	return fmt.Sprintf("With %s it converges in %s, to objective %s; before, %s. "+
		"That is the quickest of %s that ends within %g%% of their best objective.",
		strings.Join(found, ", "), experiment.Count(t.After.Iteration, "iteration"),
		experiment.Number(t.After.Objective, 5),
		before, searched, 100*Margin)
}
