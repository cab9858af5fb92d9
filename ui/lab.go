package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// lab is the main window. Its parts send commands to the session, and tick
// brings them all in line with what came of those.
type lab struct {
	app     fyne.App
	window  fyne.Window
	session *session
	look    look
	saved   lookFile

	sidebar   *sidebar
	banner    *banner
	plots     *plots
	progress  *progress
	transport *transport
	menu      *menu

	drawn   *engine.Frame // the frame that the plots show
	worded  *engine.Frame // the frame that the banner describes
	wordsAt time.Time
}

func newLab(app fyne.App, s *session, saved lookFile) *lab {
	l := &lab{app: app, session: s, look: saved.read(), saved: saved, window: app.NewWindow(metadata.Name)}
	app.Settings().SetTheme(l.look)
	l.sidebar = newSidebar(s)
	l.banner = newBanner(l.acceptOffer)
	l.plots = newPlots(l.moveStart, l.redraw)
	l.progress = newProgress(l.cancelLoad)
	l.transport = newTransport(s, l.redraw)
	l.menu = newMenu(l)

	main := container.NewBorder(l.banner.content, l.transport.content, nil, nil,
		container.NewStack(l.plots.content, l.progress.content))
	l.window.SetPadded(false)
	l.window.SetIcon(metadata.Icon)
	l.window.SetMainMenu(l.menu.main)
	l.window.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { l.openFile(files[0].Path()) })
	l.window.Canvas().SetOnTypedKey(l.typedKey)
	l.window.SetContent(container.NewBorder(nil, nil, l.sidebar.content, nil,
		container.New(layout.NewCustomPaddedLayout(8, 6, 0, 8), main)))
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
		l.transport.recent.SetChecked(false)
	}
	l.progress.show(l.session.loading)

	l.plots.film.advance()
	frame := l.session.frame()
	if l.session.assessor.follow(l.session.instance, frame) {
		l.redraw()
	}
	if frame != l.drawn {
		l.drawn = frame
		l.plots.show(l.look.chartStyle(), chart.Run{
			Snapshot: frame.Snapshot, Ghost: frame.Ghost, RecentOnly: l.transport.recent.Checked,
			Method: l.session.experiment.Solver.Info, View: l.session.instance.View, Assessment: l.session.assessor.Assessment,
		})
	}
	if l.needsWords(frame) {
		l.showWords(frame)
	}
	l.sidebar.showSettings()
	l.sidebar.revealSection()
	l.transport.showState(frame)
	l.menu.showState()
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
	report := l.session.instance.Report(e.Solver, frame.Snapshot, l.session.assessor.Assessment)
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

// acceptOffer makes the change that the banner offers, if it offers one.
func (l *lab) acceptOffer() {
	offer := l.banner.offer
	if offer == nil || l.session.set(offer.Key, offer.Value, false) != nil {
		return
	}
	l.session.setPlaying(true)
	// At the end of a long run the cure would be a sliver at the edge of the plots.
	if !l.session.restartOnChange && l.drawn != nil && l.drawn.Iteration > 2*engine.RecentIterations {
		l.transport.recent.SetChecked(true)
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
	switch event.Name {
	case fyne.KeySpace:
		l.session.togglePlay()
	case fyne.KeyRight:
		l.session.step()
	case fyne.KeyEscape:
		l.plots.enlarge(allPanels)
		l.sidebar.clearRefusal()
		if l.session.loading != nil {
			l.cancelLoad()
		}
	}
}
