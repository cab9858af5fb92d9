package ui

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"

	"admmlab/engine"
	"admmlab/scenarios"
)

// This file holds what the window's buttons, keys and menu items do.

func (l *lab) showTab(t tab) {
	l.tabs.show(t)
	setVisible(l.plots.content, t != compareTab && t != mapTab && t != galleryTab)
	setVisible(l.gallery.content, t == galleryTab)
	setVisible(l.compare.content, t == compareTab)
	if setVisible(l.stability.content, t == mapTab); t != mapTab {
		l.stability.stop()
	}
	if t == lessonsTab && l.lessons.open == nil {
		l.lessons.showList()
	}
	setVisible(l.lessons.content, t == lessonsTab || l.lessons.open != nil && t != galleryTab)
	l.plots.showLower(t == theoryTab)
	relayout(l.main)
	l.redraw()
}

func (l *lab) setLens(option *bool, on bool) {
	*option = on
	l.theory.merit.SetChecked(l.plots.lens.ShowMerit)
	l.redraw()
}

func (l *lab) remember(path string) {
	l.memory.addRecent(path)
	l.menu.showRecent(l)
}

func (l *lab) reopenEarlier() { l.openExperiment(l.memory.path(earlierFile), false) }

func (l *lab) showNotes() {
	notes := names(l.session.instance.Warnings, func(note string) string { return "• " + note })
	l.ask("Notes on your data", cmp.Or(strings.Join(notes, "\n"), "Nothing was left out, changed or assumed."))
}

func (l *lab) pin() {
	l.sidebar.note.showRefusal(l.session.pin())
	l.redraw()
}

func (l *lab) unpin() {
	l.session.unpin()
	l.sidebar.note.showRefusal(nil)
	l.redraw()
}

func (l *lab) tune() {
	l.showTab(compareTab)
	l.compare.tuner.start()
	l.compare.begin([]scenarios.Experiment{l.session.now()}, "Searching the sliders for the quickest run that ends as well as any. The problem itself stays as it is.")
}

// close stops whatever is at work in the background.
func (l *lab) close() {
	l.memory.close(l.session)
	l.compare.stop()
	l.lessons.stop()
	l.gallery.painting.stop()
	l.stability.stop()
	l.plots.lens.replay.stop()
	l.session.unpin()
	l.session.close()
}

// acceptOffer makes the change that the banner offers, if it offers one.
func (l *lab) acceptOffer() {
	offer := l.banner.offer
	if offer == nil || l.session.setAll(offer.Settings) != nil {
		return
	}
	l.session.setPlaying(true)
	// At the end of a long run the cure would be a sliver at the edge of the plots.
	if !l.session.restartOnChange && l.drawn != nil && l.drawn.Iteration > 2*engine.RecentIterations {
		l.recent.SetChecked(true)
	}
}

func (l *lab) moveStart(keys [2]string, to engine.Point) {
	e, err := l.session.wanted().WithProblem(keys[0], to.X)
	if err == nil {
		e, err = e.WithProblem(keys[1], to.Y)
	}
	if err == nil && e.Scenario == l.session.experiment.Scenario {
		l.session.loadEdited(e)
	}
}

func (l *lab) cancelLoad() {
	l.session.cancelLoad()
	l.sidebar.showExperiment()
}

func (l *lab) setLook(look look) {
	l.look = look
	l.sidebar.note.showRefusal(l.saved.write(look))
	l.app.Settings().SetTheme(look)
	l.redraw()
}

// typedKey handles the keys that need no modifier, when no widget wants them.
func (l *lab) typedKey(event *fyne.KeyEvent) {
	if n := len(l.modals); n > 0 {
		if event.Name == fyne.KeyEscape {
			l.modals[n-1].Hide()
		}
		return
	}
	switch event.Name {
	case fyne.KeySpace:
		l.session.togglePlay()
	case fyne.KeyRight:
		l.session.step()
	case fyne.KeyLeft:
		l.session.stepBack()
	case fyne.KeyEscape:
		l.plots.lens.unzoom()
		l.plots.enlarge(allPanels)
		l.sidebar.clearRefusal()
		l.cancelWork()
	}
}
