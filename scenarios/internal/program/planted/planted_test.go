package planted_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/parallel"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// A claim is what a solver says: that x is optimal, or a kind of proof, or nothing.
type claim struct {
	Fate string
	X    []float64
}

// faultOf judges a claim in the original's units, and returns "" if it is true. A point may be out by 1e-4, and by
// the rounding of the shift.
func (s sample) faultOf(c claim) string {
	p := s.original
	switch {
	case c.Fate == "" || c.Fate == experiment.InfeasibleOrUnbounded && p.fate != optimal:
		return ""
	case c.Fate != p.fate:
		return "it is called " + c.Fate
	case c.Fate != optimal:
		return ""
	}
	x, optimum := s.undo(c.X), p.objective(p.solution)
	allowed := 1e-4 + 1e-12*floats.Norm(s.shifts, math.Inf(1))
	if broken := p.violation(x); !(broken <= allowed) {
		return fmt.Sprintf("a constraint is broken by %.1e", broken)
	}
	if gap := p.objective(x) - optimum; !(math.Abs(gap) <= allowed*(1+math.Abs(optimum)+floats.Norm(p.cost, 1))) {
		return fmt.Sprintf("its objective is %.1e from the optimum, %g", gap, optimum)
	}
	return ""
}

// violation is the largest distance from a constraint, roughly.
func (p problem) violation(x []float64) (worst float64) {
	for _, r := range p.rows {
		value := floats.Dot(r.a, x)
		worst = max(worst, max(r.lower-value, value-r.upper)/(1+floats.Norm(r.a, 1)))
	}
	values, size := make([]float64, len(p.cone)), 1.0
	for i, f := range p.cone {
		values[i], size = f.at(x), max(size, floats.Norm(f.a, 1))
	}
	switch p.family {
	case secondOrder:
		worst = max(worst, (math.Hypot(values[1], values[2])-values[0])/size)
	case semidefinite:
		var spectrum mat.EigenSym
		spectrum.Factorize(mat.NewSymDense(3, values), false)
		worst = max(worst, -spectrum.Values(nil)[0]/size)
	}
	return worst
}

func stacked(functions []affine) (matrix, offsets *mat.Dense) {
	matrix, offsets = mat.NewDense(len(functions), len(functions[0].a), nil), mat.NewDense(len(functions), 1, nil)
	for i, f := range functions {
		matrix.SetRow(i, f.a)
		offsets.Set(i, 0, f.offset)
	}
	return matrix, offsets
}

func (p problem) arrays() scenarios.Data {
	n, m := len(p.cost), max(len(p.rows), 1)
	d := scenarios.Data{
		"q": mat.NewDense(n, 1, p.cost), "A": mat.NewDense(m, n, nil),
		"l": mat.NewDense(m, 1, nil), "u": mat.NewDense(m, 1, nil),
	}
	for i, r := range p.rows {
		d["A"].SetRow(i, r.a)
		d["l"].Set(i, 0, r.lower)
		d["u"].Set(i, 0, r.upper)
	}
	return d
}

// asQP multiplies the squares out. The slope is added up in whole numbers, so that no rounding changes the fate.
func (s sample) asQP() scenarios.Data {
	n, d, slope := len(s.order), s.given.arrays(), slices.Clone(s.original.cost)
	for _, f := range s.original.squares {
		floats.AddScaled(slope, f.offset-floats.Dot(f.a, s.shifts), f.a)
	}
	d["q"], d["P"] = mat.NewDense(n, 1, s.restate(affine{a: slope}, s.ofObjective).a), mat.NewDense(n, n, nil)
	if s.given.squares != nil {
		b, _ := stacked(s.given.squares)
		d["P"].Mul(b.T(), b)
	}
	return d
}

