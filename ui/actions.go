package ui

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"admmlab/engine"
	"admmlab/ui/chart"
	"admmlab/ui/internal/plots"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// This file holds what the keys, the menus and the parts ask of the frame: whatever concerns several parts.

func (f *frame) showTab(t tab) {
	f.tabs.show(t)
	widgets.SetVisible(f.plots.Content, t != compareTab && t != mapTab && t != galleryTab)
	widgets.SetVisible(f.gallery.Content, t == galleryTab)
	widgets.SetVisible(f.compare.Content, t == compareTab)
	widgets.SetVisible(f.stability.Content, t == mapTab)
	if t != mapTab {
		f.stability.Stop()
	}
	if t == lessonsTab && !f.course.IsOpen() {
		f.course.ShowList()
	}
	f.plots.ShowLower(t == theoryTab)
	f.PlacePanel()
	f.session.Run.Redraw()
}

// ShowCure keeps a cure from being a sliver at the edge of the plots, at the end of a long run.
func (f *frame) ShowCure() {
	if !f.session.Run.RestartOnChange && f.session.Run.Frame().Iteration > 2*engine.RecentIterations {
		f.plots.RecentOnly.SetChecked(true)
	}
}

func (f *frame) ShowEigenvalues(visible bool) {
	f.plots.ShowEigenvalues(visible)
	if visible && !f.plots.Content.Visible() {
		f.showTab(exploreTab)
	}
}

// showFormulas puts them beside the scenario's picture, which takes the rest of the page.
func (f *frame) showFormulas(visible bool) {
	if !f.plots.Content.Visible() || f.tabs.selected == theoryTab {
		f.showTab(exploreTab)
	}
	if visible {
		f.plots.ShowOnly(chart.Picture)
	} else {
		f.plots.Enlarge(plots.All)
	}
	f.plots.ShowFormulas(visible)
}

// placeEditor shows the editor beside the plots, unless the list of lessons has the room.
func (f *frame) placeEditor() {
	wanted := f.editor.IsOpen() && f.plots.Content.Visible() && (!f.course.Content.Visible() || f.course.IsOpen())
	if wanted != f.editor.Content.Visible() {
		widgets.SetVisible(f.editor.Content, wanted)
		widgets.Relayout(f.main)
		f.session.Run.Redraw()
	}
}

func (f *frame) look() widgets.Look {
	p := f.store.Preferences()
	return widgets.Look{Dark: p.Dark, Large: p.LargeText || f.presenting}
}

func (f *frame) setLook(dark, large bool) {
	f.store.SetPreferences(state.Preferences{Dark: dark, LargeText: large})
	fyne.CurrentApp().Settings().SetTheme(f.look())
	f.session.Run.Redraw()
}

type undoer interface {
	Undo()
	Redo()
}

// undoTarget prefers a text box that has the keyboard, since Fyne gives a menu's shortcut to the menu alone.
// It returns nil if a dialog hides what would be undone.
func (f *frame) undoTarget() undoer {
	focused := f.window.Canvas().Focused()
	editor, isEditor := focused.(interface{ HasOwnUndo() bool })
	if box, typing := focused.(undoer); typing && (!isEditor || editor.HasOwnUndo()) {
		return box
	}
	if f.dialogs.Top() != nil {
		return nil
	}
	return f.session.Document
}

func (f *frame) undo() { f.retrace(undoer.Undo) }
func (f *frame) redo() { f.retrace(undoer.Redo) }

func (f *frame) retrace(step func(undoer)) {
	if target := f.undoTarget(); target != nil {
		step(target)
	}
}

func (f *frame) reopenEarlier() { f.files.Recover(f.autosave.Earlier()[0].Path) }

func (f *frame) onDropped(_ fyne.Position, dropped []fyne.URI) {
	f.files.Open(widgets.Names(dropped, fyne.URI.Path)...)
}

// takeKeysFirst lets some keys work whatever has the keyboard. Fyne would give them to that widget alone, and
// the lists in its file chooser swallow Escape.
func (f *frame) takeKeysFirst(native *glfw.Window) {
	var fynes glfw.KeyCallback
	fynes = native.SetKeyCallback(func(w *glfw.Window, key glfw.Key, code int, act glfw.Action, mods glfw.ModifierKey) {
		// Most keyboards on the European continent type a slash as Shift+7.
		isSlash := key == glfw.Key7 && mods&glfw.ModShift != 0 && mods&(glfw.ModControl|glfw.ModSuper) != 0
		switch {
		case act == glfw.Press && key == glfw.KeyEscape && f.dialogs.CloseTop():
		case act == glfw.Press && (key == glfw.KeyF1 || isSlash) && f.dialogs.Top() == nil:
			f.LookUp("")
		default:
			fynes(w, key, code, act, mods)
		}
	})
}

// typedKey handles the keys that need no modifier, when no widget wants them.
func (f *frame) typedKey(event *fyne.KeyEvent) {
	if f.dialogs.Top() != nil {
		if event.Name == fyne.KeyEscape {
			f.dialogs.CloseTop()
		}
		return
	}
	if f.course.Content.Visible() && f.course.TypedKey(event.Name) {
		return
	}
	switch event.Name {
	case fyne.KeyF5:
		f.present(!f.presenting)
	case fyne.KeySpace:
		f.session.Run.TogglePlay()
	case fyne.KeyRight:
		f.session.Run.Step()
	case fyne.KeyLeft:
		f.session.Run.StepBack()
	case fyne.KeyEscape:
		f.plots.Unzoom()
		f.plots.Enlarge(plots.All)
		f.plots.ShowFormulas(false)
		f.sidebar.ClearRefusal()
		f.session.CancelWaiting()
	}
}
