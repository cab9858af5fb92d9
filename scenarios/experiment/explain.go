package experiment

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"admmlab/engine"
	"admmlab/engine/stability"
)

// An Explanation says why a run oscillates, or why it does not, from the iteration near one of its solutions.
// It is immutable.
type Explanation struct {
	// Settings are those that it is of, with ρ where any rule has moved it.
	Settings engine.Settings
	// Eigenvalues are the Jacobian's, largest first, without the Neutral ones that equal 1. Unless Complete, they are
	// estimates of the outer ones, among as many as there are Variables. They are nil where there is no Jacobian.
	Eigenvalues        []complex128
	Neutral, Variables int
	Complete           bool
	// Radius is the largest modulus, and Period that of the largest complex pair in iterations, or 0.
	Radius, Period float64
	// Boundaries are filled in by WithBoundaries, in the order of the sliders.
	Boundaries []Boundary
	// Offer is the change that led a trial to the solution, or nil if the run needs none or none was found.
	Offer *Offer

	rest    *stability.Rest // nil if none was found
	finding stability.Finding
	// heading is the run's verdict, or that which it reaches when it is left to go on.
	heading engine.Verdict
}

// A Boundary is the value of a slider at which the solution is predicted to gain or lose its stability.
type Boundary struct {
	Key   string
	Value float64
	// Prediction is a sentence on what lies to either side.
	Prediction string
}

var errMovingPenalty = errors.New("a rule is still moving ρ, so the iteration is not the same from step to step")

var errStoppedShort = errors.New("the run is frozen, since its steps have become tiny short of a solution")

func isMovingPenalty(v engine.Verdict) bool { return v.Seen.Penalty.Min != v.Seen.Penalty.Max }

// Explain finds a solution near the run, and examines it under the run's settings. It leaves the run as it is.
// The only error is the context's: where the analysis does not apply, the explanation says why.
func (in *Instance) Explain(ctx context.Context, solver *Solver, run *engine.Run) (*Explanation, error) {
	now := run.Snapshot()
	e := &Explanation{Settings: stability.Held(now), heading: now.Verdict}
	e.finding.Reason = stability.ErrNoRest
	if len(now.X) > stability.MaxVariables {
		e.finding.Reason = stability.ErrTooLarge
		return e, nil
	}
	if !NeedsCure(now.Verdict) {
		err := in.examineOwnEnd(ctx, e, solver, run)
		if err != nil || e.rest != nil || e.heading.Status == engine.Converged {
			return e, err
		}
	}
	if isMovingPenalty(e.heading) {
		e.finding.Reason = errMovingPenalty
		return e, nil
	}
	sick := *now
	if sick.Verdict.Status != engine.Diverged {
		sick.Verdict.Status = engine.Oscillating
	}
	task := in.Task(solver).Quiet()
	cures := append(mildSmoothing(task, now.Settings), solver.candidates(task, &sick)...)
	return e, in.examineCures(ctx, e, solver, run, cures)
}

// mildSmoothing is tried first. Smoothing moves no rest point, and where those form a family, a mild cure leads to
// the one nearest to where the run itself would settle.
func mildSmoothing(task engine.Task, s engine.Settings) []Cure {
	if offer := offerOf(task, s, Lower(engine.Beta, s.GetOr(engine.Beta, 0)/4)); offer != nil {
		return []Cure{{Offer: offer}}
	}
	return nil
}

func (in *Instance) examineOwnEnd(ctx context.Context, e *Explanation, solver *Solver, run *engine.Run) error {
	own, err := run.Fork(ctx)
	if err != nil {
		return err
	}
	end, err := in.Try(ctx, solver, own, budgetFor(own))
	if err != nil {
		return err
	}
	wasShrinking := e.heading.Shrinking
	if e.heading = end.Verdict; NeedsCure(e.heading) {
		return nil
	}
	if c := end.Assessment.Check; !end.Sound && isFeasible(end.Verdict) && c != nil && !c.isStationary() {
		e.finding.Reason = errStoppedShort
		cure, err := in.FindCure(ctx, solver, own, maxTrial)
		e.Offer = cmp.Or(cure, &Cure{}).Offer
		return err
	}
	e.heading.Shrinking = e.heading.Shrinking || wasShrinking
	e.Settings = stability.Held(end.Snapshot)
	return e.examineEnd(ctx, own)
}

// budgetFor allows fewer iterations to a large problem, whose steps are long.
func budgetFor(run *engine.Run) Budget {
	iterations := min(max(20_000_000/len(run.Snapshot().X), 450), maxTrial)
	return Budget{Iterations: iterations, Seconds: trialSeconds, GivesUp: true}
}

