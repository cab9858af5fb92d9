// Package gallery is the tab that shows every scenario, and the papers' experiments.
package gallery

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios"
	"admmlab/scenarios/claims"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Gallery is the tab. It is filled when it is first seen.
type Gallery struct {
	Content     fyne.CanvasObject
	document    *state.Document
	note        *state.Note
	opened      func()
	search      *widgets.Entry
	scroll      *container.Scroll
	cards, rows *fyne.Container
	heading     *widget.RichText
	exhibits    []exhibit
	thumbnails  []*widgets.PlotView
	painting    *state.Job[chart.Run]
	painted     int
	shelves     *fyne.Container // all but the page
	page        *paperPage
}

// An exhibit is a card, with the words that find it.
type exhibit struct {
	*widgets.Tappable
	words string
}

// New returns an empty gallery. It calls opened once a card has been opened.
func New(document *state.Document, note *state.Note, opened func()) *Gallery {
	g := &Gallery{
		document: document, note: note, opened: opened, search: widgets.NewEntry(),
		cards: container.New(&shelves{}), rows: container.NewVBox(),
	}
	g.search.PlaceHolder = "Search by topic, method or author: image, oscillates, lasso, Zhang…"
	g.search.OnChanged = g.filter
	g.heading = widgets.Prose("", widgets.Foreground, true)
	g.scroll = container.NewVScroll(widgets.Padded(0, 0, 0, 10, container.NewVBox(g.cards, g.heading, g.rows)))
	toPapers := widget.NewButtonWithIcon("The papers' tables", theme.MoveDownIcon(), func() {
		g.scroll.ScrollToOffset(g.heading.Position())
	})
	g.shelves = container.NewBorder(container.NewBorder(nil, nil, nil, toPapers, g.search), nil, nil, nil, g.scroll)
	g.page = newPaperPage(func() { g.showPage(false) }, g.openRun)
	g.Content = container.NewStack(g.shelves, g.page.content)
	return g
}

func (g *Gallery) fill() {
	for _, s := range scenarios.All() {
		words, view := []string{s.ID, s.Title, s.Formula}, widgets.NewPlotView(chart.Picture)
		for _, solver := range s.Solvers {
			words = append(words, solver.ID, solver.Name, solver.Source)
		}
		for _, preset := range s.Presets {
			words = append(words, preset.Title, preset.Notice)
		}
		title, formula := widgets.Prose(s.Title, widgets.Foreground, true), widgets.Caption(s.Formula)
		title.Wrapping, formula.Wrapping = fyne.TextWrapOff, fyne.TextWrapOff
		title.Truncation, formula.Truncation = fyne.TextTruncateEllipsis, fyne.TextTruncateEllipsis
		heading := widgets.Stacked(widgets.Tight, title, formula)
		card := widgets.NewCard(container.NewBorder(heading, nil, nil, nil, container.NewPadded(view.Raster)), func() {
			g.document.OpenScenario(s)
			g.opened()
		})
		g.cards.Add(card)
		g.exhibits = append(g.exhibits, exhibit{card, strings.Join(words, " ")})
		g.thumbnails = append(g.thumbnails, view)
	}
	addRow := func(heading, body, words string, open func()) {
		row := widgets.NewCard(widgets.Titled(heading, body), open)
		g.rows.Add(row)
		g.exhibits = append(g.exhibits, exhibit{row, heading + " " + body + " " + words})
	}
	for _, study := range claims.Studies() {
		addRow(study.Source, study.Title+". Rerun it whole.", study.ID+" "+study.Scenario, func() {
			g.page.begin(study)
			g.showPage(true)
		})
	}
	for _, claim := range claims.All() {
		addRow("A claim of "+claim.Source, claim.Text+". The paper: "+claim.Paper+".",
			claim.ID+" "+claim.Setup.Scenario,
			func() { g.openRun(claim.Setup, claim.Story()) })
	}
	g.filter("")
}

func (g *Gallery) showPage(isShown bool) {
	g.page.pause()
	widgets.SetVisible(g.page.content, isShown)
	widgets.SetVisible(g.shelves, !isShown)
}

func (g *Gallery) openRun(setup scenarios.Setup, story *scenarios.Preset) {
	if e, err := setup.Resolve(); err != nil {
		g.note.Refuse(err)
	} else {
		e.Speed = story.Speed
		g.document.Open(e, story)
	}
	g.opened()
}

// filter keeps the exhibits that have every word of the query.
func (g *Gallery) filter(query string) {
	for _, e := range g.exhibits {
		words := strings.ToLower(e.words)
		isLacking := func(word string) bool { return !strings.Contains(words, word) }
		widgets.SetVisible(e, !slices.ContainsFunc(strings.Fields(strings.ToLower(query)), isLacking))
	}
	heading := ""
	switch {
	case slices.ContainsFunc(g.rows.Objects, fyne.CanvasObject.Visible):
		heading = "The papers' tables, figures and claims"
	case !slices.ContainsFunc(g.cards.Objects, fyne.CanvasObject.Visible):
		heading = "Nothing has all of those words."
	}
	g.heading.Segments[0].(*widget.TextSegment).Text = heading
	g.scroll.Content.Refresh()
	g.scroll.Refresh()
	g.scroll.ScrollToTop()
}

// Tick makes the thumbnails one after another, and keeps them in the window's style.
func (g *Gallery) Tick(style chart.Style) {
	if g.exhibits == nil {
		g.fill()
	}
	if g.page.content.Visible() {
		g.page.tick(style)
	}
	style.TextSize *= 0.8
	if g.painting.Ready() {
		if g.painting.Err == nil {
			g.thumbnails[g.painted].Display(style, g.painting.Result)
		}
		g.painting, g.painted = nil, g.painted+1
	}
	if g.painting == nil && g.painted < len(g.thumbnails) {
		s := scenarios.All()[g.painted]
		g.painting = state.StartJob(func(ctx context.Context) (chart.Run, error) { return thumbnail(ctx, s) })
	}
	for _, view := range g.thumbnails {
		if subject, drawnIn := view.Subject(); subject != nil && drawnIn != style {
			view.Display(style, subject)
		}
	}
}

// Close stops the making of thumbnails, and the filling of a table.
func (g *Gallery) Close() {
	g.painting.Stop()
	g.page.pause()
}

// thumbnail returns a scenario's first preset as it looks after four seconds.
func thumbnail(ctx context.Context, s *scenarios.Scenario) (run chart.Run, _ error) {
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
