package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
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

// An Aim says what a search moves, and what it looks for. The zero value moves every slider, for the worst member.
type Aim struct {
	// Vary, if not empty, has the keys of the only settings to move.
	Vary []string
	// Median counts the iterations of a family's middle member, and not of its slowest.
	Median bool
	// IsBudget ranks the runs that miss the limit by their residual. On a family, that is always done.
	IsBudget bool
}

// Score names the member whose iterations count.
func (a Aim) Score() string { return map[bool]string{false: "worst", true: "median"}[a.Median] }

// A Tuning is the result of a search. On a family, each outcome has the members that were searched on.
type Tuning struct {
	Before Outcome
	After  *Outcome // nil if no run converged soundly
	// Nearest is then the one that came closest, if the runs that missed were ranked. It may be nil.
	Nearest *Outcome
	Params  []engine.Param
	Runs    int
	// Limit, if not 0, is the most iterations that any trial had taken when its share of the work ran out.
	Limit int
	// Proof, if not nil, shows that the problem has no solution, so nothing was searched.
	Proof *experiment.Proof

	Aim Aim
	// Margin is the one that was allowed; see [Margin].
	Margin float64
	// Family is the one to run the chosen settings on, or nil for a single problem.
	Family *Family
	// HeldBack is how the chosen settings fare on the members that the search never saw. It may be nil.
	HeldBack *Outcome
	// LeftOut names the members that cannot be run, or that have no solution.
	LeftOut []string
}

// Chosen returns After, or else Nearest.
func (t *Tuning) Chosen() *Outcome { return cmp.Or(t.After, t.Nearest) }

// Tunable returns the settings that have a slider and do not define the problem.
func Tunable(s engine.Settings) []engine.Param {
	sprung, _ := s.With(engine.Mu, 1) // with which β acts, if it ever does
	isFixed := func(p engine.Param) bool {
		return p.Defines || p.Slider == engine.Scale{} || s.Idle(p.Key) != "" && sprung.Idle(p.Key) != ""
	}
	return slices.DeleteFunc(slices.Clone(s.Params()), isFixed)
}

func (a Aim) params(s engine.Settings) ([]engine.Param, error) {
	params := Tunable(s)
	if len(a.Vary) == 0 {
		return params, nil
	}
	var known []string
	for _, p := range params {
		known = append(known, p.Key)
	}
	for _, key := range a.Vary {
		if why := s.Idle(key); !slices.Contains(known, key) && why != "" {
			return nil, fmt.Errorf("%s cannot be tuned, since it has %s", key, why)
		} else if !slices.Contains(known, key) {
			return nil, &engine.UnknownError{Kind: "setting to tune", Name: key, Known: known}
		}
	}
	return slices.DeleteFunc(params, func(p engine.Param) bool { return !slices.Contains(a.Vary, p.Key) }), nil
}

// Tune looks for the settings that converge in the fewest iterations, among those
// whose objective is within the margin of the best that it finds. It samples the sliders
// quasi-randomly, and then refines the best sample by a pattern search with shrinking steps.
// It tells progress, if not nil, the share of its work that is done.
func Tune(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, limit int, progress func(float64),
) (*Tuning, error) {
	return Aim{}.Tune(ctx, e, instance, nil, limit, progress)
}

// Tune is [Tune] with an aim, and over a family if that is not nil.
func (a Aim) Tune(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance, family *Family, limit int,
	progress func(float64),
) (*Tuning, error) {
	s, err := newSearch(a, e, instance, family, limit)
	if err != nil {
		return nil, err
	}
	if err := s.begin(ctx); err != nil || len(s.members) == 0 {
		return s.tuning, err
	}
	batches := scatterEach * len(s.params) / scatterStep
	s.shareOutWork(batches*scatterStep + 1)
	for stage := 0; stage < batches+maxRounds && err == nil && s.spent < 2*s.forEachStage; stage++ {
		if progress != nil {
			progress(float64(stage) / float64(batches+maxRounds))
		}
		err = s.advance(ctx, stage, stage < batches && s.spent < s.forEachStage)
	}
	if err == nil {
		err = s.conclude(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.tuning, nil
}

// String says what was found.
func (t *Tuning) String() string {
	var labels, found []string
	for _, p := range t.Params {
		labels = append(labels, p.Label())
		if chosen := t.Chosen(); chosen != nil {
			found = append(found, p.Label()+" = "+p.Brief(chosen.Settings.Get(p.Key)))
		}
	}
	searched, with := fmt.Sprintf("%d runs over %s", t.Runs, strings.Join(labels, ", ")), strings.Join(found, ", ")
	if t.Limit > 0 {
		searched += ", some cut short by iteration " + strconv.Itoa(t.Limit) + ","
	}
	switch {
	case len(t.Params) == 0:
		return "This solver has no slider to tune."
	case t.Proof != nil:
		return "No setting can help. " + t.Proof.Words
	case t.Runs == 1 && t.Before.Refusal != nil:
		return "Nothing can be run: " + t.Before.Refusal.Error() + "."
	case t.Chosen() == nil:
		return "Nothing works: none of " + searched + " converged to a solution."
	case t.Family != nil:
		return t.describeFamily(with, strings.Replace(searched, "runs", "settings", 1))
	case t.After == nil:
		return fmt.Sprintf("None of %s converged within %s. With %s the residual is least, at %s; before, it was %s.",
			searched, experiment.Count(t.Nearest.Limit, "iteration"), with,
			experiment.Number(t.Nearest.Residual, 2), experiment.Number(t.Before.Residual, 2))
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
		"That is the quickest of %s that ends within %.2g%% of their best objective.",
		with, experiment.Count(t.After.Iteration, "iteration"), experiment.Number(t.After.Objective, 5),
		before, searched, 100*t.Margin)
}

func (t *Tuning) describeFamily(with, searched string) string {
	text := fmt.Sprintf("With %s, %s; before, %s. That is the best %s case of %s.",
		with, t.Chosen().Brief(), t.Before.Brief(), t.Aim.Score(), strings.TrimSuffix(searched, ","))
	if t.HeldBack != nil {
		text += " Of those held back from the search, " + t.HeldBack.Brief() + "."
	}
	if t.LeftOut != nil {
		text += " Left out: " + strings.Join(t.LeftOut, ", ") + "."
	}
	return text
}

// Brief says in a clause how a family fared.
func (o Outcome) Brief() string {
	s := o.Summary()
	text := fmt.Sprintf("%d of %d converge", s.Converged, s.Count)
	switch {
	case s.Converged == 0 && o.Status == engine.Undecided:
		return text + ", and the worst residual is " + experiment.Number(o.Residual, 2)
	case s.Converged == 0:
		return text
	case o.Status != engine.Converged:
		return fmt.Sprintf("%s, at a median of %g iterations", text, s.Iterations.Median)
	}
	return fmt.Sprintf("%s, in a median of %g iterations and at most %g", text, s.Iterations.Median, s.Iterations.Max)
}
