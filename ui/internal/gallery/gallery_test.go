package gallery

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/scenarios"
	"admmlab/scenarios/claims"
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
	if len(g.rows.Objects) != len(claims.All()) {
		t.Errorf("%d of the papers' experiments are listed", len(g.rows.Objects))
	}
}
