package cardinality_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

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
		for _, solver := range testrun.Begin(t, scenarios.Setup{Scenario: words[0]}).Scenario.Solvers {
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
					set := slices.Concat(words[1:], strings.Fields(try), testrun.Variation("", seed))
					mean += finished(testrun.Begin(t,
						scenarios.Setup{Scenario: words[0], Solver: solver.ID, Set: set})) / 5
				}
				if mean < best {
					best, chosen = mean, try
				}
			}
			if math.IsInf(best, 1) {
				t.Errorf("%s has no finite result on %s", solver.ID, row.name)
			}
			text += fmt.Sprintf(" | %s %s %s", solver.ID, experiment.Number(best, 4), chosen)
		}
		t.Log(text)
	}
}
