package stability

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func TestAClickedCellGivesTheVerdictThatTheMapShowed(t *testing.T) {
	verdicts := map[engine.Status]bool{}
	for _, setup := range []scenarios.Setup{uitest.Orbit, {Scenario: "three-block", Set: []string{"mu=0.3"}}} {
		b := uitest.Open(t, setup, 10)
		m := New(b.Document, b.LiveRun, b.Studies, b.Note)
		b.Show(m.Content, fyne.NewSize(960, 560), func(state.News) { m.Tick(chart.Light(), false) })
		b.Until(func() bool {
			filled, _ := m.grid.Progress()
			return filled > 150
		})
		test.Tap(m.halt)
		grid := m.grid
		for _, place := range [][2]float32{{0.2, 0.2}, {0.78, 0.7}, {0.5, 0.5}, {0.78, 0.15}} {
			verdicts[checkCell(b, m, uitest.Spot(m.view, place[0], place[1]))] = true
		}
		b.Change(engine.Mu, 2)
		b.Until(func() bool { return m.grid != grid && m.grid.Settings.Get(engine.Mu) == 2 })
		m.Stop()
	}
	if !verdicts[engine.Converged] || !verdicts[engine.Oscillating] || !verdicts[engine.Diverged] {
		t.Errorf("only these verdicts were tried: %v", verdicts)
	}
}

// checkCell compares a cell with its preview, and with the run that a click on it gives.
func checkCell(b *uitest.Bench, m *Map, at fyne.PointEvent) engine.Status {
	m.view.MouseMoved(&desktop.MouseEvent{PointEvent: at})
	cell := m.preview.cell
	b.Until(func() bool { return m.preview.job == nil })
	previewed, _ := m.preview.views[0].Subject()
	m.view.Tapped(&at)
	got := b.Settle()
	if got.Verdict.Status != cell.Status || got.Iteration != cell.Iteration ||
		got.Objective != cell.Objective || previewed.(chart.Run).Step != got.Step {
		b.T.Errorf("the map showed %+v, but the run is %v at %d", cell.Outcome, got.Verdict.Status, got.Iteration)
	}
	return cell.Status
}
