package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/claims"
	"admmlab/ui/chart"
)

// gallery is the tab that shows every scenario, and the papers' experiments. It is filled when it is first seen.
type gallery struct {
	content     fyne.CanvasObject
	lab         *lab
	search      *modalEntry
	scroll      *container.Scroll
	cards, rows *fyne.Container
	heading     *widget.RichText
	exhibits    []exhibit
	thumbnails  []*plotView
	painting    *job[chart.Run]
	painted     int
}

// An exhibit is a card, with the words that find it.
type exhibit struct {
	*tappable
	words string
}

func newGallery(l *lab) *gallery {
	g := &gallery{lab: l, search: l.newModalEntry(), cards: container.New(&shelves{}), rows: container.NewVBox()}
	g.search.PlaceHolder, g.search.OnChanged = "Search by topic, method or author: image, oscillates, lasso, Zhang…", g.filter
	g.heading = prose("", foreground, true)
	g.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 10), container.NewVBox(g.cards, g.heading, g.rows)))
	g.content = container.NewBorder(g.search, nil, nil, nil, g.scroll)
	return g
}

func (g *gallery) fill() {
	for i, s := range scenarios.All() {
		words, view := []string{s.ID, s.Title, s.Formula}, newPlotView(chart.Picture)
		for _, solver := range s.Solvers {
			words = append(words, solver.ID, solver.Name, solver.Source)
		}
		for _, preset := range s.Presets {
			words = append(words, preset.Title, preset.Notice)
		}
		title, formula := prose(s.Title, foreground, true), caption(s.Formula)
		title.Wrapping, formula.Wrapping = fyne.TextWrapOff, fyne.TextWrapOff
		title.Truncation, formula.Truncation = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis
		card := newCard(container.NewBorder(container.New(tight, title, formula), nil, nil, nil, container.NewPadded(view.raster)), func() {
			g.lab.sidebar.onScenario(i)
			g.lab.showTab(exploreTab)
		})
		g.cards.Add(card)
		g.exhibits, g.thumbnails = append(g.exhibits, exhibit{card, strings.Join(words, " ")}), append(g.thumbnails, view)
	}
	for _, claim := range claims.All() {
		row := newCard(entry(claim.Source, claim.Text+". The paper: "+claim.Paper+"."), func() { g.lab.openClaim(claim) })
		g.rows.Add(row)
		g.exhibits = append(g.exhibits, exhibit{row, strings.Join([]string{claim.ID, claim.Source, claim.Text, claim.Setup.Scenario}, " ")})
	}
	g.filter("")
}

func (l *lab) openClaim(claim claims.Claim) {
	e, err := claim.Setup.Resolve()
	e.Speed = claim.Story().Speed
	l.sidebar.loadAndPlay(e, claim.Story(), err)
	l.showTab(exploreTab)
}

// filter keeps the exhibits that have every word of the query.
func (g *gallery) filter(query string) {
	for _, e := range g.exhibits {
		words := strings.ToLower(e.words)
		setVisible(e, !slices.ContainsFunc(strings.Fields(strings.ToLower(query)), func(word string) bool { return !strings.Contains(words, word) }))
	}
	heading := ""
	switch {
	case slices.ContainsFunc(g.rows.Objects, fyne.CanvasObject.Visible):
		heading = "The papers' experiments, which “admmlab reproduce” checks"
	case !slices.ContainsFunc(g.cards.Objects, fyne.CanvasObject.Visible):
		heading = "Nothing has all of those words."
	}
	g.heading.Segments[0].(*widget.TextSegment).Text = heading
	g.scroll.Content.Refresh()
	g.scroll.Refresh()
	g.scroll.ScrollToTop()
}

// tick makes the thumbnails one after another, and keeps them in the window's style.
func (g *gallery) tick(style chart.Style) {
	if g.exhibits == nil {
		g.fill()
	}
	style.TextSize *= 0.8
	if g.painting.ready() {
		if g.painting.err == nil {
			g.thumbnails[g.painted].show(style, g.painting.result)
		}
		g.painting, g.painted = nil, g.painted+1
	}
	if g.painting == nil && g.painted < len(g.thumbnails) {
		s := scenarios.All()[g.painted]
		g.painting = startJob(func(ctx context.Context) (chart.Run, error) { return glimpse(ctx, s) })
	}
	for _, view := range g.thumbnails {
		if view.subject != nil && view.style != style {
			view.show(style, view.subject)
		}
	}
}

// glimpse returns a scenario's first preset as it looks after four seconds.
func glimpse(ctx context.Context, s *scenarios.Scenario) (run chart.Run, _ error) {
	e, err := scenarios.Setup{Scenario: s.ID, Preset: s.Presets[0].ID}.Resolve()
	if err != nil {
		return run, err
	}
	started, err := e.Start(ctx, nil, nil)
	if err != nil {
		return run, err
	}
	err = started.Run.Solve(ctx, int(4*e.Speed), nil)
	return chart.Run{Snapshot: started.Run.Snapshot(), Method: e.Solver.Info, View: started.View}, err
}

// shelves lays out as many cards to a row as fit, and stretches them to fill it.
type shelves struct{ columns int }

const shelfGap = 6

func cardSize() fyne.Size { return fyne.NewSize(22*theme.TextSize(), 17*theme.TextSize()) }

func visible(objects []fyne.CanvasObject) []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(objects), func(o fyne.CanvasObject) bool { return !o.Visible() })
}

func (s *shelves) MinSize(objects []fyne.CanvasObject) fyne.Size {
	rows := (len(visible(objects)) + max(s.columns, 1) - 1) / max(s.columns, 1)
	return fyne.NewSize(cardSize().Width, float32(rows)*(cardSize().Height+shelfGap))
}

func (s *shelves) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	s.columns = max(int(size.Width/cardSize().Width), 1)
	pitch := fyne.NewSize(float32(int(size.Width+shelfGap)/s.columns), cardSize().Height+shelfGap)
	for i, card := range visible(objects) {
		card.Move(fyne.NewPos(float32(i%s.columns)*pitch.Width, float32(i/s.columns)*pitch.Height))
		card.Resize(pitch.SubtractWidthHeight(shelfGap, shelfGap))
	}
}
