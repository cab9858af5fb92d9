package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"admmlab/ui/internal/sidebar"
	"admmlab/ui/internal/widgets"
)

// leastForPlots is the width below which the sidebar folds, whether or not the user is presenting.
const leastForPlots = 600

// mostForEditor is the share of the window that the editor may take.
const mostForEditor = 0.32

func (w *mainWindow) present(on bool) {
	w.presenting = on
	fyne.CurrentApp().Settings().SetTheme(w.look())
	w.session.Run.Redraw()
}

// fitSidebar folds the sidebar for a presentation, or when it would leave the plots too little beside a lesson.
func (w *mainWindow) fitSidebar() {
	width := w.window.Canvas().Size().Width
	editorMoved := w.editor.LimitWidth(width * mostForEditor)
	needed := theme.Size(widgets.SizeSidebar) + theme.Size(widgets.SizeLesson) + leastForPlots
	if w.editor.Content.Visible() {
		needed += w.editor.Content.MinSize().Width
	}
	isCramped := w.course.Content.Visible() && width < needed
	was := w.sidebar.Strip.MinSize()
	if w.presenting || isCramped {
		keys, switches := w.course.Controls()
		w.sidebar.Fold(sidebar.InUse{Only: w.course.Content.Visible(), Keys: keys, Solvers: switches})
	} else {
		w.sidebar.Unfold()
	}
	if editorMoved || was != w.sidebar.Strip.MinSize() || w.folded != w.sidebar.IsFolded() {
		w.folded = w.sidebar.IsFolded()
		w.window.Content().Refresh()
	}
}
