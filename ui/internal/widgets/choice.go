package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// NewChoice returns a drop-down list that gives the keyboard back once it has been used.
func NewChoice(chosen func(index int)) *widget.Select {
	s := widget.NewSelect(nil, nil)
	s.OnChanged = func(string) {
		Unfocus(s)
		chosen(s.SelectedIndex())
	}
	return s
}

// NewCheck returns a check box that gives the keyboard back once it has been used.
func NewCheck(label string, changed func(bool)) *widget.Check {
	c := widget.NewCheck(label, nil)
	c.OnChanged = func(on bool) {
		Unfocus(c)
		changed(on)
	}
	return c
}

// ShowChoice sets a drop-down list without calling its handler.
func ShowChoice(s *widget.Select, options []string, selected string) {
	s.Options, s.Selected = options, selected
	s.Refresh()
}

// Names returns the name of each item.
func Names[T any](items []T, name func(T) string) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = name(item)
	}
	return list
}

// Unfocus gives the keyboard back to the window.
func Unfocus(object fyne.CanvasObject) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(object); c != nil {
		c.Unfocus()
	}
}

// passOn gives the window a key that a focused control has no use for.
func passOn(object fyne.CanvasObject, event *fyne.KeyEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(object); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(event)
	}
}
