package study

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/parallel"
	"admmlab/engine/prox"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// This file runs and ranks the trials of a tuning. A single problem is a family of one.

const (
	// A family of this many or more has every fifth member held back.
	fewestToHoldBack, holdEvery = 20, 5
	// mostShares is how many times a single problem's work a family may take.
	mostShares = 4
	// hopeless is added to the limit as the score of a run that more iterations would not help.
	hopeless = 100
)

type search struct {
	tuning *Tuning
	e      scenarios.Experiment
	family *Family
	limit  int
	params []engine.Param
	// isConvex says that every sound run ends alike, so that only its iterations matter.
	isConvex bool
	// isForOSQP says that whatever meets the stopping test counts, since OSQP will stop there too.
	isForOSQP bool

	members, heldBack []int           // places in the family
	wasSolved         map[string]bool // by the settings that were given, for each member's name
	met               []candidate     // the first has those settings

	// The work for a member's trial, or 0 for any; for each stage; and of all so far.
	allowed, forEachStage, spent float64
	reach                        float64 // of the pattern search
	overshoot                    float64 // past the sliders' ends, while no run is sound
}

// A candidate is some settings, tried on the members.
type candidate struct {
	Outcome
	// score is the iterations that count. It is above the limit if they were not enough.
	score     float64
	isChecked bool
}

func newSearch(
	aim Aim, e scenarios.Experiment, instance *scenarios.Instance, family *Family, limit int,
) (s *search, err error) {
	s = &search{tuning: &Tuning{Aim: aim, Margin: Margin}, limit: limit, reach: firstReach}
	task := instance.Task(e.Solver)
	if e.Settings, err = task.Resolve(e.Settings); err != nil {
		return nil, err
	}
	e.Settings, e.Changes = WithoutEarlyPolish(e.Settings), nil
	if s.params, err = aim.params(e.Settings); err != nil {
		return nil, err
	}
	s.e, s.family, s.isConvex, s.tuning.Params = e, alone(e, instance), instance.IsConvex(e.Settings), s.params
	if s.isConvex { // a loose tolerance leaves that much of the objective in doubt
		s.tuning.Margin = prox.Clip(30*e.Settings.Get(engine.Tol), Margin, 0.1)
	}
	_, notForOSQP := ForOSQP(e.Settings, limit)
	if s.isForOSQP = notForOSQP == nil; family != nil {
		own := family.LedBy(family.Lead)
		if own.Lead.Solver == e.Solver {
			own.Lead.Settings, _ = task.Resolve(own.Lead.Settings)
		}
		for _, p := range s.params {
			own.Together = append(slices.Clip(own.Together), p.Key)
		}
		s.family, s.tuning.Family = own, own
	}
	return s, nil
}

// begin tries the settings that were given, and sees which members are worth searching on.
func (s *search) begin(ctx context.Context) error {
	t, f := s.tuning, s.family
	first, err := f.runAll(ctx, s.e, f.all(), job{Budget: experiment.Budget{Iterations: s.limit}}, func() {})
	if err != nil {
		return err
	}
	var searched []Outcome
	var proof *experiment.Proof
	s.wasSolved = map[string]bool{}
	for i, o := range first {
		if _, instance, err := f.Prepared(ctx, s.e, i); err == nil && !o.Sound {
			if own := instance.Disprove(ctx); own != nil {
				proof, o.Refusal = own, errors.New(own.Words)
			}
		}
		switch s.wasSolved[o.Name] = o.AnswerSolved; {
		case o.Refusal != nil:
			t.LeftOut = append(t.LeftOut, o.Name)
		case len(first) >= fewestToHoldBack && !f.Warm && i%holdEvery == holdEvery-1:
			s.heldBack = append(s.heldBack, i)
		default:
			s.members, searched = append(s.members, i), append(searched, o)
		}
	}
	if t.Runs = 1; searched == nil {
		t.Before, t.Proof = s.outcomeOf(s.rank(s.e.Settings, first, true)), proof
		return ctx.Err()
	}
	s.met = []candidate{s.rank(s.e.Settings, searched, true)}
	t.Before = s.outcomeOf(s.met[0])
	return ctx.Err()
}

