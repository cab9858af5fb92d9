package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/internal/banner"
	"admmlab/ui/internal/compare"
	"admmlab/ui/internal/course"
	"admmlab/ui/internal/editor"
	"admmlab/ui/internal/files"
	"admmlab/ui/internal/gallery"
	"admmlab/ui/internal/help"
	"admmlab/ui/internal/launch"
	"admmlab/ui/internal/plots"
	"admmlab/ui/internal/sidebar"
	"admmlab/ui/internal/stability"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/theory"
	"admmlab/ui/internal/transport"
	"admmlab/ui/internal/widgets"
)

// mainWindow lays out the parts. They send commands to the session, and tick
// brings them all in line with what came of those.
type mainWindow struct {
	window   fyne.Window
	dialogs  *widgets.Dialogs
	session  *state.Session
	store    *state.Store
	autosave *state.Autosave

	main      *fyne.Container // all but the sidebar
	page      *fyne.Container // the banner, and what is under it
	menu      *menu
	tabs      *tabStrip
	sidebar   *sidebar.Sidebar
	banner    *banner.Banner
	transport *transport.Transport
	progress  *transport.Progress
	plots     *plots.Plots
	theory    *theory.Theory
	formulas  *theory.Formulas // those beside the picture
	compare   *compare.Compare
	stability *stability.Map
	course    *course.Course
	gallery   *gallery.Gallery
	files     *files.Files
	editor    *editor.Editor

	reopen, tune       *widget.Button
	mayReopen          bool // until another experiment is chosen
	presenting, folded bool
	closed             bool            // the window, whose widgets must then be left alone
	ended              <-chan struct{} // is closed when the program is told to end
	drawn              *engine.Frame   // the one that the plots show
}

func newMainWindow(app fyne.App, plan launch.Plan, folder string) *mainWindow {
	s, store := state.New(plan), state.OpenStore(folder)
	w := &mainWindow{
		window: app.NewWindow(metadata.Name), session: s, store: store, autosave: state.NewAutosave(store, s.Document),
		ended: plan.Ended,
	}
	w.dialogs = &widgets.Dialogs{Window: w.window}
	w.mayReopen = len(w.autosave.Earlier()) > 0 && plan.Path == "" && plan.Origin == nil
	s.Jobs.OnError = w.dialogs.Complain
	app.Settings().SetTheme(w.look())
	w.makeParts()
	w.layOut()
	w.showTab(exploreTab)
	w.plots.ShowOnly(plan.Panels...)
	if plan.Lesson != nil {
		w.course.Begin(plan.Lesson)
	}
	w.tick()
	return w
}

func (w *mainWindow) makeParts() {
	s := w.session
	document, run, studies, note := s.Document, s.Run, s.Studies, s.Note
	w.sidebar, w.banner = sidebar.New(document, run, studies, note, w.LookUp), banner.New(run, studies, w)
	w.transport, w.progress = transport.New(run, note), transport.NewProgress(s)
	w.plots = plots.New(document, run, studies, note, w.LookUp)
	w.theory = theory.New(run, studies, note, w.plots)
	w.formulas = theory.NewFormulas(run, studies, note)
	w.plots.SetCards(w.theory.Content, w.formulas.Content, w.formulas.HeightFor)
	w.compare, w.stability = compare.New(document, run, studies), stability.New(document, run, studies, note)
	w.compare.OnOpened = w.ShowRun
	w.gallery = gallery.New(document, note, w.ShowRun)
	w.files = files.New(document, run, note, s.Jobs, w.store, w.dialogs, w)
	w.editor = editor.New(document, run, s.Jobs, w)
	w.files.Claim, w.files.Autosave = w.editor.Take, w.autosave
	w.course = course.New(s, course.Window{
		Screen: w, Tuner: w.compare, RestingSlider: w.sidebar.RestingSlider, Grid: w.stability.Grid,
		Store: w.store, Glossary: help.Glossary(),
	})
	w.reopen = widget.NewButtonWithIcon("Reopen last time's", theme.HistoryIcon(), w.reopenEarlier)
	w.tune = widget.NewButton("Tune for me", w.Tune)
	w.tabs = newTabStrip(w.showTab, w.reopen, w.plots.WholeRun, w.plots.RecentOnly, w.tune)
	w.menu = newMenu(w)
}

func (w *mainWindow) layOut() {
	foot := container.NewVBox(w.sidebar.Strip, w.transport.Content)
	pages := container.NewStack(
		w.plots.Content, w.compare.Content, w.stability.Content, w.gallery.Content, w.progress.Content)
	w.page = container.NewBorder(w.banner.Content, nil, nil, w.course.Content, pages)
	// The editor is beside the banner, which would otherwise push the text up and down as it is typed.
	w.main = container.NewBorder(w.tabs.content, foot, w.editor.Content, nil, w.page)
	padded := widgets.Padded(4, 6, 4, 8, w.main)
	w.course.Content.Hide()
	w.window.SetPadded(false)
	w.window.SetIcon(metadata.Icon)
	w.window.SetMainMenu(w.menu.main)
	w.window.SetOnClosed(func() { w.closed = true })
	w.window.SetCloseIntercept(w.files.Quit)
	w.window.SetOnDropped(w.onDropped)
	w.window.Canvas().SetOnTypedKey(w.typedKey)
	w.window.SetContent(container.NewStack(container.NewBorder(nil, nil, w.sidebar.Content, nil, padded),
		w.course.Overlay))
}

// close is for once the window has gone, in whatever way. It keeps the user's work, and stops whatever is at work
// in the background.
func (w *mainWindow) close() {
	w.autosave.Close()
	w.store.Close()
	w.compare.Close()
	w.course.Close()
	w.editor.Close()
	w.gallery.Close()
	w.stability.Stop()
	w.plots.Close()
	w.session.Close()
}
