package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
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

// frame is the main window. Its parts send commands to the session, and tick
// brings them all in line with what came of those.
type frame struct {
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

func newFrame(app fyne.App, plan launch.Plan, folder string) *frame {
	s, store := state.New(plan), state.OpenStore(folder)
	f := &frame{
		window: app.NewWindow(metadata.Name), session: s, store: store, autosave: state.NewAutosave(store, s.Document),
		ended: plan.Ended,
	}
	f.dialogs = &widgets.Dialogs{Window: f.window}
	f.mayReopen = len(f.autosave.Earlier()) > 0 && plan.Path == "" && plan.Origin == nil
	s.Jobs.OnError = f.dialogs.Complain
	app.Settings().SetTheme(f.look())
	f.makeParts()
	f.layOut()
	f.showTab(exploreTab)
	f.plots.ShowOnly(plan.Panels...)
	if plan.Lesson != nil {
		f.course.Begin(plan.Lesson)
	}
	f.tick()
	return f
}

func (f *frame) makeParts() {
	s := f.session
	document, run, studies, note := s.Document, s.Run, s.Studies, s.Note
	f.sidebar, f.banner = sidebar.New(document, run, studies, note, f.LookUp), banner.New(run, studies, f)
	f.transport, f.progress = transport.New(run, note), transport.NewProgress(s)
	f.plots = plots.New(document, run, studies, note, f.LookUp)
	f.theory = theory.New(run, studies, note, f.plots)
	f.plots.SetLower(f.theory.Content)
	f.formulas = theory.NewFormulas(run, studies, note)
	f.plots.SetFormulas(f.formulas.Content, f.formulas.HeightFor)
	f.compare, f.stability = compare.New(document, run, studies), stability.New(run, studies, note)
	f.gallery = gallery.New(document, note, f.ShowRun)
	f.files = files.New(document, run, note, s.Jobs, f.store, f.dialogs, f)
	f.editor = editor.New(document, run, s.Jobs, f)
	f.files.Claim, f.files.Autosave = f.editor.Take, f.autosave
	f.course = course.New(s, course.Window{
		Screen: f, Sliders: f.sidebar, Tuner: f.compare, Map: f.stability, Progress: f.store,
		Glossary: help.Glossary(),
	})
	f.reopen = widget.NewButtonWithIcon("Reopen last time's", theme.HistoryIcon(), f.reopenEarlier)
	f.tune = widget.NewButton("Tune for me", f.Tune)
	f.tabs = newTabStrip(f.showTab, f.reopen, f.plots.WholeRun, f.plots.RecentOnly, f.tune)
	f.menu = newMenu(f)
}

func (f *frame) layOut() {
	foot := container.NewVBox(f.sidebar.Strip, f.transport.Content)
	pages := container.NewStack(
		f.plots.Content, f.compare.Content, f.stability.Content, f.gallery.Content, f.progress.Content)
	f.page = container.NewBorder(f.banner.Content, nil, nil, f.course.Content, pages)
	// The editor is beside the banner, which would otherwise push the text up and down as it is typed.
	f.main = container.NewBorder(f.tabs.content, foot, f.editor.Content, nil, f.page)
	padded := container.New(layout.NewCustomPaddedLayout(4, 6, 4, 8), f.main)
	f.course.Content.Hide()
	f.window.SetPadded(false)
	f.window.SetIcon(metadata.Icon)
	f.window.SetMainMenu(f.menu.main)
	f.window.SetOnClosed(func() { f.closed = true })
	f.window.SetCloseIntercept(f.files.Quit)
	f.window.SetOnDropped(f.onDropped)
	f.window.Canvas().SetOnTypedKey(f.typedKey)
	f.window.SetContent(container.NewStack(container.NewBorder(nil, nil, f.sidebar.Content, nil, padded),
		f.course.Overlay))
}

// close is for once the window has gone, in whatever way. It keeps the user's work, and stops whatever is at work
// in the background.
func (f *frame) close() {
	f.autosave.Close()
	f.store.Close()
	f.compare.Close()
	f.course.Close()
	f.editor.Close()
	f.gallery.Close()
	f.stability.Stop()
	f.plots.Close()
	f.session.Close()
}
