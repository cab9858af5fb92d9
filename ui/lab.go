package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/chart"
	"admmlab/ui/internal/launch"
)

// lab is the main window. Its parts send commands to the session, and tick
// brings them all in line with what came of those.
type lab struct {
	app      fyne.App
	window   fyne.Window
	session  *session
	look     look
	saved    lookFile
	memory   *memory
	chores   []*chore
	modals   []*modal  // that are open, the topmost last
	importer *importer // these two are the latest of their kind, or nil
	saver    *saver

	main       *fyne.Container // all but the sidebar
	sidebar    *sidebar
	banner     *banner
	tabs       *tabStrip
	recent     *widget.Check
	whole      *widget.Button // undoes a zoom
	reopen     *widget.Button
	tuneButton *widget.Button
	plots      *plots
	theory     *theory
	compare    *compare
	stability  *stability
	lessons    *lessons
	gallery    *gallery
	spotlight  *spotlight
	progress   *progress
	transport  *transport
	menu       *menu

	mayReopen bool // until another experiment is chosen

	drawn   *engine.Frame // the frame that the plots show
	worded  *engine.Frame // the frame that the banner describes
	wordsAt time.Time
}

func newLab(app fyne.App, plan launch.Plan, folder string) *lab {
	s, saved := newSession(plan), lookFileIn(folder)
	l := &lab{app: app, session: s, look: saved.read(), saved: saved, memory: openMemory(folder), window: app.NewWindow(metadata.Name)}
	l.memory.worthKeeping = plan.Origin != nil
	app.Settings().SetTheme(l.look)
	l.sidebar = newSidebar(s, l.lookUp)
	l.banner = newBanner(l.acceptOffer, l.lookUp)
	refuse := l.sidebar.note.showRefusal
	l.theory = newTheory(s, func(on bool) { l.setLens(&l.plots.lens.ShowMerit, on) }, refuse)
	l.plots = newPlots(l.theory.content, l.moveStart, l.redraw, l.lookUp)
	l.compare, l.stability = newCompare(s), newStability(s, refuse)
	l.progress = newProgress(l.cancelWork)
	l.transport = newTransport(s, l.pin, l.unpin, l.sidebar.note.showHint)
	l.recent = newCheck(english.Sprintf("Last %d only", engine.RecentIterations), func(on bool) {
		l.plots.lens.unzoom()
		l.setLens(&l.plots.lens.RecentOnly, on)
	})
	l.whole = widget.NewButtonWithIcon("Whole run", theme.ZoomFitIcon(), l.plots.lens.unzoom)
	l.reopen = widget.NewButtonWithIcon("Reopen last time's", theme.HistoryIcon(), l.reopenEarlier)
	l.mayReopen = l.memory.hasEarlier() && plan.Path == "" && plan.Origin == nil
	l.tuneButton = widget.NewButton("Tune for me", l.tune)
	l.tabs = newTabStrip(l.showTab, l.reopen, l.whole, l.recent, l.tuneButton)
	l.lessons, l.gallery, l.spotlight = newLessons(l), newGallery(l), newSpotlight()
	l.menu = newMenu(l)

	l.main = container.NewBorder(container.NewVBox(l.tabs.content, l.banner.content), l.transport.content, nil, l.lessons.content,
		container.NewStack(l.plots.content, l.compare.content, l.stability.content, l.gallery.content, l.progress.content))
	l.window.SetPadded(false)
	l.window.SetIcon(metadata.Icon)
	l.window.SetMainMenu(l.menu.main)
	l.window.SetOnDropped(l.onDropped)
	l.window.Canvas().SetOnTypedKey(l.typedKey)
	l.showTab(exploreTab)
	l.window.SetContent(container.NewStack(container.NewBorder(nil, nil, l.sidebar.content, nil,
		container.New(layout.NewCustomPaddedLayout(4, 6, 0, 8), l.main)), l.spotlight.content))
	if plan.Lesson != nil {
		l.lessons.begin(plan.Lesson)
	}
	l.sidebar.showExperiment()
	l.tick()
	return l
}

// wordsInterval paces the figures in the banner, which cannot be read at the plots' rate.
const wordsInterval = 120 * time.Millisecond

