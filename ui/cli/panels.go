package cli

import (
	"fmt"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// This file reads --panel.

func allPanelNames() (names []string) {
	for _, panel := range chart.AllPanels() {
		names = append(names, panel.Name())
	}
	return names
}

// panelsOf takes the names of plots, and those that a typed method assigns.
func panelsOf(run chart.Run, names []string) (panels []chart.Panel, _ error) {
	for _, name := range names {
		panel, found := run.PanelNamed(name)
		if !found {
			known := allPanelNames()
			for _, own := range run.Method.Names() {
				known = append(known, own.Name)
			}
			return nil, &engine.UnknownError{Kind: "panel", Name: name, Known: known}
		}
		if !run.Has(panel) {
			return nil, fmt.Errorf("--panel: %s has no %s to plot", run.Method.ID, panel.Title())
		}
		panels = append(panels, panel)
	}
	return panels, nil
}
