package ui

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"admmlab/ui/internal/plots"
)

// This file has the keys that are not a menu's shortcuts.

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
