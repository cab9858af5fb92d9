package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/parallel"
)

// This file looks beyond a run's own answer: to other starts, or to the exact optimum.

// Settings that a scenario may give its solvers, with [engine.Method.With]. They act once the run has ended.
var (
	// Starts needs [Analysis.Restart].
	Starts = engine.Param{
		Key: "starts", Name: "starts", Default: 1, Integer: true, Valid: engine.Range{Min: 1, Max: 1000}, Added: true,
		Hint: "Our extension: when the run ends, search from this many starts in all, " +
			"and take the lowest local minimum.",
	}
	// Exact needs [Analysis.Optimum].
	Exact = engine.Param{
		Key: "exact", Name: "exact finish", Choices: []string{"off", "on"}, Added: true,
		Hint: "Our extension: when the run ends, take the exact optimum for the answer, and say how near the run came.",
	}
)

// asksForFinish reports whether the settings have more done for the answer than the run itself does.
func asksForFinish(s engine.Settings) bool {
	return s.GetOr(Starts.Key, 1) > 1 || s.GetOr(Exact.Key, 0) != 0 || s.GetOr(keyPolish, 0) != 0
}

// A Search is what was done for the answer after the run's own point had been finished.
type Search struct {
	// Own is the run's own answer.
	Own Solution
	// Minima are the objectives of the local minima that the other starts found, ascending.
	// They are nil if the answer is the exact optimum.
	Minima []float64
}

// otherStarts remembers the local minima from other starts, since they depend on the problem alone.
type otherStarts struct {
	settings engine.Settings
	count    int
	best     *Solution // nil if none passed the check
	minima   []float64
}

func (in *Instance) searchOtherStarts(ctx context.Context, s engine.Settings, count int) (*otherStarts, error) {
	if known := in.otherStarts.Load(); known != nil && known.count == count && known.settings.SameProblem(s) {
		return known, nil
	}
	found, errs := make([]*Solution, count), make([]error, count)
	err := parallel.Each(ctx, count, func(i int) {
		point, err := in.analysis.Restart(ctx, s, i+1)
		if err != nil || point == nil {
			errs[i] = err
			return
		}
		if check := in.analysis.Check(ctx, point.X, s); check.Holds() {
			found[i] = point
		}
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	others := &otherStarts{settings: s, count: count, minima: []float64{}}
	for _, point := range slices.DeleteFunc(found, func(point *Solution) bool { return point == nil }) {
		others.minima = append(others.minima, point.Objective)
		if others.best == nil || point.Objective < others.best.Objective {
			others.best = point
		}
	}
	slices.Sort(others.minima)
	in.otherStarts.Store(others)
	return others, nil
}

// search replaces the run's answer by the exact optimum, or by a lower local minimum, if the settings ask for that.
func (in *Instance) search(ctx context.Context, s *engine.Snapshot, a Assessment) (Assessment, error) {
	own, starts := a.Answer(s), int(s.Settings.GetOr(Starts.Key, 1))
	var better *Solution
	switch {
	case s.Settings.GetOr(Exact.Key, 0) != 0 && a.Optimum != nil:
		better, a.Search = a.Optimum, &Search{Own: own}
	case starts > 1 && in.analysis.Restart != nil && in.analysis.Check != nil && !in.analysis.Unbounded:
		others, err := in.searchOtherStarts(ctx, s.Settings, starts-1)
		if err != nil {
			return a, err
		}
		a.Search = &Search{Own: own, Minima: others.minima}
		if others.best != nil && (!a.Check.Holds() || isLower(others.best.Objective, own.Objective)) {
			better = others.best
		}
	}
	if better == nil {
		return a, nil
	}
	a.Finished, a.Multiplier, a.Check, a.Certificate = better, nil, nil, nil // which were of the run's own point
	return in.withCheck(ctx, s, a)
}

// isLower allows for what a stopping test leaves.
func isLower(objective, than float64) bool { return objective < than-1e-7*math.Abs(than) }

// describeSearch returns a sentence on the other starts or the exact method, after a space.
func (in *Instance) describeSearch(s *engine.Snapshot, a Assessment) string {
	own, minima, starts := a.Search.Own, a.Search.Minima, int(s.Settings.GetOr(Starts.Key, 1))
	run := "The run"
	if own.Objective != s.Objective {
		run = "The run's point, " + uncapitalised(cmp.Or(a.Finishing, in.wording.Finished(&own))) + ","
	}
	switch {
	case minima == nil && a.IsOptimal(own.Objective) && (isFeasible(s.Verdict) || own.Objective != s.Objective):
		return " " + run + " reached that too."
	case minima == nil && a.IsOptimal(own.Objective):
		return ""
	case minima == nil:
		return fmt.Sprintf(" %s reached %s%s.", run, in.figure(own.Objective), in.whyBetter(own.Objective, a))
	case len(minima) == 0:
		return fmt.Sprintf(" None of %s found a local minimum.", Count(starts-1, "other start"))
	}
	lowest, highest := in.figure(minima[0]), in.figure(minima[len(minima)-1])
	spread := fmt.Sprintf("run from %s to %s", lowest, highest)
	if lowest == highest {
		spread = "are all " + lowest
	}
	if a.Answer(s).Objective == own.Objective {
		return fmt.Sprintf(" %s found none lower: their minima %s.", Count(starts-1, "other start"), spread)
	}
	return fmt.Sprintf(" It is the best of %s, whose minima %s.", Count(starts-1, "other start"), spread)
}
