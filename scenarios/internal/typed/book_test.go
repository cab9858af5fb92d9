package typed_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

type answer struct {
	scenarios.Solution
	solved bool
	report scenarios.Report
	testrun.Trial
}

func solve(t testing.TB, setup scenarios.Setup) answer {
	t.Helper()
	setup.Scenario = "typed"
	tr := testrun.Begin(t, setup)
	s := tr.Until(tr.Iterations)
	a := tr.Assessment()
	return answer{a.Answer(s), tr.IsSolved(a), tr.Report(tr.Solver, s, a), tr}
}

var minimaLine = regexp.MustCompile(`# minima: (.*)`)

// eachInTheBook visits the problems of Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes". Each
// file lists the published optimum, and then any other local minima. which says which of those an objective is, or −1.
func eachInTheBook(t *testing.T, visit func(t *testing.T, text string, which func(objective float64) int)) {
	paths, _ := filepath.Glob("testdata/*/hs*.problem")
	if len(paths) == 0 {
		t.Fatal("there are no problems")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(strings.TrimPrefix(path, "testdata"), func(t *testing.T) {
			visit(t, string(text), func(objective float64) int {
				for i, field := range strings.Fields(minimaLine.FindStringSubmatch(string(text))[1]) {
					if want, _ := strconv.ParseFloat(field, 64); math.Abs(objective-want) <= 1e-6*math.Abs(want)+1e-9 {
						return i
					}
				}
				return -1
			})
		})
	}
}

func TestTheBookIsSolvedWithNoSettingGiven(t *testing.T) {
	eachInTheBook(t, func(t *testing.T, text string, which func(float64) int) {
		a := solve(t, scenarios.Setup{Text: text})
		if !a.solved || which(a.Objective) < 0 || a.report.Headline != "Converged" {
			t.Errorf("solved is %v at %.10g: %s. %s", a.solved, a.Objective, a.report.Headline, a.report.Text())
		}
	})
}

func TestSurveyNoSolverCallsAWrongPointOfTheBookSolved(t *testing.T) {
	for _, solver := range []string{"admm", "linearized-admm", "smoothed-alm"} {
		optima, all := 0, 0
		eachInTheBook(t, func(t *testing.T, text string, which func(float64) int) {
			if solver == "smoothed-alm" && strings.Contains(t.Name(), "curved") { // which it does not take
				return
			}
			for _, set := range [][]string{nil, {"tol=1e-2"}, {"rho=1e6x", "mu=1e9x"}} {
				a := solve(t, scenarios.Setup{Text: text, Solver: solver, Set: set})
				if a.solved && which(a.Objective) < 0 {
					t.Errorf("%s %v: %.10g at %v is called solved", solver, set, a.Objective, a.X)
				}
				if set == nil && a.solved && which(a.Objective) == 0 {
					optima++
				}
			}
			all++
		})
		t.Logf("%s reaches the published optimum of %d of %d", solver, optima, all)
	}
}