// tick is called once a frame. It draws nothing unless something has changed.
func (l *lab) tick() {
	if over, err := l.session.finishLoad(); over {
		l.sidebar.showExperiment()
		l.sidebar.note.showRefusal(err)
		l.mayReopen = false // it stays in the File menu
		l.recent.SetChecked(false)
		l.plots.lens.unzoom()
	}
	l.pollChores()
	l.progress.show(l.session.loading, l.chores)

	l.plots.film.advance()
	if l.plots.lens.Update != l.session.update {
		l.plots.lens.Update = l.session.update
		l.redraw()
	}
	frame := l.session.frame()
	assessed, cured := l.session.assessor.follow(l.session.instance, frame), l.session.doctor.follow(l.session, frame)
	if assessed || cured {
		l.redraw()
	}
	for _, p := range l.session.pins {
		if p.keepUp(frame.Iteration) {
			l.drawn = nil
		}
	}
	l.plots.lens.follow(l.session.courseOf(frame), frame)
	l.memory.follow(l.session, moment{l.session.courseOf(frame), frame.Iteration, len(l.session.pins)})
	if mismatch := l.session.checkReplay(); mismatch != "" {
		l.sidebar.note.showNews(capitalised(mismatch) + ".")
	}
	l.showPage(frame)
	if l.needsWords(frame) {
		l.showWords(frame)
	}
	l.sidebar.showSettings()
	l.sidebar.revealSection()
	l.spotlight.shine(l.lessons.tick(frame))
	l.transport.showState(frame)
	l.menu.showState()
}

// onShow returns the live run as the plots take it.
func (l *lab) onShow(frame *engine.Frame) chart.Run {
	s := l.session
	return chart.Run{
		Snapshot: frame.Snapshot, Ghost: frame.Ghost, Later: frame.Later, Pins: s.labelledPins(frame.Snapshot),
		Method: s.experiment.Solver.Info, View: s.instance.View, Assessment: s.assessor.Assessment,
	}
}

func (l *lab) showPage(frame *engine.Frame) {
	moved, style := frame != l.drawn, l.look.chartStyle()
	l.drawn = frame
	switch l.tabs.selected {
	case compareTab:
		l.compare.tick(style)
	case mapTab:
		l.stability.tick(style, l.onShow(frame), moved)
	case galleryTab:
		l.gallery.tick(style)
	case theoryTab:
		l.theory.show(l.session, frame, l.sidebar.note.pointedAt)
		fallthrough
	default:
		if moved {
			l.plots.show(style, l.onShow(frame))
		}
	}
	l.tabs.offer(l.recent, l.plots.content.Visible() && !l.plots.lens.zoomed())
	l.tabs.offer(l.whole, l.plots.content.Visible() && l.plots.lens.zoomed())
	l.tabs.offer(l.reopen, l.mayReopen)
}

func (l *lab) needsWords(frame *engine.Frame) bool {
	old := l.worded
	if old == nil || old == frame {
		return old == nil
	}
	settled := !frame.Playing || frame.Finished
	news := frame.Verdict.Status != old.Verdict.Status || !frame.Settings.Equal(old.Settings)
	return settled || news || time.Since(l.wordsAt) >= wordsInterval
}

func (l *lab) showWords(frame *engine.Frame) {
	l.worded, l.wordsAt = frame, time.Now()
	e := l.session.experiment
	assessment := l.session.assessor.Assessment
	assessment.Cure = l.session.doctor.cure
	report := l.session.instance.Report(e.Solver, frame.Snapshot, assessment)
	if assessment.Cure == nil && l.session.doctor.job != nil {
		report.Advice = "Trying cures…"
	}
	title := metadata.Name + ": " + e.Scenario.Title + ", " + report.Headline
	if !frame.Playing && !frame.Finished {
		title += " (paused)"
		report = report.Halted("Paused")
	}
	l.banner.show(report)
	l.transport.showIteration(frame)
	if title != l.window.Title() {
		l.window.SetTitle(title)
	}
}

// redraw makes the next tick draw everything, though the run has not moved.
func (l *lab) redraw() { l.drawn, l.worded = nil, nil }

// isBusy reports whether there is something new to draw, or soon will be.
func (l *lab) isBusy() bool {
	frame, current := l.session.live.Frame()
	return !current || frame != l.drawn || frame.Playing && !frame.Finished || frame.Redrawing ||
		l.session.loading != nil || l.compare.race != nil || l.plots.film.isPlaying()
}
