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
	menu      *menu
	tabs      *tabStrip
	sidebar   *sidebar.Sidebar
	banner    *banner.Banner
	transport *transport.Transport
	progress  *transport.Progress
	plots     *plots.Plots
	theory    *theory.Theory
	compare   *compare.Compare
	stability *stability.Map
	course    *course.Course
	gallery   *gallery.Gallery
	files     *files.Files

	reopen, tune *widget.Button
	mayReopen    bool          // until another experiment is chosen
	drawn        *engine.Frame // the one that the plots show
}

func newFrame(app fyne.App, plan launch.Plan, folder string) *frame {
	s, store := state.New(plan), state.OpenStore(folder)
	f := &frame{window: app.NewWindow(metadata.Name), session: s, store: store, autosave: state.NewAutosave(store, s)}
	f.dialogs = &widgets.Dialogs{Window: f.window}
	f.mayReopen = f.autosave.Earlier() != "" && plan.Path == "" && plan.Origin == nil
	s.Jobs.OnError = f.dialogs.Complain
	app.Settings().SetTheme(f.look())
	f.makeParts()
	f.layOut()
	f.showTab(exploreTab)
	if plan.Lesson != nil {
		f.course.Begin(plan.Lesson)
	}
	f.tick()
	return f
}

func (f *frame) makeParts() {
	s := f.session
	f.sidebar, f.banner = sidebar.New(s, f.LookUp), banner.New(s, f.LookUp, f.showCure)
	f.transport, f.progress = transport.New(s), transport.NewProgress(s)
	f.plots = plots.New(s, f.LookUp)
	f.theory = theory.New(s, f.plots)
	f.plots.SetLower(f.theory.Content)
	f.compare, f.stability, f.gallery = compare.New(s), stability.New(s), gallery.New(s, f.ShowRun)
	f.files = files.New(s, f.store, f.dialogs, f)
	f.course = course.New(s, course.Window{
		Screen: f, Sliders: f.sidebar, Tuner: f.compare, Map: f.stability, Glossary: help.Glossary(),
	})
	f.reopen = widget.NewButtonWithIcon("Reopen last time's", theme.HistoryIcon(), f.reopenEarlier)
	f.tune = widget.NewButton("Tune for me", f.Tune)
	f.tabs = newTabStrip(f.showTab, f.reopen, f.plots.WholeRun, f.plots.RecentOnly, f.tune)
	f.menu = newMenu(f)
}

func (f *frame) layOut() {
	head := container.NewVBox(f.tabs.content, f.banner.Content)
	pages := container.NewStack(
		f.plots.Content, f.compare.Content, f.stability.Content, f.gallery.Content, f.progress.Content)
	f.main = container.NewBorder(head, f.transport.Content, nil, f.course.Content, pages)
	padded := container.New(layout.NewCustomPaddedLayout(4, 6, 0, 8), f.main)
	f.course.Content.Hide()
	f.window.SetPadded(false)
	f.window.SetIcon(metadata.Icon)
	f.window.SetMainMenu(f.menu.main)
	f.window.SetOnDropped(f.onDropped)
	f.window.Canvas().SetOnTypedKey(f.typedKey)
	f.window.SetContent(container.NewStack(container.NewBorder(nil, nil, f.sidebar.Content, nil, padded),
		f.course.Overlay))
}

// close keeps the user's work, and stops whatever is at work in the background.
func (f *frame) close() {
	f.autosave.Close()
	f.store.Close()
	f.compare.Close()
	f.course.Close()
	f.gallery.Close()
	f.stability.Stop()
	f.plots.Close()
	f.session.Close()
}
