package scenarios

import (
	"fmt"
	"slices"

	"admmlab/scenarios/experiment"
)

// Register adds a scenario, made by [experiment.Define], to the window and to every command.
// Call it at the start of the program, before anything else uses this package.
func Register(s *Scenario) error {
	for _, other := range catalogue {
		if other.ID == s.ID || other.Title == s.Title {
			return fmt.Errorf("%s has the id or the title of the scenario %s", s.ID, other.ID)
		}
	}
	if err := s.Validate(); err != nil {
		return err
	}
	before := catalogue
	catalogue = append(slices.Clip(catalogue), s)
	for _, preset := range s.Presets {
		// Its settings are given again as a user's, since a preset's own are passed over where they do not apply.
		if _, err := (Setup{Scenario: s.ID, Preset: preset.ID, Set: preset.Set}).Resolve(); err != nil {
			catalogue = before
			return fmt.Errorf("%s, preset %s: %w", s.ID, preset.ID, err)
		}
	}
	return nil
}

// AddSolver is [experiment.AddSolver] for a scenario of the catalogue. Call it when [Register] may be called.
func AddSolver[P any](scenarioID string, solver experiment.SolverOf[P]) error {
	scenario, err := findScenario(scenarioID)
	if err != nil {
		return err
	}
	return experiment.AddSolver(scenario, solver)
}
