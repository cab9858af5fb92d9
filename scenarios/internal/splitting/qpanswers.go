package splitting

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/sparseqp"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/setting"
)

// qpAnswers finishes, checks and disproves. All three rest on one polish, which can take seconds.
type qpAnswers struct {
	problem  *sparseqp.Problem
	data     experiment.Data
	nameRows func(rows []int) string
	negated  bool // the user's objective is maximised

	general  func() *program.Program
	latest   atomic.Pointer[polishOf]
	fromZero parallel.Once[sparseqp.Polished]
}

// A polishOf is what was made of an answer: a proof that there is no solution, or else a finished point.
type polishOf struct {
	start check.Answer
	proof *sparseqp.Proof
	check.Finished
}

// polish does not repeat the latest one, if that began at the same answer. A nil y stands for none.
func (a *qpAnswers) polish(ctx context.Context, x, y []float64) *polishOf {
	if known := a.latest.Load(); known != nil && slices.Equal(known.start.X, x) && slices.Equal(known.start.Y, y) {
		return known
	}
	polished := a.problem.Polish(ctx, x, y)
	made := &polishOf{start: check.Answer{X: x, Y: y}, proof: polished.Proof}
	made.Answer, made.Check = check.Answer{X: polished.X, Y: polished.Y}, experiment.Check{Violation: 1, Optimality: 1}
	if polished.Converged {
		polished = a.problem.PolishFully(ctx, polished.X, polished.Y)
	}
	if made.proof == nil {
		made.Finished = check.NewJudge(a.general()).Confirm(ctx, check.Answer{X: polished.X, Y: polished.Y})
	}
	if ctx.Err() == nil {
		a.latest.Store(made)
	}
	return made
}

func (a *qpAnswers) finish(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
	polished := a.polish(ctx, s.X, s.Multiplier)
	if s.Settings.GetOr(setting.KeyPolish, 0) == 0 || polished.proof != nil || slices.Equal(polished.X, s.X) {
		return experiment.Assessment{}, ctx.Err()
	}
	verdict := polished.Check
	found := experiment.Assessment{Finished: a.solutionAt(polished.X), Multiplier: &polished.Y, Check: &verdict}
	return found, ctx.Err()
}

func (a *qpAnswers) solutionAt(x []float64) *experiment.Solution {
	return &experiment.Solution{X: x, Objective: a.problem.Objective(x), Nonzeros: a.problem.CountActive(x)}
}

func (a *qpAnswers) restart(ctx context.Context, _ engine.Settings, n int) (*experiment.Solution, error) {
	if polished := a.polish(ctx, a.problem.RandomStart(n), nil); polished.Check.Holds() {
		return a.solutionAt(polished.X), ctx.Err()
	}
	return nil, ctx.Err()
}

// check compares an answer with its polish, since only the true multipliers show what a violation is worth.
func (a *qpAnswers) check(ctx context.Context, x, y []float64, _ engine.Settings) experiment.Check {
	polished := a.polish(ctx, x, y)
	if slices.Equal(polished.X, x) && polished.proof == nil {
		return polished.Check
	}
	return check.NewJudge(a.general()).Compare(check.Answer{X: x, Y: y}, polished.Finished)
}

func (a *qpAnswers) multipliers(ctx context.Context, s *engine.Snapshot, found experiment.Assessment) []float64 {
	if y := found.AnswersMultiplier(s); y != nil || found.Finished == nil {
		return y
	}
	return a.polish(ctx, found.Finished.X, nil).Y // of another start's answer
}

func (a *qpAnswers) disprove(ctx context.Context, s *engine.Snapshot) *experiment.Proof {
	if s != nil {
		polished := a.polish(ctx, s.X, s.Multiplier)
		if polished.proof == nil && !polished.Check.Holds() {
			return a.word(a.searchForProof(ctx, s.X))
		}
		return a.word(polished.proof)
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

// searchForProof finds those that are too slight for the polish to notice.
func (a *qpAnswers) searchForProof(ctx context.Context, hint []float64) *sparseqp.Proof {
	judge := check.NewJudge(a.general())
	inside, contradiction := judge.Feasible(ctx, judge.Start, check.MostWork/10)
	if contradiction != nil {
		return &sparseqp.Proof{Weights: contradiction.Weights}
	}
	if inside != nil {
		if ray := judge.Ray(ctx, inside, hint); ray != nil {
			return &sparseqp.Proof{Ray: ray, Feasible: true}
		}
	}
	return nil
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
