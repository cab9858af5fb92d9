package sidebar

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"admmlab/ui/internal/widgets"
)

// This file folds the sidebar into a strip, which leaves the width of the window to the plots.

// InUse says which controls a folded sidebar keeps. The zero value keeps the presets, and every slider that acts.
type InUse struct {
	// Only keeps just the sliders of these Keys, and the list of solvers if Solvers is set.
	Only    bool
	Keys    []string
	Solvers bool
}

// Fold moves the controls in use to the strip and hides the rest. It is cheap to call again with the same ones.
func (b *Sidebar) Fold(inUse InUse) {
	var kept []fyne.CanvasObject
	if inUse.Solvers {
		kept = append(kept, b.solver)
	} else if !inUse.Only {
		kept = append(kept, b.preset)
	}
	for _, k := range b.knobs {
		acts := k.param.Key != "" && (b.shown.Idle(k.key) == "" || k.dragging)
		if inUse.Only && k.param.Key != "" && slices.Contains(inUse.Keys, k.key) || !inUse.Only && acts {
			kept = append(kept, k)
		}
	}
	if _, refused := b.note.Text(); refused {
		kept = append(kept, b.noteText.RichText)
	}
	if !b.IsFolded() || !slices.Equal(kept, b.Strip.Objects) {
		b.Content.Hide()
		b.Strip.Objects = kept
		b.Strip.Show()
		b.Strip.Refresh()
	}
	// The hidden sidebar holds the same controls, and moves them whenever it is laid out.
	b.Strip.Layout.Layout(kept, b.Strip.Size())
}

// Unfold puts every control back.
func (b *Sidebar) Unfold() {
	if b.IsFolded() {
		b.Strip.Objects = nil
		b.Strip.Hide()
		b.Content.Show()
		b.Content.Refresh()
	}
}

// IsFolded reports whether the strip is on show in place of the sidebar.
func (b *Sidebar) IsFolded() bool { return !b.Content.Visible() }

// stripLayout sets controls in rows, with as many to a row as leaves each the width to be read.
type stripLayout struct{ width float32 }

func (l *stripLayout) columns(count int) int {
	most := max(int(l.width/(0.72*theme.Size(widgets.SizeSidebar))), 1)
	rows := max((count+most-1)/most, 1)
	return max((count+rows-1)/rows, 1)
}

func rowHeight(objects []fyne.CanvasObject) (height float32) {
	for _, object := range objects {
		height = max(height, object.MinSize().Height)
	}
	return height
}

func (l *stripLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	columns := l.columns(len(objects))
	return fyne.NewSize(0, float32((len(objects)+columns-1)/columns)*rowHeight(objects))
}

func (l *stripLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const gap = 16
	l.width = size.Width
	columns, height := l.columns(len(objects)), rowHeight(objects)
	width := min((size.Width+gap)/float32(columns), 1.5*theme.Size(widgets.SizeSidebar))
	for i, object := range objects {
		widgets.Place(object, float32(i%columns)*width, float32(i/columns)*height, width-gap, object.MinSize().Height)
	}
}
