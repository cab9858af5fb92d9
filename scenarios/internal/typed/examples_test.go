package typed_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func example(t testing.TB, id string, set ...string) testrun.Trial {
	return testrun.Begin(t, scenarios.Setup{Scenario: "typed", Preset: id, Set: set})
}

func typedIn(t testing.TB, text string, set ...string) testrun.Trial {
	return testrun.Begin(t, scenarios.Setup{Scenario: "typed", Text: text, Set: set})
}

// edited takes pairs of old and new words.
func edited(tr testrun.Trial, changes ...string) testrun.Trial {
	return typedIn(tr.T, strings.NewReplacer(changes...).Replace(tr.Text))
}

func solves(tr testrun.Trial) bool { return testrun.Converges(tr) && tr.IsSolved(tr.Assessment()) }

func isMarked(tr testrun.Trial) bool {
	return testrun.Converges(tr) && !tr.IsSolved(tr.Assessment()) &&
		tr.Banner().Headline == "Converged, but to no solution"
}

func diverges(tr testrun.Trial) bool { return testrun.Is(engine.Diverged, tr.Until(20_000)) }

// valueOf returns that of a name in the last iteration.
func valueOf(tr testrun.Trial, name string) []float64 {
	names := tr.Task(tr.Solver).Names()
	return names[slices.IndexFunc(names,
		func(a engine.Assignment) bool { return a.Name == name })].Of(&tr.Run.Snapshot().State)
}

var methodStories = []testrun.Story{
	{Preset: "blocks", Holds: func(tr testrun.Trial) bool {
		return solves(tr) && solves(edited(tr, "blocks x, z", "blocks z, x")) && solves(edited(tr, "z(40)", "z(60)",
			"(A*x - b)", "(z - b)", "(z, 1)", "(x, 1)", "to x == z", "to A*x == z"))
	}},
	{Preset: "three-blocks", Holds: func(tr testrun.Trial) bool {
		return diverges(tr) && diverges(tr.With("rho=50")) && solves(edited(tr, "blocks x, y", "blocks [x y]"))
	}},
	{Preset: "factorisation", Holds: solves},
	{Preset: "dual-ascent", Holds: func(tr testrun.Trial) bool { return solves(tr) && diverges(tr.With("alpha=3")) }},
	{Preset: "multipliers", Holds: func(tr testrun.Trial) bool {
		stiff := tr.With("rho=100")
		return solves(tr) && solves(stiff) && solves(tr.With("rho=0.1")) && stiff.Run.Iteration() < tr.Run.Iteration()
	}},
	{Preset: "scaled-admm", Holds: func(tr testrun.Trial) bool {
		return solves(tr) && isMarked(edited(tr, "gamma/rho", "gamma").With("rho=2"))
	}},
	{Preset: "douglas-rachford", Holds: solves},
	{Preset: "peaceman-rachford", Holds: solves},
	{Preset: "ista", Holds: func(tr testrun.Trial) bool {
		return solves(tr) && solves(tr.With("alpha=1.9")) && !solves(tr.With("alpha=5"))
	}},
	{Preset: "fista", Holds: func(tr testrun.Trial) bool {
		isQuicker, last, rises := tr.Until(10).Objective < example(tr.T, "ista").Until(10).Objective, math.Inf(1), 0
		for k := 10; k < 60; k++ {
			now := tr.Until(k).Objective
			if now > last {
				rises++
			}
			last = now
		}
		return isQuicker && rises > 2 && solves(tr)
	}},
	{
		Preset: "chambolle-pock",
		Holds:  func(tr testrun.Trial) bool { return solves(tr) && solves(tr.With("alpha=0.5")) },
	},
	{
		Preset: "projections",
		Holds:  func(tr testrun.Trial) bool { return isMarked(tr) && tr.Until(0).Feasibility < 1e-12 },
	},
	{Preset: "dykstra", Holds: solves},
	{Preset: "consensus", Holds: solves},
	{Preset: "sharing", Holds: solves},
	{Preset: "plug-and-play", Holds: isMarked},
}

func wantAlike(t *testing.T, name string, got, want []float64) {
	t.Helper()
	if gap := floats.Distance(got, want, math.Inf(1)); !(gap <= 1e-9*floats.Norm(want, math.Inf(1))) ||
		floats.Norm(want, 1) == 0 {
		t.Errorf("%s: they differ by %g", name, gap)
	}
}