// examineCures prefers a solution that is at rest under the present settings. Failing that, it keeps the first found.
// A change that leads near a solution serves to find that, but is offered only if its trial ends solved.
func (in *Instance) examineCures(
	ctx context.Context, e *Explanation, solver *Solver, run *engine.Run, cures []Cure,
) error {
	for _, cure := range cures {
		trial, err := beginTrial(ctx, in.Task(solver).Quiet(), run, cure.Offer)
		if err != nil {
			return err
		}
		end, err := in.tryCure(ctx, solver, trial, budgetFor(trial).Iterations)
		if err != nil {
			return err
		}
		if end.Verdict.Status != engine.Converged && !end.Verdict.Shrinking {
			continue
		}
		found := Explanation{Settings: e.Settings, heading: e.heading}
		if end.IsSolved() {
			found.Offer = cure.Offer
		}
		if err := found.examineEnd(ctx, trial); err != nil {
			return err
		}
		if found.worth() > e.worth() || found.worth() == e.worth() && e.Offer == nil && found.Offer != nil {
			*e = found
		}
		if e.Eigenvalues != nil && e.Offer != nil || e.finding.Reason == stability.ErrTooLarge {
			break
		}
	}
	return nil
}

// worth ranks what a trial may find.
func (e *Explanation) worth() int {
	switch {
	case e.Eigenvalues != nil:
		return 3
	case e.finding.Fate == stability.Restless:
		return 2
	case e.finding.Reason != stability.ErrNoRest:
		return 1
	}
	return 0
}

func (e *Explanation) examineEnd(ctx context.Context, run *engine.Run) error {
	if e.rest, e.finding.Reason = stability.RestNear(ctx, run); e.rest == nil {
		return ctx.Err()
	}
	return e.examine(ctx, stability.ForPicture)
}

func (e *Explanation) examine(ctx context.Context, effort stability.Effort) error {
	probe, err := e.rest.Probe(ctx)
	if err != nil {
		return err
	}
	e.finding = probe.Examine(ctx, e.Settings, effort)
	spectrum := e.finding.Spectrum
	e.Eigenvalues, e.Neutral, e.Complete = spectrum.Values, spectrum.Neutral, spectrum.Complete
	e.Variables, e.Radius, e.Period = e.rest.Variables(), spectrum.Radius(), spectrum.Period()
	return ctx.Err()
}

// Again examines the same solution for a later moment of the run, which is quick enough to follow a slider. It
// returns nil if the run has since told of another solution, or may have: then ask [Instance.Explain].
func (e *Explanation) Again(ctx context.Context, now *engine.Snapshot) (*Explanation, error) {
	v := now.Verdict
	if e == nil || e.rest == nil || v.Status != engine.Undecided || v.Shrinking || isMovingPenalty(v) {
		return nil, nil
	}
	again := &Explanation{Settings: stability.Held(now), rest: e.rest, heading: v}
	if err := again.examine(ctx, stability.ForPicture); err != nil || again.finding.Fate == stability.Lost {
		return nil, err
	}
	return again, nil
}

// maxForBoundaries is the most variables for which the hundred or so spectra of the boundaries are worth the wait.
const maxForBoundaries = 20_000

// Completed returns the explanation with every eigenvalue, if there are not too many.
func (e *Explanation) Completed(ctx context.Context) (*Explanation, error) {
	completed := *e
	if e.Eigenvalues == nil || e.Complete || e.Variables > stability.MaxForAll {
		return e, nil
	}
	return &completed, completed.examine(ctx, stability.ForRecord)
}

// WithBoundaries returns the explanation with those.
func (e *Explanation) WithBoundaries(ctx context.Context) (*Explanation, error) {
	bounded := *e
	if e.finding.Fate == stability.Lost || e.Variables > maxForBoundaries {
		return e, nil
	}
	probe, err := e.rest.Probe(ctx)
	if err != nil {
		return nil, err
	}
	sliders := slices.DeleteFunc(slices.Clone(e.Settings.Params()), func(p engine.Param) bool {
		return p.Slider == engine.Scale{} || p.Integer || p.AtStart || e.Settings.Idle(p.Key) != "" ||
			p.Auto && e.Settings.Get(p.Key) == 0
	})
	for _, p := range sliders {
		if found, ok := probe.Boundary(ctx, e.Settings, p, bounded.finding.Fate); ok {
			bounded.Boundaries = append(bounded.Boundaries, Boundary{p.Key, found.Value, prediction(p, found)})
		}
	}
	return &bounded, ctx.Err()
}

// Predictor returns a function that gives the solution's spectral radius under other settings: +Inf where it is not
// at rest, and NaN where that cannot be told. It is nil if there is no solution to study, and is for one goroutine.
func (e *Explanation) Predictor(ctx context.Context) func(engine.Settings) float64 {
	if e.rest == nil || e.Variables > maxForBoundaries {
		return nil
	}
	probe, err := e.rest.Probe(ctx)
	if err != nil {
		return nil
	}
	return func(s engine.Settings) float64 { return probe.Examine(ctx, s, stability.ForRadius).Growth() }
}
