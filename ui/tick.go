package ui

import (
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// tick is called once a frame. It draws nothing unless something has changed.
func (w *mainWindow) tick() {
	news := w.session.Poll()
	if w.obeySignal(); w.closed {
		return
	}
	if err := w.autosave.Poll(); err != nil {
		w.dialogs.Ask("Your work is not being kept", widgets.Capitalised(widgets.WithoutFlags(err)))
	}
	if err := w.store.Poll(); err != nil {
		w.session.Note.Refuse(err)
	}
	if news.Loaded {
		w.mayReopen = false // it stays in the File menu
	}
	if news.Study != nil {
		w.showStudy(news.Study)
	}
	if news.Strayed != nil {
		w.files.ShowStray(news.Strayed)
	}
	w.editor.Tick(news)
	w.placeEditor()
	w.progress.Tick()
	w.plots.Tick(news)
	w.session.Studies.WantExplanation(w.banner.Explains() || w.plots.Shows(chart.Eigenvalues))
	w.session.Studies.WantReference(w.plots.Shows(chart.Suboptimality))
	w.showPage(news)
	if verdict := w.banner.Tick(news); verdict != "" {
		w.transport.ShowIteration()
		w.setTitle(metadata.Name + ": " + w.session.Run.Experiment().Scenario.Title + ", " + verdict)
	}
	if banner := w.banner.Content; banner.MinSize().Height != banner.Size().Height {
		widgets.Relayout(w.page) // Fyne can miss that the words have wrapped differently
	}
	w.sidebar.Tick(news)
	w.course.Tick()
	w.fitSidebar()
	w.transport.Tick()
	w.menu.tick()
}

func (w *mainWindow) showPage(news state.News) {
	style, moved := w.look().ChartStyle(), news.Redraw || w.session.Run.Frame() != w.drawn
	w.drawn = w.session.Run.Frame()
	switch w.tabs.selected {
	case compareTab:
		w.compare.Tick(style)
	case mapTab:
		w.stability.Tick(style, moved)
	case galleryTab:
		w.gallery.Tick(style)
	case theoryTab:
		w.theory.Tick(style)
	}
	if w.plots.ShowsFormulas() && w.formulas.Tick(style) {
		widgets.Relayout(w.plots.Content)
	}
	onShow := w.plots.Content.Visible()
	if onShow && moved {
		w.plots.Draw(style)
	} else if onShow && news.Explained {
		w.plots.DrawEigenvalues(style)
	}
	w.tabs.offer(w.plots.RecentOnly, onShow && !w.plots.IsZoomed())
	w.tabs.offer(w.plots.WholeRun, onShow && w.plots.IsZoomed())
	w.tabs.offer(w.reopen, w.mayReopen)
}

func (w *mainWindow) setTitle(title string) {
	if title != w.window.Title() {
		w.window.SetTitle(title)
	}
}

// isBusy reports whether there is something new to draw, or soon will be.
func (w *mainWindow) isBusy() bool {
	return w.session.IsBusy() || w.editor.IsBusy() || w.compare.IsRacing() || w.plots.IsPlayingClip()
}

// obeySignal closes the window at once. Nobody may be there to answer a question, so the autosave must do.
func (w *mainWindow) obeySignal() {
	select {
	case <-w.ended:
		w.ended = nil
		w.window.Close()
	default:
	}
}