func TestKnownEquivalences(t *testing.T) {
	const rho, iterations = 2.5, 9
	at := func(tr testrun.Trial, iteration int) testrun.Trial {
		tr = tr.With("rho=2.5")
		tr.Until(iteration)
		return tr
	}
	admm := at(example(t, "scaled-admm"), iterations)
	z, u := valueOf(admm, "z"), valueOf(admm, "u")
	wantAlike(t, "blocks and scaled ADMM", valueOf(at(example(t, "blocks"), iterations), "z"), z)
	wantAlike(t, "Douglas–Rachford and ADMM", valueOf(at(example(t, "douglas-rachford"), iterations+1), "x"), z)

	// The dual is to minimise f*(−y) + g*(y). g* keeps y in a box, and f* is a quadratic since A is tall.
	problem, _, _ := strings.Cut(admm.Text, "variable")
	dual := at(typedIn(t, problem+`
		variable y(40)
		h = (A'*b - y)'*(((A'*A)\eye(40))*(A'*b - y))/2
		minimise h
		subject to -gamma <= y <= gamma
		repeat
		  s = s + prox(h, 2*y - s, rho) - y
		  y = project(s, -gamma <= y <= gamma)
		end`), iterations)
	wantAlike(t, "ADMM, and Douglas–Rachford on the dual", valueOf(dual, "y"), floats.ScaleTo(u, rho, u))

	// With K = I and στ = 1, Chambolle and Pock's method is Douglas and Rachford's.
	lasso, _, _ := strings.Cut(admm.Text, "repeat\n")
	primalDual := at(typedIn(t, lasso+`repeat
		  old = x
		  x = prox(f, x - y/rho, 1/rho)
		  y = min(max(y + rho*(2*x - old), -gamma), gamma)
		end`), iterations)
	reflected := at(typedIn(t, lasso+`repeat
		  x = prox(f, s, 1/rho)
		  s = s + prox(g, 2*x - s, 1/rho) - x
		end`), iterations)
	wantAlike(t, "Chambolle–Pock and Douglas–Rachford", valueOf(primalDual, "x"), valueOf(reflected, "x"))

	multipliers := example(t, "multipliers")
	equations, _, _ := strings.Cut(multipliers.Text, "repeat\n")
	wantAlike(t, "one block and the method of multipliers",
		valueOf(at(typedIn(t, equations+"blocks x"), iterations), "λ"), valueOf(at(multipliers, iterations), "y"))
}

// Each text is written out as a loop, which must reach the same answer. On a penalty it has the very same iterates.
func TestTheLabsUpdatesCanBeWrittenOut(t *testing.T) {
	for _, preset := range example(t, "lasso").Scenario.Presets {
		t.Run(preset.ID, func(t *testing.T) {
			t.Parallel()
			lab := example(t, preset.ID)
			if lab.View.Updates == nil {
				return
			}
			text, err := lab.View.Updates(lab.Until(0).Settings)
			if err != nil {
				t.Fatal(err)
			}
			own := typedIn(t, text)
			switch {
			case own.Solver.ID != "own":
				t.Errorf("%s runs it", own.Solver.ID)
			case preset.Solver == "blocks":
				wantAlike(t, text, own.Until(8).X, lab.Until(8).X)
			case preset.Topic == "Pictures" || !lab.IsConvex(lab.Until(0).Settings):
				if s := own.Until(3); s.Verdict.Fault != "" ||
					s.Iteration < 2 && preset.ID != "orbit" { // which needs a μ
					t.Errorf("%s\n%s", text, own.Banner().Text())
				}
			case own.Until(20_000) != nil && !own.IsSolved(own.Assessment()):
				t.Errorf("%s\n%s", text, own.Banner().Text())
			}
		})
	}
	lab := testrun.Begin(t,
		scenarios.Setup{Scenario: "typed", Preset: "variation", Plain: true, Set: []string{"rho=2", "scaling=off"}})
	text, _ := lab.View.Updates(lab.Until(0).Settings)
	wantAlike(t, text, typedIn(t, text).Until(15).X, lab.Until(15).X)
}
