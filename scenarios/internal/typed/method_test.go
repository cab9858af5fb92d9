package typed_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/study"
)

const nearest = "variable x(3)\nminimise sum_square(x - [1; 2; 3])\n"

func loopOf(lines ...string) string {
	return nearest + "repeat\n" + strings.Join(lines, "\n") + "\nend"
}

func TestBadMethodsAreRefusedWithTheirLine(t *testing.T) {
	const pair = "variable x(2), z(2)\nminimise sum_square(x) + norm(z, 1)\nsubject to "
	for _, c := range []struct{ text, place, cause string }{
		{loopOf("x = x/roh"), "4:7", `unknown name "roh"; did you mean rho?`},
		{loopOf("x = x + y"), "4:9", `unknown name "y"`},
		{loopOf("x = x + ones(2)"), "4:7", "shapes do not match"},
		{loopOf("x = ones(4)"), "4:1", "x is declared as a vector of 3"},
		{loopOf("x = x/2", "u = [u; x]"), "5:1", "the shape of u changes"},
		{nearest + "start u = [1 2]\nrepeat\nx = sum(u)*x\nu = x\nend", "6:1", "the shape of u changes"},
		{loopOf("x = ones(3, 3)\\x"), "4:15", "singular"},
		{loopOf("x = eye(2)\\x"), "4:11", "needs 2 rows"},
		{nearest + "repeat\nx = x/2", "3:1", `has no "end"`},
		{"variable x\nrepeat\nx = x/2\nminimise x^2", "4:1", `is its "end" missing?`},
		{loopOf("z = x"), "3:1", "x is never updated"},
		{loopOf("x <= 1"), "4:1", "gives a name a value"},
		{loopOf("x = x", "x + 1 = x"), "5:1", "gives a name a value"},
		{loopOf("x = soft(x)"), "4:5", "soft takes 2 arguments"},
		{loopOf("x = soft(x <= 1, 1)"), "4:10", "not a comparison"},
		{loopOf("x = grad(norm(x, 1), x)"), "4:10", "no gradient"},
		{loopOf("x = prox(norm(x), [1 2], 1)"), "4:5", "shapes do not match"},
		{loopOf("z = argmin(z, z^2)", "x = x"), "4:12", "declared variables"},
		{loopOf("x = x + sum(rand(3000, 3000)\\ones(3000))*sum((x(1)*eye(3000))\\ones(3000))"), "4:62", "too large"},
		{nearest + "subject to soft(x, 1) == 0", "3:12", `between "repeat" and "end"`},
		{"rho = -1\n" + loopOf("x = rho*x"), "1:7", "cannot be negative"},
		{pair + "x == z\nblocks x", "4:1", "z is in no block"},
		{pair + "x == z\nblocks x, z, y", "4:14", "not a declared variable"},
		{pair + "x == z\nblocks [x z], z", "4:15", "in two blocks"},
		{pair + "x <= z\nblocks x, z", "3:12", "add a slack"},
	} {
		wantRefusal(t, c.text, c.place, c.cause)
	}
}

func TestTheNewWordsAreStillNamesInAPlainText(t *testing.T) {
	for _, text := range []string{
		"variable x\nblocks = 2\nminimise x^2\nsubject to\nblocks x >= 6",
		"variable x\nrepeat = 3\nminimise (x -\nrepeat\n)^2",
		"variable x\nrho = 3\nk = 1\nminimise (x - rho*k)^2 \\\n + 0",
		"variable x\nsoft = [1 3]\nminimise (x - soft(end))^2",
	} {
		if tr := typedIn(t, text); tr.Solver.ID != "admm" || !floats.EqualApprox(end(tr), []float64{3}, 1e-9) {
			t.Errorf("%q: %s", text, tr.Banner().Text())
		}
	}
}

