package scenarios

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"admmlab/engine"
)

// finished runs to the usual limit, and returns the objective of the exactly sparse point.
func (tr trial) finished() float64 {
	tr.until(tr.Iterations)
	return tr.assess().Finished.Objective
}

// hardens reports whether the objective rose, and the selector went from undecided to k ones.
func hardens(tr trial) bool {
	first := tr.until(1)
	last, ones := tr.until(tr.Iterations), 0
	for _, value := range last.Selector {
		if value > 0.01 && value < 0.99 {
			return false
		}
		ones += int(math.Round(value))
	}
	k := last.Settings.Int(keyK)
	return last.Objective > first.Objective && first.Nonzeros > k && ones == k && tr.assess().Finished.Nonzeros <= k
}

func (tr trial) excessOverTheCut() float64 { return 1 - tr.finished()/tr.assess().Optimum.Objective }

func restores(tr trial) bool {
	tr.until(tr.Iterations)
	share, _, _ := scores(tr.assess().Finished.X, speckledImage(tr.Problem).vector(cleanKey))
	return share > 0.9
}

var mpecStories = []story{
	{"feature-selection", "exact-penalty", 9, 10, hardens},
	{"feature-selection", "alternating", 9, 10, hardens},
	{"feature-selection", "hinge", 9, 10, func(tr trial) bool {
		greedy, _ := tr.WithSolver(tr.Scenario.Solvers[6])
		return hardens(tr) && tr.Task(greedy.Solver).Check(greedy.Settings) != nil
	}},
	{"feature-selection", "direct", 5, 10, func(tr trial) bool { return tr.finished() < tr.under("mpec-epm").finished() }},
	{"segmented-regression", "exact-penalty", 8, 10, hardens},
	{"segmented-regression", "convex", 7, 10, func(tr trial) bool { return tr.finished() > 1.1*tr.under("mpec-epm").finished() }},
	{"trend-filtering", "broken-line", 24, seeds, hardens},
	{"trend-filtering", "too-early", 20, seeds, func(tr trial) bool { return tr.finished() > 1.25*tr.with("rho=1").finished() }},
	{"trend-filtering", "random-walk", 24, seeds, func(tr trial) bool {
		return tr.finished() < tr.with("rho=1").finished() && tr.until(0).Nonzeros < 30
	}},
	{"segmentation", "alternating", 1, 1, func(tr trial) bool { return tr.excessOverTheCut() < 0.01 }},
	{"segmentation", "exact-penalty", 1, 1, func(tr trial) bool { return tr.excessOverTheCut() > 0.01 && converges(tr) }},
	{"segmentation", "greedy", 3, 3, func(tr trial) bool { return tr.excessOverTheCut() > 1 && tr.until(0).Iteration < 10 }},
	{"impulse-denoising", "exact-penalty", 2, 2, restores},
	{"impulse-denoising", "alternating", 1, 1, restores},
	{"impulse-denoising", "too-early", 1, 1, func(tr trial) bool { return !restores(tr) }},
}

func TestTheBannerExplainsARisingObjectiveAndGivesTheFinishedPoint(t *testing.T) {
	tr := begin(t, Setup{Scenario: "feature-selection"})
	for iteration := 1; !tr.Run.Finished(); iteration++ {
		s := tr.until(iteration)
		report := tr.Report(tr.Solver, s, Assessment{})
		if !tr.Run.Finished() && (report.Status != engine.Undecided || !strings.Contains(report.Text(), "objective may rise")) {
			t.Fatalf("iteration %d: %s: %s", iteration, report.Headline, report.Text())
		}
	}
	if report := tr.report(); report.Headline != "Converged" || !strings.Contains(report.Text(), "Finished with exactly 10 features") {
		t.Errorf("%s: %s", report.Headline, report.Text())
	}
}

func TestEverySolverFinishesWithinItsBudgetAfterKMoves(t *testing.T) {
	forEachSolver(t, func(t *testing.T, setup Setup, solver *Solver) {
		if !declares(solver.Params, keyK) || paramOf(solver.Info, keyK).Ceiling == "" {
			return
		}
		tr := begin(t, setup)
		tr.until(3)
		tr.change(keyK, 2)
		tr.until(6)
		if point := tr.assess().Finished; point.Nonzeros > 2 {
			t.Errorf("%d nonzeros", point.Nonzeros)
		}
	})
}

var table = flag.Bool("table", false, "print the table of docs/mpec.md")

// TestTable gives each method's finished objective, as a mean over five seeds.
func TestTable(t *testing.T) {
	if !*table {
		t.Skip("it takes a minute; run it with -table")
	}
	const small = " size=32 generator=shapes"
	for _, row := range []struct{ name, line, epm, adm string }{
		{"logistic", "feature-selection", "", ""},
		{"hinge", "feature-selection loss=hinge", "", ""},
		{"regression", "segmented-regression", "", ""},
		{"broken line", "trend-filtering", "", ""},
		{"random walk", "trend-filtering generator=random-walk k=30", "rho=0.01", "rho=10 eta=0.01"},
		{"segmentation", "segmentation" + small, "", ""},
		{"impulse", "impulse-denoising" + small, "", ""},
	} {
		words := strings.Fields(row.line)
		text := "| " + row.name
		for _, solver := range begin(t, Setup{Scenario: words[0]}).Scenario.Solvers {
			tries := []string{map[string]string{"mpec-epm": row.epm, "mpec-adm": row.adm}[solver.ID]}
			switch solver.ID {
			case "qpm", "direct-adm", "mean-adm":
				tries = []string{"rho=0.01", "rho=1", "rho=100"}
			case "iht", "grasp":
				if row.name == "hinge" {
					continue
				}
			}
			best, chosen := math.Inf(1), ""
			for _, try := range tries {
				mean := 0.0
				for seed := 1; seed <= 5; seed++ {
					set := slices.Concat(words[1:], strings.Fields(try), variation("", seed))
					mean += begin(t, Setup{Scenario: words[0], Solver: solver.ID, Set: set}).finished() / 5
				}
				if mean < best {
					best, chosen = mean, try
				}
			}
			if math.IsInf(best, 1) {
				t.Errorf("%s has no finite result on %s", solver.ID, row.name)
			}
			text += fmt.Sprintf(" | %s %s %s", solver.ID, Number(best, 4), chosen)
		}
		t.Log(text)
	}
}
