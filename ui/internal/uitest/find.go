package uitest

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

// All returns the objects of a type that are visible within root, in the order in which they are drawn.
func All[T fyne.CanvasObject](root fyne.CanvasObject) (found []T) {
	if root == nil || !root.Visible() {
		return nil
	}
	if match, ok := root.(T); ok {
		found = append(found, match)
	}
	var children []fyne.CanvasObject
	switch root := root.(type) {
	case *fyne.Container:
		children = root.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(root).Objects()
	}
	for _, child := range children {
		found = append(found, All[T](child)...)
	}
	return found
}

// Button returns the visible one with a label, or nil.
func Button(root fyne.CanvasObject, label string) *widget.Button {
	for _, button := range All[*widget.Button](root) {
		if button.Text == label {
			return button
		}
	}
	return nil
}

// Text returns the words that are visible within root, a line for each label.
func Text(root fyne.CanvasObject) string {
	var lines []string
	for _, object := range All[fyne.Widget](root) {
		switch text := object.(type) {
		case *widget.RichText:
			lines = append(lines, text.String())
		case *widgets.Formulas:
			lines = append(lines, text.String())
		}
	}
	return strings.Join(lines, "\n")
}

// Spot returns a place in a view, as shares of its size, after painting it so that it knows its axes.
func Spot(v *widgets.PlotView, across, down float32) fyne.PointEvent {
	v.Paint(int(v.Size().Width), int(v.Size().Height))
	return fyne.PointEvent{Position: fyne.NewPos(across*v.Size().Width, down*v.Size().Height)}
}