func TestLinesMeanWhatTheyDoInMATLAB(t *testing.T) {
	for _, c := range []struct {
		text string
		want []float64 // after three iterations
	}{
		{loopOf("x = x + k"), []float64{6, 6, 6}},
		{loopOf("x(2:end) = x(2:end) + [1; 2]; x(1) = x(3)"), []float64{6, 3, 6}},
		{"t = 8\n" + loopOf("t = t/2", "x = t*ones(3)"), []float64{1, 1, 1}},
		{"r = x - 1\n" + loopOf("x = x - r/2", "x = x - r/2"), []float64{63.0 / 64, 63.0 / 64, 63.0 / 64}},
		{"rho = 3\n" + loopOf("rho = 2*rho", "x = x + rho"), []float64{42, 42, 42}},
		{loopOf("x = [0 2 0; 1 0 0; 1 1 k]\\[2; 1; 8]"), []float64{1, 1, 2}},
		{loopOf("x = x + [1 0 0; 0 1 0; 0 0 1; 0 0 1]\\[1 2 3 5]'"), []float64{3, 6, 12}},
		{loopOf("x = hard([1; -2; 3], k/2) + sign(x)"), []float64{1, -3, 4}},
		{loopOf("x = soft([3; -3; 3], [1; 2; 4])"), []float64{2, -1, 0}},
		{loopOf("x = argmin(x, sum_square(x - k), sum(x) == 3, x(1) <= 0)"), []float64{0, 1.5, 1.5}},
		{loopOf("x = prox(-sum(log(x)), [0; 0; 0], k + 1)"), []float64{2, 2, 2}},
		{loopOf("x = grad(sum(x.^3)/k, [1; 2; 3])"), []float64{1, 4, 9}},
		{loopOf("x = project([3; 0; 4], norm(x) <= k)"), []float64{1.8, 0, 2.4}},
		{
			loopOf("v = project([1 2; 2 -2], v semidefinite)", "x = [v(1, 1); v(1, 2); v(2, 2)]"),
			[]float64{1.6, 0.8, 0.4},
		},
		{"start Z = zeros(3)\n" + loopOf("Z = Z + eye(3) + outer(x, x)*0", "x = Z*Z*ones(3)"), []float64{9, 9, 9}},
	} {
		if got := typedIn(t, c.text, "tol=0").Until(3).X; !floats.EqualApprox(got, c.want, 1e-10) {
			t.Errorf("%s\ngives %v, want %v", c.text, got, c.want)
		}
	}
}

func TestAMethodSeesTheProblemsOwnRandomData(t *testing.T) {
	tr := typedIn(t, "variable x(3)\nf = sum_square(x - randn(3, 1))\nminimise f\nrepeat\nx = prox(f, x, 1)\nend")
	if !solves(tr) {
		t.Error(tr.Banner().Text())
	}
}

func TestARunThatFailsNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		loopOf("y = 3 - k", "z = 1/y", "x = x + z"):       "iteration 3. Line 5 gave z a value that is not finite",
		loopOf("y = sqrt(2 - k)", "x = soft(x + y, 0.1)"): "iteration 3. Line 4 gave y",
		loopOf("x = diag([1 1 k-2])\\(x + 1)"):            "iteration 2. On line 4, this system is singular",
		loopOf("x = argmin(x, sum(x))"):                   "On line 4, this has no minimum",
		"variable x, z\nminimise x + z^2\nblocks x, z":    "In the update of x, this has no minimum",
	} {
		if tr := typedIn(t, text); !diverges(tr) || !strings.Contains(tr.Banner().Text(), want) {
			t.Errorf("%s\n%s", text, tr.Banner().Text())
		}
	}
	tr := typedIn(t, loopOf("x = (x + 1)/(1 + 1/mu)"))
	tr.Until(2)
	if tr.Change(engine.Mu, 0); !diverges(tr) ||
		!strings.Contains(tr.Banner().Text(), "line 4, column 19: this divides by 0") {
		t.Error(tr.Banner().Text())
	}
}

func TestAWrongMethodIsMarkedWithItsConditionAndItsGap(t *testing.T) {
	wrong := edited(example(t, "scaled-admm"), "gamma/rho", "gamma")
	if !solves(wrong) {
		t.Error("at ρ = 1 the mistake does no harm")
	}
	for _, c := range []struct {
		tr   testrun.Trial
		want string
	}{
		{wrong.With("rho=4"), "is 0.1, which does not cancel the others' −0.4. They differ by a factor of ρ"},
		{typedIn(t, loopOf("x = [1; 2; 4]")), "x(3): the slope of the Lagrangian should be 0 there, and is 2. " +
			"The lab's own answer has objective 0, a gap of 1, and is 1 away."},
		{typedIn(t, loopOf("x = [1; 2; 3]")+"\nsubject to x <= 2.5"), "x(3) is 0.5 beyond its bound"},
		{typedIn(t, loopOf("x = [1; 2; 3]")+"\nsubject to x(1) == x(2)"), "0.707 from meeting line 6"},
	} {
		if isMarked(c.tr); !strings.Contains(strings.NewReplacer("−0.1,", "0.1,", "' 0.4",
			"' −0.4").Replace(c.tr.Banner().Text()), c.want) ||
			c.tr.IsSolved(c.tr.Assessment()) || c.tr.Offer() != nil {
			t.Errorf("%s\nwant %q", c.tr.Banner().Text(), c.want)
		}
	}
}

func TestARightMethodIsSolvedInAnyUnits(t *testing.T) {
	for _, size := range []string{"1e-9", "1", "1e9"} {
		scaled := edited(example(t, "scaled-admm"), "variable", "c = "+size+"*b\ngamma = "+size+"/10\nvariable",
			"x - b", "x - c", "'*b", "'*c")
		lines := typedIn(t, fmt.Sprintf(`variable x(2)
			minimise 0
			subject to x(1) + x(2) == 3*%[1]s, x(1) == 2*x(2)
			repeat
			  x = project(project(x, x(1) + x(2) == 3*%[1]s), x(1) == 2*x(2))
			end`, size))
		if !solves(scaled) || !solves(lines) || !isMarked(edited(scaled, "gamma/rho", "1.02*gamma/rho")) {
			t.Errorf("at %s: %s\n%s", size, scaled.Banner().Text(), lines.Banner().Text())
		}
	}
}

