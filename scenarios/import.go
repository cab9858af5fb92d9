package scenarios

import (
	"context"
	"errors"
	"maps"
	"slices"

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
	if scenario.Language != nil {
		return im.intoText(scenario, setup)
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
		RowNames: inputs.RowNames, Negated: inputs.Negated,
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

// intoText adds the import's arrays to the set-up's data, as they are given, under the names that its text leaves open.
func (im *Import) intoText(scenario *Scenario, setup Setup) (Setup, error) {
	e, err := Setup{Scenario: scenario.ID, Preset: setup.Preset, Text: setup.Text}.Resolve()
	if err != nil {
		return setup, err
	}
	declared, err := scenario.ForText(e.Text)
	if err != nil {
		return setup, err
	}
	if declared.Inputs == nil {
		return setup, errors.New("the problem takes no data, since its text defines every name that it uses")
	}
	files := im.files()
	files.Sources = importing.AsInputs(files.Sources, declared.Missing(setup.Data))
	inputs, err := files.For(declared)
	if err != nil {
		return setup, err
	}
	data, request := Data{}, im.Request
	maps.Copy(data, setup.Data)
	maps.Copy(data, inputs.Data)
	if setup.Origin != nil {
		request.Sources = slices.Concat(setup.Origin.Sources, request.Sources)
	}
	setup.Scenario, setup.Data = scenario.ID, data
	setup.Origin = &Origin{Request: request, Notes: inputs.Notes, White: inputs.White}
	return setup, nil
}
