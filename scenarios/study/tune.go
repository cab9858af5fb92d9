package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/parallel"
)

const (
	// Margin is the relative amount by which a tuned run's objective may exceed the best one found.
	Margin = 1e-3

	scatterEach = 20 // runs for each setting, in the first stage
	scatterStep = 10 // of them between tightenings of the limit
	maxRounds   = 14 // of the second stage
)

// A Tuning is the result of a search.
type Tuning struct {
	Before Outcome
	After  *Outcome // nil if no run converged soundly
	Params []engine.Param
	Runs   int
	// Limit, if not 0, is the iterations that each trial was cut to, because the problem is large.
	Limit int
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
	e.Changes = nil
	s := &search{e: e, instance: instance, limit: limit, params: Tunable(e.Settings)}
	batches := scatterEach * len(s.params) / scatterStep
	err = s.try(ctx, e.Settings)
	s.limit = affordable(instance, batches*scatterStep+1, limit)
	for stage, reach := 0, 0.16; stage < batches+maxRounds && err == nil && s.hasTime(); stage++ {
		if progress != nil {
			progress(float64(stage) / float64(batches+maxRounds))
		}
		if best := s.best(); stage < batches {
			err = s.try(ctx, s.scattered(stage*scatterStep)...)
		} else if best != nil {
			err = s.try(ctx, s.around(best.Settings, reach)...)
			if s.best().Settings.Equal(best.Settings) {
				reach /= 2
			}
		}
	}
	if err != nil {
		return nil, err
	}
	t := &Tuning{Before: s.met[0], After: s.best(), Params: s.params, Runs: len(s.met)}
	if s.limit < limit {
		t.Limit = s.limit
	}
	return t, nil
}

type search struct {
	e        scenarios.Experiment
	instance *scenarios.Instance
	limit    int
	params   []engine.Param
	met      []Outcome
}

// hasTime allows each of the two stages its patience.
func (s *search) hasTime() bool {
	iterations := 0
	for _, o := range s.met {
		iterations += o.Iteration
	}
	return float64(iterations)*s.instance.StepSeconds < 2*patience
}

// try runs a batch under one limit, so that the order in which they end cannot matter.
func (s *search) try(ctx context.Context, batch ...engine.Settings) error {
	limit := s.limit
	if best := s.best(); best != nil { // a slower run is of interest only for its objective
		limit = min(limit, 3*best.Iteration+100)
	}
	batch = slices.DeleteFunc(batch, func(settings engine.Settings) bool {
		return slices.ContainsFunc(s.met, func(o Outcome) bool { return o.Settings.Equal(settings) })
	})
	outcomes := make([]Outcome, len(batch))
	err := parallel.Each(ctx, len(batch), func(i int) {
		e := s.e
		e.Settings = batch[i]
		outcomes[i], _ = solve(ctx, e, s.instance, limit, true)
	})
	s.met = append(s.met, outcomes...)
	return err
}

func (s *search) best() (best *Outcome) {
	least := math.Inf(1)
	for _, o := range s.met {
		if o.Sound {
			least = min(least, s.instance.Cost(o.Objective))
		}
	}
	acceptable := least + Margin*math.Abs(least) + 1e-9
	for _, o := range s.met {
		if o.Sound && s.instance.Cost(o.Objective) <= acceptable && (best == nil || o.Iteration < best.Iteration) {
			best = &o
		}
	}
	return best
}

// scattered returns some points of Halton's sequence. It is stretched past both
// ends of each slider, since an end such as α = 0 or β = 1 is a method of its own.
func (s *search) scattered(first int) (batch []engine.Settings) {
	bases := [...]int{2, 3, 5, 7, 11, 13}
	for n := first + 1; n <= first+scatterStep; n++ {
		settings := s.e.Settings
		for i, p := range s.params {
			base, position, weight := bases[i%len(bases)], 0.0, 1.0
			for digits := n; digits > 0; digits /= base {
				weight /= float64(base)
				position += weight * float64(digits%base)
			}
			settings = moved(settings, p, 1.3*position-0.2)
		}
		batch = append(batch, settings)
	}
	return batch
}

// around moves each slider both ways, and each neighbouring pair together.
func (s *search) around(centre engine.Settings, reach float64) (batch []engine.Settings) {
	shift := func(from engine.Settings, p engine.Param, by float64) engine.Settings {
		return moved(from, p, p.Slider.Position(from.Get(p.Key))+by)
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

func moved(s engine.Settings, p engine.Param, position float64) engine.Settings {
	s, _ = s.With(p.Key, p.Slider.Value(position)) // a refusal leaves it as it was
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
		searched += ", of at most " + experiment.Count(t.Limit, "iteration") + " each,"
	}
	switch {
	case len(t.Params) == 0:
		return "This solver has no slider to tune."
	case t.After == nil:
		return "Nothing works: none of " + searched + " converged to a feasible point."
	case t.After.Settings.Equal(t.Before.Settings):
		return fmt.Sprintf("None of %s beat the present settings, which converge in %d iterations.",
			searched, t.Before.Iteration)
	}
	before := fmt.Sprintf("the verdict was %s, at iteration %d", strings.ToLower(t.Before.Headline), t.Before.Iteration)
	if t.Before.Sound {
		before = fmt.Sprintf("it took %d, to objective %s",
			t.Before.Iteration, experiment.Number(t.Before.Objective, 5))
	}
	return fmt.Sprintf("With %s it converges in %d iterations, to objective %s; before, %s. "+
		"That is the quickest of %s that ends within %g%% of their best objective.",
		strings.Join(found, ", "), t.After.Iteration, experiment.Number(t.After.Objective, 5),
		before, searched, 100*Margin)
}
