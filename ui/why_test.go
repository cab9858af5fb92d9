package ui

import (
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/ui/chart"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

func (b bench) awaitBanner(words string) {
	b.Until(func() bool { return strings.Contains(uitest.Text(b.banner.Content), words) })
}

func TestWhyFollowsTheSliderAndGivesThePlotBack(t *testing.T) {
	b := openLab(t, uitest.Orbit, 600)
	before := b.plots.Run().Layout()
	b.press("Why?")
	b.awaitBanner("It is stable for β below 0.295")
	if !b.plots.Shows(chart.Eigenvalues) {
		t.Error("the eigenvalues are not on show")
	}
	b.Change(engine.Beta, 0.1)
	b.awaitBanner("The solution is stable")
	b.press("Back")
	if b.plots.Run().Layout() != before {
		t.Errorf("the plots are %v, not %v", b.plots.Run().Layout(), before)
	}
}

func TestAChosenPlotLastsUntilAnotherScenario(t *testing.T) {
	b := openLab(t, uitest.Orbit, 30)
	view := uitest.All[*widgets.PlotView](b.plots.Content)[0]
	test.Tap(view.Chooser)
	b.pick(t, "Augmented Lagrangian")
	b.Until(func() bool { return view.Painter.Panel == chart.Lagrangian })
	b.choose("Sparse regression (ℓ₀)")
	b.Until(func() bool { return view.Painter.Panel == chart.Objective })
}

func TestTheMapsBoundaryPassesThroughTheSliders(t *testing.T) {
	b := openLab(t, uitest.Orbit, 30)
	b.press("Stability map")
	b.Until(func() bool { return b.stability.Grid() != nil && b.stability.Grid().Boundary() != nil })
	grid, nearest := b.stability.Grid(), math.Inf(1)
	column, row := grid.X.Place(0.29476), grid.Y.Place(b.Settings().Get(engine.Rho))
	for _, end := range grid.Boundary() {
		nearest = min(nearest, math.Hypot(end.X-column, end.Y-row))
	}
	if nearest > 0.1 {
		t.Errorf("the boundary misses β = 0.29476 by %v cells", nearest)
	}
}