func TestEveryToolWorksOnATypedMethod(t *testing.T) {
	for _, id := range []string{"scaled-admm", "blocks"} {
		slow, quick := example(t, id, "rho=30"), example(t, id, "rho=30", "accelerate=anderson")
		if !solves(slow) || !solves(quick) || 2*quick.Run.Iteration() > slow.Run.Iteration() {
			t.Errorf("%s: Anderson takes %d iterations for %d", id, quick.Run.Iteration(), slow.Run.Iteration())
		}
		why, err := slow.Explain(t.Context(), slow.Solver, slow.Run)
		if rate := experiment.ObservedRate(slow.Until(0)); err != nil || math.Abs(why.Radius-rate) > 1e-3 {
			t.Errorf("%s: the radius is %g, and the rate %g; %v", id, why.Radius, rate, err)
		}
		tuned, err := study.Aim{}.Tune(t.Context(), slow.Experiment, slow.Instance, nil, 5000, func(float64) {})
		if err != nil || tuned.Chosen() == nil || tuned.Chosen().Iteration > 60 {
			t.Errorf("%s: %v %v", id, tuned, err)
		}
	}
}

func TestTextsOfOneProblemRaceTogether(t *testing.T) {
	lead := example(t, "scaled-admm")
	entries := []scenarios.Experiment{
		lead.Experiment, example(t, "blocks").Experiment, lead.Under("admm").Experiment,
		edited(lead, "gamma/rho", "2*gamma/rho").Experiment, edited(lead, "0.02*", "0.03*").Experiment,
	}
	kept, err := study.OfSameProblem(t.Context(), lead.Experiment, lead.Instance, entries)
	if err != nil || len(kept) != 4 {
		t.Fatalf("%d are kept; %v", len(kept), err)
	}
	var runners []study.Runner
	if err := study.Race(t.Context(), lead.Instance, kept, 1000,
		func(now []study.Runner) { runners = now }); err != nil {
		t.Fatal(err)
	}
	places, _ := study.Standings(runners)
	for i, r := range runners {
		if isRight := i < 3; (places[i].Rank == 1) != isRight || r.Instance.IsSolved(r.Assessment) != isRight {
			t.Errorf("%s: %s, in place %d", r.Label, r.Report.Headline, places[i].Rank)
		}
	}
	if runners[1].Label != "The lasso, in two blocks" || !strings.Contains(runners[3].Label, "2*gamma") {
		t.Errorf("the labels are %q and %q", runners[1].Label, runners[3].Label)
	}
}

const lassoByADMM = `variable x(size(A, 2))
minimise sum_square(A*x - b)/2 + gamma*norm(x, 1)
repeat
  x = (A'*A + rho*eye(size(A, 2))) \ (A'*b + rho*(z - u))
  z = soft(x + u, gamma/rho)
  u = u + x - z
end`

// BenchmarkOwnMethodAgainstNumPy times an iteration, with the lab's measures and history. It should be at least as
// quick at 200×1,000, and 5 times as quick with 10 unknowns.
func BenchmarkOwnMethodAgainstNumPy(b *testing.B) {
	for _, size := range [][2]int{{200, 1000}, {20, 10}} {
		b.Run(fmt.Sprintf("%d×%d", size[0], size[1]), func(b *testing.B) {
			setup, _ := lassos(size[0], size[1], 1)
			setup.Text, setup.Set = lassoByADMM, []string{"tol=0"}
			run, ours := testrun.Begin(b, setup).Run, math.Inf(1)
			for range 7 {
				began := time.Now()
				_ = run.Solve(b.Context(), run.Iteration()+300, nil)
				ours = min(ours, time.Since(began).Seconds()/300)
			}
			printed := testrun.Python(b, "methods.py", "time", testrun.FileOfArrays(b, setup.Data))
			var theirs, byBLAS float64
			if _, err := fmt.Sscan(string(printed), &theirs, &byBLAS); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(1e6*ours, "µs/iteration")
			b.ReportMetric(theirs/ours, "NumPy/ours")
			b.ReportMetric(byBLAS/ours, "BLAS/ours")
		})
	}
}

// BenchmarkCancellingAMethod reports the wait in the middle of an iteration that takes long.
func BenchmarkCancellingAMethod(b *testing.B) {
	lines := strings.Repeat("M = M*M/450\n", 12) + "x = x + M(1:3)'"
	run := typedIn(b, "start M = rand(900, 900)\n"+loopOf(lines), "tol=0").Run
	ctx, cancel := context.WithTimeout(b.Context(), 100*time.Millisecond)
	defer cancel()
	_ = run.Solve(ctx, 1000, nil)
	deadline, _ := ctx.Deadline()
	b.ReportMetric(time.Since(deadline).Seconds(), "s")
}
