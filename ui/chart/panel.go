package chart

import (
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// A Panel is one plot of a run.
type Panel int

// The usual panels, in reading order. They also stand for the four places on the page.
const (
	Objective Panel = iota
	Feasibility
	Pattern
	Picture
	Panels // how many places there are
)

// The panels that can be chosen instead.
const (
	Multiplier Panel = Panels + 1 + iota
	Portrait
	Residuals
	Lagrangian
	Eigenvalues
	Suboptimality
	Penalty
)

// PanelNames are what a user calls the usual panels.
var PanelNames = [Panels]string{Objective.Name(), Feasibility.Name(), Pattern.Name(), Picture.Name()}

// AllPanels returns every panel, the usual ones first.
func AllPanels() []Panel {
	return []Panel{
		Objective, Feasibility, Pattern, Picture, Multiplier, Portrait, Residuals, Lagrangian, Eigenvalues,
		Suboptimality, Penalty,
	}
}

var panelWords = map[Panel]struct {
	name  picture.Plot
	title string
}{
	Objective:     {picture.ObjectivePlot, "objective"},
	Feasibility:   {picture.FeasibilityPlot, "feasibility"},
	Pattern:       {picture.PatternPlot, "pattern"},
	Picture:       {picture.OwnPlot, "picture"},
	Multiplier:    {picture.MultiplierPlot, "multiplier"},
	Portrait:      {picture.PortraitPlot, "phase portrait"},
	Residuals:     {picture.ResidualsPlot, "primal and dual residuals"},
	Lagrangian:    {picture.LagrangianPlot, "augmented Lagrangian"},
	Eigenvalues:   {picture.EigenvaluesPlot, "eigenvalues"},
	Suboptimality: {picture.SuboptimalityPlot, "suboptimality"},
	Penalty:       {picture.PenaltyPlot, "course of ρ"},
}

// Name is the panel's word on the command line and in lessons.
func (p Panel) Name() string { return string(panelWords[p].name) }

// Title is what a menu or the glossary calls it.
func (p Panel) Title() string { return panelWords[p].title }

// PanelNamed is the inverse of [Panel.Name].
func PanelNamed(name string) (_ Panel, found bool) {
	all := AllPanels()
	i := slices.IndexFunc(all, func(p Panel) bool { return p.Name() == name })
	return all[max(i, 0)], i >= 0
}

// Has reports whether the run's method has what a panel shows.
func (run Run) Has(p Panel) bool {
	if p >= firstValue {
		return int(p-firstValue) < len(run.Method.Names())
	}
	switch p {
	case Multiplier, Portrait:
		return len(run.Multiplier) > 0
	case Residuals:
		return run.Method.DualResidual != ""
	case Penalty:
		_, declared := run.Settings.Param(engine.Rho)
		return declared
	case Lagrangian:
		return run.Method.Lagrangian != ""
	}
	return true
}

// Layout returns the panel in each place: the viewer's choice, or else the scenario's, or else the usual one.
func (run Run) Layout() (layout [Panels]Panel) {
	for place := range Panels {
		layout[place] = place
		for _, name := range [...]picture.Plot{run.View.Plots[place], run.Chosen[place]} {
			if p, found := run.PanelNamed(string(name)); found && run.Has(p) {
				layout[place] = p
			}
		}
	}
	return layout
}
