package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"admmlab/engine"
)

var errUndefined = errors.New("it was not made by experiment.Define")

// Validate names the first thing that would keep the lab from showing the scenario.
func (s *Scenario) Validate() error {
	if s.ID == "" {
		return errors.New("a scenario needs an ID")
	}
	err := s.validateDeclarations()
	for i, solver := range s.Solvers {
		err = cmp.Or(err, s.validateSolver(solver.Info, s.Solvers[:i]))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.ID, err)
	}
	return nil
}

func (s *Scenario) validateDeclarations() error {
	inputsForTable := map[TableUse]int{
		RegressionTable: 2, ClassTable: 2,
		SeriesTable: 1, MatrixTable: 1,
	}[s.Intake.Table]
	switch {
	case s.definition == nil:
		return errUndefined
	case len(s.Solvers) == 0:
		return errors.New("it has no solver")
	case len(s.Missing(nil)) > 0 && s.Generate == nil:
		return errors.New("it has inputs, so it needs a Generate that makes them")
	case len(s.Inputs) < inputsForTable:
		return fmt.Errorf("a table fills %s, but it declares %d", Count(inputsForTable, "input"), len(s.Inputs))
	}
	return nil
}

func (s *Scenario) validateSolver(solver engine.Info, others []*Solver) error {
	switch {
	case solver.ID == "" || solver.Name == "":
		return errors.New("a solver needs an ID and a Name")
	case slices.ContainsFunc(others, func(other *Solver) bool {
		return other.ID == solver.ID || other.Name == solver.Name
	}):
		return fmt.Errorf("%s has the id or the name of another of its solvers", solver.ID)
	case indexOf(solver.Params, engine.Tol) < 0:
		return fmt.Errorf("%s needs an engine.Tolerance among its Params", solver.ID)
	}
	for _, p := range s.Problem {
		if indexOf(solver.Params, p.Key) >= 0 {
			return fmt.Errorf("%s is a setting of both %s and the generator", p.Key, solver.ID)
		}
	}
	for count, key := range s.Follows {
		if indexOf(solver.Params, key) < 0 {
			return fmt.Errorf("%s follows %s, which %s lacks", count, key, solver.ID)
		}
	}
	return nil
}
