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

func parsePanels(names []string) (panels []chart.Panel, _ error) {
	for _, name := range names {
		panel, found := chart.PanelNamed(name)
		if !found {
			return nil, &engine.UnknownError{Kind: "panel", Name: name, Known: allPanelNames()}
		}
		panels = append(panels, panel)
	}
	return panels, nil
}

func checkPanels(panels []chart.Panel, run chart.Run) error {
	for _, panel := range panels {
		if !run.Has(panel) {
			return fmt.Errorf("--panel: %s has no %s to plot", run.Method.ID, panel.Title())
		}
	}
	return nil
}
