package gallery

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/claims"
	"admmlab/scenarios/experiment"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
	"admmlab/ui/internal/widgets"
)

func TestTheGalleryIsSearchedAndOpened(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 1)
	g := New(b.Document, b.Note, func() {})
	b.Show(g.Content, fyne.NewSize(960, 560), func(state.News) { g.Tick(chart.Light()) })
	b.Until(func() bool { return g.painted == len(scenarios.All()) })
	for i, view := range g.thumbnails {
		if subject, _ := view.Subject(); subject == nil {
			t.Errorf("%s has no thumbnail", scenarios.All()[i].ID)
		}
	}
	for query, want := range map[string]string{"SOLAR grid": "pv-placement", "pong cycle ever": "limit-cycle"} {
		g.search.SetText(query)
		found := slices.Concat(visible(g.cards.Objects), visible(g.rows.Objects))
		test.Tap(found[len(found)-1].(*widgets.Tappable))
		b.Settle()
		if opened := b.Experiment().Scenario.ID; len(found) > 2 || opened != want {
			t.Errorf("%q found %d, and opened %s", query, len(found), opened)
		}
	}
	if len(g.rows.Objects) != len(claims.Studies())+len(claims.All()) {
		t.Errorf("%d of the papers' experiments are listed", len(g.rows.Objects))
	}
}

func TestAPapersTableFillsInAndACellOpensItsRun(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 1)
	g := New(b.Document, b.Note, func() {})
	t.Cleanup(g.Close)
	b.Show(g.Content, fyne.NewSize(960, 560), func(state.News) { g.Tick(chart.Light()) })
	b.Settle()
	g.search.SetText("li-figure1")
	test.Tap(visible(g.rows.Objects)[0].(*widgets.Tappable))
	b.Until(func() bool { return g.page.isDone })
	at := widget.TableCellID{Row: 1, Col: 2}
	if done, all := g.page.table.Progress(); done != 2 || all != 2 || len(g.page.views) != 2 {
		t.Fatalf("%d of %d cells, and %d plots", done, all, len(g.page.views))
	}
	g.page.grid.Select(at)
	b.Settle()
	end := b.PlayTo(20000)
	live := b.Instance().Figure("error", b.Experiment().Solver, end.Snapshot, experiment.Assessment{})
	if cell := g.page.cellAt(at); b.Experiment().Solver.ID != "l1-fit" || live != cell.Ours {
		t.Errorf("the cell has %g, and the run of %s has %g", cell.Ours, b.Experiment().Solver.ID, live)
	}
}
