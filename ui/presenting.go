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

func (f *frame) present(on bool) {
	f.presenting = on
	fyne.CurrentApp().Settings().SetTheme(f.look())
	f.session.Run.Redraw()
}

// fitSidebar folds it for a presentation, or when it would leave the plots too little beside a lesson.
func (f *frame) fitSidebar() {
	width := f.window.Canvas().Size().Width
	editorMoved := f.editor.LimitWidth(width * mostForEditor)
	needed := theme.Size(widgets.SizeSidebar) + theme.Size(widgets.SizeLesson) + leastForPlots
	if f.editor.Content.Visible() {
		needed += f.editor.Content.MinSize().Width
	}
	isCramped := f.course.Content.Visible() && width < needed
	was := f.sidebar.Strip.MinSize()
	if f.presenting || isCramped {
		keys, switches := f.course.Controls()
		f.sidebar.Fold(sidebar.InUse{Only: f.course.Content.Visible(), Keys: keys, Solvers: switches})
	} else {
		f.sidebar.Unfold()
	}
	if editorMoved || was != f.sidebar.Strip.MinSize() || f.folded != f.sidebar.IsFolded() {
		f.folded = f.sidebar.IsFolded()
		f.window.Content().Refresh()
	}
}