func (p problem) asText() scenarios.Setup {
	d, objective, cone := p.arrays(), "q'*x", ""
	if p.squares != nil {
		d["B"], d["b"] = stacked(p.squares)
		objective += " + sum_square(B*x + b)/2"
	}
	if p.cone != nil {
		d["F"], d["f"] = stacked(p.cone)
		cone = map[string]string{
			secondOrder:  "norm(s(2:3)) <= s(1)",
			semidefinite: "reshape(s, 3, 3) semidefinite",
		}[p.family]
	}
	text := fmt.Sprintf("variable x(%d)\nminimise %s\nsubject to l <= A*x <= u\n%s", len(p.cost), objective, cone)
	if p.cone != nil {
		text = "s = F*x + f\n" + text
	}
	return scenarios.Setup{Scenario: "typed", Text: text, Data: d}
}

// setups returns the ways in which the lab can be given a problem.
func (s sample) setups() []scenarios.Setup {
	if s.given.cone != nil {
		return []scenarios.Setup{s.given.asText()}
	}
	return []scenarios.Setup{s.given.asText(), {Scenario: "qp", Data: s.asQP()}}
}

// claimOf does what admmlab run does.
func claimOf(ctx context.Context, setup scenarios.Setup) (c claim, _ error) {
	e, err := setup.Resolve()
	if err != nil {
		return c, err
	}
	started, err := e.Start(ctx, nil, nil)
	if err != nil {
		if strings.Contains(err.Error(), "no point is feasible") || strings.Contains(err.Error(), "can never hold") {
			c.Fate = experiment.Infeasible
		}
		return c, err
	}
	if err := started.Run.Solve(ctx, e.Iterations, nil); err != nil {
		return c, err
	}
	end := started.Run.Snapshot()
	a, err := started.Assess(ctx, end, true)
	switch {
	case started.IsSolved(a):
		c = claim{optimal, a.Answer(end).X}
	case a.Proof != nil:
		c.Fate = a.Proof.Kind
	}
	return c, err
}

// A tally counts the claims of one solver.
type tally struct {
	all, wrong int
	// These count the problems that are disguised by at most 1e6.
	solvable, solved, hopeless, proved int
}

func (t *tally) add(s sample, c claim) {
	isRight := s.faultOf(c) == ""
	count := func(total *int, holds bool) {
		if holds {
			*total++
		}
	}
	t.all++
	if count(&t.wrong, !isRight); s.size <= 1e6 {
		count(&t.solvable, s.given.fate == optimal)
		count(&t.solved, isRight && c.Fate == optimal)
		count(&t.hopeless, s.given.fate != optimal)
		count(&t.proved, isRight && c.Fate != optimal && c.Fate != "")
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%d of %d claims are false; up to 1e6, %d of %d are solved, and %d of %d are proved to have "+
		"no solution",
		t.wrong, t.all, t.solved, t.solvable, t.proved, t.hopeless)
}

func survey(t *testing.T, first, count int) {
	claims := make([][]claim, count)
	err := parallel.Each(t.Context(), count, func(i int) {
		s := sampleOf(first + i)
		for _, setup := range s.setups() {
			c, err := claimOf(t.Context(), setup)
			if fault := s.faultOf(c); fault != "" {
				t.Errorf("%s: %v: %s", setup.Scenario, s, fault)
			} else if c.Fate == "" && s.size <= 1e6 {
				t.Logf("%s: %v: no claim %v", setup.Scenario, s, err)
			}
			claims[i] = append(claims[i], c)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	var asText, asQP tally
	for i, own := range claims {
		if asText.add(sampleOf(first+i), own[0]); len(own) > 1 {
			asQP.add(sampleOf(first+i), own[1])
		}
	}
	for name, counted := range map[string]tally{"typed": asText, "qp": asQP} {
		if t.Logf("%s: %v", name, counted); 100*counted.solved < 99*counted.solvable {
			t.Errorf("%s solves fewer than 99%%", name)
		}
	}
}

func TestNoPlantedProblemGetsAFalseClaim(t *testing.T) {
	survey(t, 0, 400)
}

const firstSurveyed, surveyed = 100_000, 10_000

func TestSurveyOfPlantedProblems(t *testing.T) { survey(t, firstSurveyed, surveyed) }
