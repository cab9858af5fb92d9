package gallery

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// shelves lays out as many cards to a row as fit, and stretches them to fill it.
type shelves struct{ columns int }

const shelfGap = 6

func cardSize() fyne.Size { return fyne.NewSize(22*theme.TextSize(), 17*theme.TextSize()) }

func visible(objects []fyne.CanvasObject) []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(objects), func(o fyne.CanvasObject) bool { return !o.Visible() })
}

func (s *shelves) MinSize(objects []fyne.CanvasObject) fyne.Size {
	rows := (len(visible(objects)) + max(s.columns, 1) - 1) / max(s.columns, 1)
	return fyne.NewSize(cardSize().Width, float32(rows)*(cardSize().Height+shelfGap))
}

func (s *shelves) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	s.columns = max(int(size.Width/cardSize().Width), 1)
	pitch := fyne.NewSize(float32(int(size.Width+shelfGap)/s.columns), cardSize().Height+shelfGap)
	for i, card := range visible(objects) {
		card.Move(fyne.NewPos(float32(i%s.columns)*pitch.Width, float32(i/s.columns)*pitch.Height))
		card.Resize(pitch.SubtractWidthHeight(shelfGap, shelfGap))
	}
}
