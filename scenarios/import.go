package scenarios

import (
	"context"

	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/importing"
)

// An Import is a user's files, read, on their way to being a problem.
type Import struct {
	Request
	Sources []Source
}

func (im *Import) files() importing.Files {
	return importing.Files{
		Sources: im.Sources, Target: im.Target, Columns: im.Columns, DropRows: im.DropRows, Catalogue: catalogue,
	}
}

// Table returns the import's table, or nil if its data are to be used as they are given.
func (im *Import) Table() *datafile.Table { return im.files().Table() }

// Scenarios returns those that can take the import, the likeliest first.
func (im *Import) Scenarios() []*Scenario { return im.files().Scenarios() }

// TargetOf returns the column to predict: the one asked for, or one that is named
// as a target usually is, or else the last that could be one.
func (im *Import) TargetOf(t *datafile.Table) (*datafile.Column, error) {
	return im.files().TargetOf(t)
}

// Choose applies the request to a table.
func (im *Import) Choose(scenario *Scenario, t *datafile.Table) (Choice, error) {
	return im.files().Choose(scenario, t)
}

// Into returns a set-up on the import's data, with its origin. If it names no
// scenario, the likeliest is taken. The data choose the starting settings, unless
// they are named inputs for which the set-up has made choices of its own.
func (im *Import) Into(ctx context.Context, setup Setup) (Setup, error) {
	scenario, err := im.scenarioOf(setup)
	if err != nil {
		return setup, err
	}
	inputs, err := im.files().For(scenario)
	if err == nil {
		var notes []string
		inputs.Data, notes, err = scenario.Intake.Completed(inputs.Data)
		inputs.Notes = append(inputs.Notes, notes...)
	}
	setup.Scenario, setup.Data = scenario.ID, inputs.Data
	setup.Origin = &Origin{
		Request: im.Request, Notes: inputs.Notes, Scaling: inputs.Scaling, White: inputs.White,
		RowNames: inputs.RowNames,
	}
	if err != nil || !setup.wantsSuggestion(scenario) {
		return setup, err
	}
	if err := scenario.CheckInputs(setup.Data); err != nil {
		return setup, err
	}
	return setup, setup.takeSuggestion(ctx, scenario)
}

func (im *Import) scenarioOf(setup Setup) (*Scenario, error) {
	if setup.Scenario == "" {
		return im.files().Likeliest()
	}
	return findScenario(setup.Scenario)
}
