package scenarios_test

import (
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

// The files in testdata hold iterates from an independent implementation.
type referenceFile struct {
	Datasets map[string]map[string]referenceArray
	Cases    []referenceCase
}

type referenceCase struct {
	Name, Scenario, Solver, Dataset string
	// A typed case may have a text, or name an example, whose own data the dataset replaces.
	Text, Example string
	Params        map[string]json.RawMessage
	Iterations    int
	Rtol          float64
	Expect        *struct{ Objective, Feasibility, X []float64 }
	Bound         *struct {
		Objective   float64  `json:"objective_max"`
		Feasibility *float64 `json:"feasibility_max"`
		Nonzeros    *int     `json:"nonzeros_max"`
	}
}

// referenceArray is a list of numbers or a list of rows.
type referenceArray struct{ *mat.Dense }

func (a *referenceArray) UnmarshalJSON(text []byte) error {
	var vector []float64
	if json.Unmarshal(text, &vector) == nil {
		a.Dense = generate.Column(vector...)
		return nil
	}
	var rows [][]float64
	if err := json.Unmarshal(text, &rows); err != nil {
		return err
	}
	a.Dense = mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
	return nil
}

func TestReferenceCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.json")
	// Scenarios share solver ids, but each gives the solver its own problem, so each pair needs a case.
	type pair struct{ scenario, solver string }
	covered := map[pair]bool{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var file referenceFile
		if err := json.Unmarshal(text, &file); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, c := range file.Cases {
			if c.Solver == "" {
				c.Text, c.Solver = c.typed(t, file.Datasets[c.Dataset])
			}
			covered[pair{c.Scenario, c.Solver}] = true
			t.Run(c.Name, func(t *testing.T) { c.check(t, file.Datasets[c.Dataset]) })
		}
	}
	for _, scenario := range scenarios.All() {
		for _, solver := range scenario.Solvers {
			if !covered[pair{scenario.ID, solver.ID}] {
				t.Errorf("no reference case covers %s on %s", solver.ID, scenario.ID)
			}
		}
	}
}

func (c referenceCase) typed(t *testing.T, dataset map[string]referenceArray) (text, solver string) {
	e, err := scenarios.Setup{Scenario: c.Scenario, Preset: c.Example, Text: c.Text}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	for name := range dataset {
		e.Text = regexp.MustCompile(`(?m)^`+name+` = .*\n(  .*\n)*`).ReplaceAllString(e.Text, "")
	}
	return e.Text, e.Solver.ID
}

func (c referenceCase) check(t *testing.T, dataset map[string]referenceArray) {
	setup := scenarios.Setup{Scenario: c.Scenario, Solver: c.Solver, Text: c.Text, Data: scenarios.Data{}}
	for name, array := range dataset {
		setup.Data[name] = array.Dense
	}
	for key, value := range c.Params {
		setup.Set = append(setup.Set, key+"="+strings.Trim(string(value), `"`))
	}
	if bound := c.Bound; bound != nil {
		tr := testrun.Begin(t, setup)
		s := tr.Until(c.Iterations)
		point := cmp.Or(tr.Assessment().Finished, &scenarios.Solution{Objective: s.Objective, Nonzeros: s.Nonzeros})
		if !(point.Objective <= bound.Objective) || bound.Feasibility != nil &&
			!(s.Feasibility <= *bound.Feasibility) ||
			bound.Nonzeros != nil && point.Nonzeros > *bound.Nonzeros {
			t.Errorf("objective %g (at most %g), feasibility %g and %d nonzeros at iteration %d",
				point.Objective, bound.Objective, s.Feasibility, point.Nonzeros, s.Iteration)
		}
		return
	}
	setup.Set = append(setup.Set, "tol=0")
	run := testrun.Begin(t, setup).Run
	var objective, feasibility []float64
	err := run.Solve(t.Context(), c.Iterations, func(_ int, m engine.Measures) {
		objective, feasibility = append(objective, m.Objective), append(feasibility, m.Feasibility)
	})
	if err != nil {
		t.Fatal(err)
	}
	if c.Text == "" {
		c.match(t, "objective", objective, c.Expect.Objective)
		c.match(t, "feasibility", feasibility, c.Expect.Feasibility)
	}
	c.match(t, "x", run.Snapshot().X, c.Expect.X)
}

func (c referenceCase) match(t *testing.T, name string, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	allowed := c.Rtol*floats.Norm(want, math.Inf(1)) + 1e-12
	if worst := floats.Distance(got, want, math.Inf(1)); !(worst <= allowed) {
		t.Errorf("%s is off by %g, more than %g", name, worst, allowed)
	}
}
