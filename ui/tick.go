package ui

import (
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// tick is called once a frame. It draws nothing unless something has changed.
func (f *frame) tick() {
	news := f.session.Poll()
	if f.obeySignal(); f.closed {
		return
	}
	if err := f.autosave.Poll(); err != nil {
		f.dialogs.Ask("Your work is not being kept", widgets.Capitalised(widgets.WithoutFlags(err)))
	}
	if err := f.store.Poll(); err != nil {
		f.session.Note.Refuse(err)
	}
	if news.Loaded {
		f.mayReopen = false // it stays in the File menu
	}
	if news.Strayed != nil {
		f.files.ShowStray(news.Strayed)
	}
	f.editor.Tick(news)
	f.placeEditor()
	f.progress.Tick()
	f.plots.Tick(news)
	f.session.Studies.WantExplanation(f.banner.Explains() || f.plots.ShowsEigenvalues())
	f.showPage(news)
	if verdict := f.banner.Tick(news); verdict != "" {
		f.transport.ShowIteration()
		f.setTitle(metadata.Name + ": " + f.session.Run.Experiment().Scenario.Title + ", " + verdict)
	}
	if banner := f.banner.Content; banner.MinSize().Height != banner.Size().Height {
		widgets.Relayout(f.page) // Fyne can miss that the words have wrapped differently
	}
	f.sidebar.Tick(news)
	f.course.Tick()
	f.fitSidebar()
	f.transport.Tick()
	f.menu.tick()
}

func (f *frame) showPage(news state.News) {
	style, moved := f.look().ChartStyle(), news.Redraw || f.session.Run.Frame() != f.drawn
	f.drawn = f.session.Run.Frame()
	switch f.tabs.selected {
	case compareTab:
		f.compare.Tick(style)
	case mapTab:
		f.stability.Tick(style, moved)
	case galleryTab:
		f.gallery.Tick(style)
	case theoryTab:
		f.theory.Tick(style)
	}
	if f.plots.ShowsFormulas() && f.formulas.Tick(style) {
		widgets.Relayout(f.plots.Content)
	}
	onShow := f.plots.Content.Visible()
	if onShow && moved {
		f.plots.Draw(style)
	} else if onShow && news.Explained {
		f.plots.DrawEigenvalues(style)
	}
	f.tabs.offer(f.plots.RecentOnly, onShow && !f.plots.IsZoomed())
	f.tabs.offer(f.plots.WholeRun, onShow && f.plots.IsZoomed())
	f.tabs.offer(f.reopen, f.mayReopen)
}

func (f *frame) setTitle(title string) {
	if title != f.window.Title() {
		f.window.SetTitle(title)
	}
}

// isBusy reports whether there is something new to draw, or soon will be.
func (f *frame) isBusy() bool {
	return f.session.IsBusy() || f.editor.IsBusy() || f.compare.IsRacing() || f.plots.IsPlayingClip()
}

// obeySignal closes the window at once. Nobody may be there to answer a question, so the autosave must do.
func (f *frame) obeySignal() {
	select {
	case <-f.ended:
		f.ended = nil
		f.window.Close()
	default:
	}
}
