package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Hoverable is a widget that offers a hint while the pointer is over it.
type Hoverable struct {
	widget.BaseWidget
	Content  fyne.CanvasObject
	Hint     func() string
	ShowHint func(string) // is given "" as the pointer leaves
}

func (h *Hoverable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(h.Content) }
func (h *Hoverable) MouseIn(*desktop.MouseEvent)         { h.ShowHint(h.Hint()) }
func (h *Hoverable) MouseMoved(*desktop.MouseEvent)      {}
func (h *Hoverable) MouseOut()                           { h.ShowHint("") }
