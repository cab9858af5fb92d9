package splitting

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/sparseqp"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
)

// qpAnswers finishes, checks and disproves. All three rest on one polish, which can take seconds.
type qpAnswers struct {
	problem  *sparseqp.Problem
	data     experiment.Data
	nameRows func(rows []int) string
	negated  bool // the user's objective is maximised

	latest   atomic.Pointer[polishOf]
	fromZero parallel.Once[sparseqp.Polished]
	// restarts holds the outcome of each other start, by the address of its x, for when it is checked.
	restarts sync.Map
}

type polishOf struct {
	startX, startY []float64
	sparseqp.Polished
}

// beganAt takes a nil y to stand for any.
func (p *polishOf) beganAt(x, y []float64) bool {
	return slices.Equal(p.startX, x) && (y == nil || slices.Equal(p.startY, y))
}

// polish does not repeat the latest one, if that began or ended at x.
func (a *qpAnswers) polish(ctx context.Context, x, y []float64) sparseqp.Polished {
	if known, ok := a.restarts.Load(&x[0]); ok {
		return known.(sparseqp.Polished)
	}
	if known := a.latest.Load(); known != nil && (known.beganAt(x, y) || slices.Equal(known.X, x)) {
		return known.Polished
	}
	polished := a.problem.Polish(ctx, x, y)
	if ctx.Err() == nil {
		a.latest.Store(&polishOf{x, y, polished})
	}
	return polished
}

func (a *qpAnswers) finish(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
	// The check needs the polish's multipliers even if its point is not wanted, and it is quickest from the run's.
	polished := a.polish(ctx, s.X, s.Multiplier)
	if s.Settings.GetOr(setting.KeyPolish, 0) == 0 || polished.Proof != nil || slices.Equal(polished.X, s.X) {
		return experiment.Assessment{}, ctx.Err()
	}
	return experiment.Assessment{Finished: a.solutionAt(polished.X)}, ctx.Err()
}

func (a *qpAnswers) solutionAt(x []float64) *experiment.Solution {
	return &experiment.Solution{X: x, Objective: a.problem.Objective(x), Nonzeros: a.problem.CountActive(x)}
}

func (a *qpAnswers) restart(ctx context.Context, _ engine.Settings, n int) (*experiment.Solution, error) {
	polished := a.problem.Polish(ctx, a.problem.RandomStart(n), nil)
	if !polished.Converged {
		return nil, ctx.Err()
	}
	a.restarts.Store(&polished.X[0], polished)
	return a.solutionAt(polished.X), ctx.Err()
}

func (a *qpAnswers) check(ctx context.Context, x []float64, _ engine.Settings) experiment.Check {
	return experiment.Check(a.problem.Check(x, a.polish(ctx, x, nil)))
}

func (a *qpAnswers) multipliers(ctx context.Context, s *engine.Snapshot, found experiment.Assessment) []float64 {
	if found.Finished == nil {
		return s.Multiplier
	}
	return a.polish(ctx, found.Finished.X, nil).Y
}

func (a *qpAnswers) disprove(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
	if s != nil {
		return a.word(a.polish(ctx, s.X, nil).Proof)
	}
	known, err := a.fromZero.Get(func() (*sparseqp.Polished, error) {
		polished := a.problem.Polish(ctx, make([]float64, len(a.data.Vector("q"))), nil)
		return &polished, ctx.Err()
	})
	if err != nil {
		return nil
	}
	return a.word(known.Proof)
}

func (a *qpAnswers) word(proof *sparseqp.Proof) *experiment.Proof {
	switch {
	case proof == nil:
		return nil
	case proof.Ray != nil:
		return a.wordRay(proof)
	}
	rows := byWeight(proof.Weights)
	return &experiment.Proof{
		Kind: experiment.Infeasible, Vector: proof.Weights, Rows: rows,
		Words: "No x can meet " + a.nameRows(rows) + ": a weighted sum of these says that 0 is negative.",
	}
}

func (a *qpAnswers) wordRay(proof *sparseqp.Proof) *experiment.Proof {
	kind, moves, doubt := experiment.Unbounded, "falls", ""
	if a.negated {
		moves = "rises"
	}
	if !proof.Feasible {
		kind, doubt = experiment.InfeasibleOrUnbounded, " But no x that meets the rows was found, so there may be none."
	}
	return &experiment.Proof{
		Kind: kind, Vector: proof.Ray,
		Words: "The objective " + moves + " for ever along a direction that no row stops. It moves " +
			listed("entry", "entries", byWeight(proof.Ray)) + " of x." + doubt,
	}
}

// byWeight returns the places of the nonzeros, counted from 1, the largest first.
func byWeight(v []float64) (places []int) {
	for _, i := range linalg.Support(v) {
		places = append(places, i+1)
	}
	slices.SortStableFunc(places, func(i, j int) int { return cmp.Compare(math.Abs(v[j-1]), math.Abs(v[i-1])) })
	return places
}

func numberRows(rows []int) string { return listed("row", "rows", rows) }

func byNames(names []string) func(rows []int) string {
	return func(rows []int) string { return firstFew(rows, func(row int) string { return names[row-1] }) }
}

func listed(one, many string, places []int) string {
	if len(places) == 1 {
		many = one
	}
	return many + " " + firstFew(places, strconv.Itoa)
}

// firstFew names the first few places, in order.
func firstFew(places []int, nameOf func(place int) string) string {
	const most = 6
	var words []string
	for _, place := range slices.Sorted(slices.Values(places[:min(len(places), most)])) {
		words = append(words, nameOf(place))
	}
	if len(places) > most {
		words = append(words, fmt.Sprintf("%d more", len(places)-most))
	}
	return withAnd(words)
}

func withAnd(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}