func (s *search) shareOutWork(samples int) {
	s.forEachStage = tuningSeconds * float64(min(len(s.members), mostShares))
	s.allowed = s.forEachStage / float64(samples*len(s.members))
	for _, o := range s.met[0].Members {
		if o.Status == engine.Converged { // a trial must have room to do as well as the first run
			s.allowed = max(s.allowed, o.seconds)
		}
	}
}

// counts reports whether a run does what is asked. If the settings that were given end in an answer that is solved, any
// such run competes: none that is worse can then replace them.
func (s *search) counts(o Outcome) bool {
	return o.Sound || o.AnswerSolved && s.wasSolved[o.Name] || s.isForOSQP && o.Status == engine.Converged
}

func (s *search) scoreOf(o Outcome) float64 {
	switch {
	case s.counts(o):
		return float64(o.Iteration)
	case o.Status == engine.Undecided && o.Iteration >= s.limit && o.Residual > 0:
		return float64(s.limit) + 1 + prox.Clip(math.Log10(o.Residual/o.Settings.Get(engine.Tol)), 0, hopeless/2)
	}
	return float64(s.limit) + hopeless
}

// rank scores a member that was not reached as hopeless. The mean of the scores breaks a tie.
func (s *search) rank(settings engine.Settings, members []Outcome, isChecked bool) candidate {
	c := candidate{Outcome: summed(members), isChecked: isChecked}
	scores := slices.Repeat([]float64{float64(s.limit) + hopeless}, max(len(s.members), len(members)))
	costs := slices.Repeat([]float64{math.Inf(1)}, len(scores))
	for i, o := range members {
		if scores[i] = s.scoreOf(o); s.counts(o) {
			costs[i] = o.cost
		}
	}
	mean, spread := stat.Mean(scores, nil), SpreadOf(scores)
	if c.score = spread.Max; s.tuning.Aim.Median {
		c.score = spread.Median
	}
	slices.Sort(costs)
	c.Settings, c.cost = settings, costs[(len(costs)-1)/2]
	c.score += 1e-3 * mean / (float64(s.limit) + hopeless)
	return c
}

func (s *search) works(c candidate) bool {
	return c.score < float64(s.limit)+0.25 && !math.IsInf(c.cost, 1)
}

// best returns the quickest of the candidates that work and end lowest, or nil.
func (s *search) best() (best *candidate) {
	least := math.Inf(1)
	for _, c := range s.met {
		if s.works(c) && c.isChecked {
			least = min(least, c.cost)
		}
	}
	acceptable := least + s.tuning.Margin*math.Abs(least) + 1e-9
	for i, c := range s.met {
		if s.works(c) && (c.cost <= acceptable || s.isForOSQP) && (best == nil || c.score < best.score) {
			best = &s.met[i]
		}
	}
	return best
}

