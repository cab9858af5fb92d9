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

// This file holds what the keys, the menus and the parts ask of the main window: whatever concerns several parts.

func (w *mainWindow) showTab(t tab) {
	w.tabs.show(t)
	widgets.SetVisible(w.plots.Content, t != compareTab && t != mapTab && t != galleryTab)
	widgets.SetVisible(w.gallery.Content, t == galleryTab)
	widgets.SetVisible(w.compare.Content, t == compareTab)
	widgets.SetVisible(w.stability.Content, t == mapTab)
	if t != mapTab {
		w.stability.Stop()
	}
	if t == lessonsTab && !w.course.IsOpen() {
		w.course.ShowList()
	}
	w.plots.ShowLower(t == theoryTab)
	w.PlacePanel()
	w.session.Run.Redraw()
}

func (w *mainWindow) plotAgainstRho() {
	w.showTab(mapTab)
	w.stability.Choose(engine.Rho, "", 0)
}

// ShowCure keeps a cure from being a sliver at the edge of the plots, at the end of a long run.
func (w *mainWindow) ShowCure() {
	if !w.session.Run.RestartOnChange && w.session.Run.Frame().Iteration > 2*engine.RecentIterations {
		w.plots.RecentOnly.SetChecked(true)
	}
}

func (w *mainWindow) ShowEigenvalues(visible bool) {
	w.plots.ShowEigenvalues(visible)
	if visible && !w.plots.Content.Visible() {
		w.showTab(exploreTab)
	}
}

// showFormulas puts the formulas beside the scenario's picture, which takes the rest of the page.
func (w *mainWindow) showFormulas(visible bool) {
	if !w.plots.Content.Visible() || w.tabs.selected == theoryTab {
		w.showTab(exploreTab)
	}
	if visible {
		w.plots.ShowOnly(chart.Picture)
	} else {
		w.plots.Enlarge(plots.All)
	}
	w.plots.ShowFormulas(visible)
}

// placeEditor shows the editor beside the plots, unless the list of lessons has the room.
func (w *mainWindow) placeEditor() {
	wanted := w.editor.IsOpen() && w.plots.Content.Visible() && (!w.course.Content.Visible() || w.course.IsOpen())
	if wanted != w.editor.Content.Visible() {
		widgets.SetVisible(w.editor.Content, wanted)
		widgets.Relayout(w.main)
		w.session.Run.Redraw()
	}
}

func (w *mainWindow) look() widgets.Look {
	p := w.store.Preferences()
	return widgets.Look{Dark: p.Dark, Large: p.LargeText || w.presenting}
}

func (w *mainWindow) setLook(dark, large bool) {
	w.store.SetPreferences(state.Preferences{Dark: dark, LargeText: large})
	fyne.CurrentApp().Settings().SetTheme(w.look())
	w.session.Run.Redraw()
}

type undoer interface {
	Undo()
	Redo()
}

// undoTarget prefers a text box that has the keyboard, since Fyne gives a menu's shortcut to the menu alone.
// It returns nil if a dialog hides what would be undone.
func (w *mainWindow) undoTarget() undoer {
	focused := w.window.Canvas().Focused()
	editor, isEditor := focused.(interface{ HasOwnUndo() bool })
	if box, typing := focused.(undoer); typing && (!isEditor || editor.HasOwnUndo()) {
		return box
	}
	if w.dialogs.Top() != nil {
		return nil
	}
	return w.session.Document
}

func (w *mainWindow) undo() { w.retrace(undoer.Undo) }
func (w *mainWindow) redo() { w.retrace(undoer.Redo) }

func (w *mainWindow) retrace(step func(undoer)) {
	if target := w.undoTarget(); target != nil {
		step(target)
	}
}

func (w *mainWindow) reopenEarlier() { w.files.Recover(w.autosave.Earlier()[0].Path) }

func (w *mainWindow) onDropped(_ fyne.Position, dropped []fyne.URI) {
	w.files.Open(widgets.Names(dropped, fyne.URI.Path)...)
}

// takeKeysFirst lets some keys work whatever has the keyboard. Fyne would give them to that widget alone, and
// the lists in its file chooser swallow Escape.
func (w *mainWindow) takeKeysFirst(native *glfw.Window) {
	var usual glfw.KeyCallback
	usual = native.SetKeyCallback(func(_ *glfw.Window, key glfw.Key, code int, act glfw.Action, mods glfw.ModifierKey) {
		// Most keyboards on the European continent type a slash as Shift+7.
		isSlash := key == glfw.Key7 && mods&glfw.ModShift != 0 && mods&(glfw.ModControl|glfw.ModSuper) != 0
		switch {
		case act == glfw.Press && key == glfw.KeyEscape && w.dialogs.CloseTop():
		case act == glfw.Press && (key == glfw.KeyF1 || isSlash) && w.dialogs.Top() == nil:
			w.LookUp("")
		default:
			usual(native, key, code, act, mods)
		}
	})
}

// typedKey handles the keys that need no modifier, when no widget wants them.
func (w *mainWindow) typedKey(event *fyne.KeyEvent) {
	if w.dialogs.Top() != nil {
		if event.Name == fyne.KeyEscape {
			w.dialogs.CloseTop()
		}
		return
	}
	if w.course.Content.Visible() && w.course.TypedKey(event.Name) {
		return
	}
	switch event.Name {
	case fyne.KeyF5:
		w.present(!w.presenting)
	case fyne.KeySpace:
		w.session.Run.TogglePlay()
	case fyne.KeyRight:
		w.session.Run.Step()
	case fyne.KeyLeft:
		w.session.Run.StepBack()
	case fyne.KeyEscape:
		w.plots.Unzoom()
		w.plots.Enlarge(plots.All)
		w.plots.ShowFormulas(false)
		w.sidebar.ClearRefusal()
		w.session.CancelWaiting()
	}
}
