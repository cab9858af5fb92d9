package planted_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/parallel"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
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

// asBoxQP gives each row a slack, which follows the unknowns.
func (s sample) asBoxQP() scenarios.Data {
	qp := s.asQP()
	m, n := qp["A"].Dims()
	d := scenarios.Data{
		"Q": qp["P"].Grow(m, m).(*mat.Dense), "r": qp["q"].Grow(m, 0).(*mat.Dense),
		"A":     qp["A"].Grow(0, m).(*mat.Dense),
		"b":     mat.NewDense(m, 1, nil),
		"lower": mat.NewDense(n+m, 1, append(slices.Repeat([]float64{math.Inf(-1)}, n), qp.Vector("l")...)),
		"upper": mat.NewDense(n+m, 1, append(slices.Repeat([]float64{math.Inf(1)}, n), qp.Vector("u")...)),
	}
	for i := range m {
		d["A"].Set(i, n+i, -1)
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
	return []scenarios.Setup{
		s.given.asText(),
		{Scenario: "qp", Data: s.asQP()},
		{Scenario: "box-qp", Data: s.asBoxQP()},
	}
}

// claimOf does what admmlab run does.
func claimOf(ctx context.Context, setup scenarios.Setup) (c claim, err error) {
	if setup.Scenario == "box-qp" { // whose settings are chosen as a file is read
		file := &datafile.File{}
		for name, array := range setup.Data {
			file.Arrays = append(file.Arrays, datafile.Array{Name: name, Dense: array})
		}
		files := scenarios.Import{Sources: []scenarios.Source{{Name: scenarios.AsArrays, File: file}}}
		if setup, err = files.Into(ctx, setup); err != nil {
			return c, err
		}
	}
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
	case strings.Contains(started.Report(e.Solver, end, a).Caveat, "is unbounded"):
		c.Fate = experiment.Unbounded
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

// survey gives each problem to the lab in every way, with some settings. It returns a tally for each scenario.
func survey(t *testing.T, report func(string, ...any), first, count int, settings ...string) map[string]*tally {
	tallies, mutex := map[string]*tally{"typed": {}, "qp": {}, "box-qp": {}}, sync.Mutex{}
	err := parallel.Each(t.Context(), count, func(i int) {
		s := sampleOf(first + i)
		for _, setup := range s.setups() {
			if setup.Scenario == "box-qp" && i >= count/5 { // whose trials of settings take long
				continue
			}
			setup.Set = settings
			c, err := claimOf(t.Context(), setup)
			if fault := s.faultOf(c); fault != "" {
				report("%s: %v: %s", setup.Scenario, s, fault)
			} else if c.Fate == "" && s.size <= 1e6 && settings == nil {
				t.Logf("%s: %v: no claim %v", setup.Scenario, s, err)
			}
			mutex.Lock()
			tallies[setup.Scenario].add(s, c)
			mutex.Unlock()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	for name, counted := range tallies {
		t.Logf("%s: %v", name, counted)
	}
	return tallies
}

func wantNearlyAllSolved(t *testing.T, tallies map[string]*tally) {
	for _, name := range []string{"typed", "qp"} {
		if counted := tallies[name]; 100*counted.solved < 99*counted.solvable {
			t.Errorf("%s solves fewer than 99%%", name)
		}
	}
}

func TestNoPlantedProblemGetsAFalseClaim(t *testing.T) {
	wantNearlyAllSolved(t, survey(t, t.Errorf, 0, 400))
}

// In these the columns are nearly dependent, so that rounding could pass for a constraint, or hide one.
func TestRoundingHidesNoRayAndNoContradiction(t *testing.T) {
	for _, number := range []int{2997, 4609, 7154} {
		survey(t, t.Errorf, number, 1)
	}
}

const firstSurveyed, surveyed = 100_000, 10_000

func TestSurveyOfPlantedProblems(t *testing.T) {
	wantNearlyAllSolved(t, survey(t, t.Errorf, firstSurveyed, surveyed))
}

// An iterate that is not polished is held to a share of the problem's size, which is near the limit of a false claim.
func TestSurveyOfUnpolishedIterates(t *testing.T) {
	for name, counted := range survey(t, t.Logf, firstSurveyed, 2000, "polish=off") {
		if 200*counted.wrong > counted.all {
			t.Errorf("%s is out too often", name)
		}
	}
}