// nearest returns the candidate that missed by least, if misses are ranked and any gives hope; or nil.
func (s *search) nearest() *candidate {
	c := slices.MinFunc(s.met, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	givesHope := func(o Outcome) bool { return s.scoreOf(o) < float64(s.limit)+hopeless }
	if !s.tuning.Aim.IsBudget && s.tuning.Family == nil || !slices.ContainsFunc(c.Members, givesHope) {
		return nil
	}
	return &c
}

// advance tries one batch: of samples, or of moves around the best so far.
func (s *search) advance(ctx context.Context, stage int, isSampling bool) error {
	leader := cmp.Or(s.best(), s.nearest())
	switch {
	case isSampling:
		return s.try(ctx, s.scattered(stage*scatterStep)...)
	case leader == nil:
		return s.try(ctx, s.furtherAfield(stage)...)
	}
	centre := leader.Settings
	err := s.try(ctx, s.around(centre, s.reach)...)
	if now := cmp.Or(s.best(), s.nearest()); now == nil || now.Settings.Equal(centre) {
		s.reach /= 2
	}
	return err
}

// try runs a batch under one budget, so that the order in which they end cannot matter.
func (s *search) try(ctx context.Context, batch ...engine.Settings) error {
	j, order, mostMisses := s.plan()
	var fresh []engine.Settings
	for _, settings := range batch {
		isMet := slices.ContainsFunc(s.met, func(c candidate) bool { return c.Settings.Equal(settings) })
		if !isMet && !slices.ContainsFunc(fresh, settings.Equal) {
			fresh = append(fresh, settings)
		}
	}
	found := make([]candidate, len(fresh))
	err := parallel.Each(ctx, len(fresh), func(i int) {
		e, misses := s.e, 0
		e.Settings = fresh[i]
		found[i] = s.rank(fresh[i], s.family.inTurn(ctx, e, order, j, func(o Outcome) bool {
			if !s.counts(o) {
				misses++
			}
			return misses > mostMisses
		}), !j.SkipsCheck)
	})
	for _, c := range found {
		s.charge(c.Members)
	}
	s.met = append(s.met, found...)
	return cmp.Or(err, s.checkBest(ctx))
}

// plan returns the job for a batch, the order of the members, and how many may fail before the rest are spared.
func (s *search) plan() (j job, order []int, mostMisses int) {
	j.Budget = experiment.Budget{Iterations: s.limit, Seconds: s.allowed, GivesUp: true, SkipsCheck: s.isConvex}
	best := s.best()
	if best == nil {
		return j, s.members, len(s.members)
	}
	if s.tuning.Aim.Median {
		mostMisses = (len(s.members) - 1) / 2
	}
	// On a nonconvex problem, a slower run is of interest for its objective.
	j.Iterations = min(s.limit, max(3*int(best.score)+100, fewestIterations))
	if s.isConvex && !s.tuning.Aim.Median {
		j.Iterations = int(best.score)
	}
	order = slices.Clone(s.members)
	slowest := slices.IndexFunc(order, func(i int) bool { return s.family.Members[i].Name == best.Name })
	if !s.family.Warm {
		order[0], order[slowest] = order[slowest], order[0] // which is the likeliest to fail
	}
	return j, order, mostMisses
}

func (s *search) charge(runs []Outcome) {
	for _, o := range runs {
		if s.spent += o.seconds; o.seconds > s.allowed && o.Status == engine.Undecided {
			s.tuning.Limit = max(s.tuning.Limit, o.Iteration)
		}
	}
}

// checkBest runs the best candidate again with the check, until it finds one that stays the best.
func (s *search) checkBest(ctx context.Context) error {
	for best := s.best(); best != nil && !best.isChecked && !s.isForOSQP; best = s.best() {
		runs, err := s.rerun(ctx, best.Settings, s.members)
		if err != nil {
			return err
		}
		*best = s.rank(best.Settings, runs, true)
	}
	return nil
}

func (s *search) rerun(ctx context.Context, settings engine.Settings, members []int) ([]Outcome, error) {
	e := s.e
	e.Settings = settings
	return s.family.runAll(ctx, e, members, job{Budget: experiment.Budget{Iterations: s.limit}}, func() {})
}

func (s *search) outcomeOf(c candidate) Outcome {
	if s.tuning.Family == nil {
		c.Members = nil
	}
	return c.Outcome
}

// conclude runs the chosen settings in full, since a trial may have been cut short.
func (s *search) conclude(ctx context.Context) error {
	t, chosen := s.tuning, cmp.Or(s.best(), s.nearest())
	if t.Runs = len(s.met); chosen == nil {
		return nil
	}
	runs, err := s.rerun(ctx, chosen.Settings, s.members)
	o := s.outcomeOf(s.rank(chosen.Settings, runs, true))
	if s.works(*chosen) {
		t.After = &o
	} else {
		t.Nearest = &o
	}
	if err == nil && s.heldBack != nil {
		runs, err = s.rerun(ctx, chosen.Settings, s.heldBack)
		heldBack := summed(runs)
		t.HeldBack = &heldBack
	}
	return err
}
