package ui

import (
	"image/color"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// text is a label whose colour and size are any of the theme's.
type text struct {
	*widget.RichText
	segment *widget.TextSegment
}

func newText(size fyne.ThemeSizeName, colour fyne.ThemeColorName) text {
	segment := &widget.TextSegment{Style: widget.RichTextStyle{SizeName: size, ColorName: colour, Inline: true}}
	return text{widget.NewRichText(segment), segment}
}

func newParagraph(colour fyne.ThemeColorName) text {
	t := newText(theme.SizeNameCaptionText, colour)
	t.Wrapping = fyne.TextWrapWord
	return t
}

func (t text) set(content string) { t.setIn(t.segment.Style.ColorName, content) }

func (t text) setIn(colour fyne.ThemeColorName, content string) {
	if t.segment.Text != content || t.segment.Style.ColorName != colour {
		t.segment.Text, t.segment.Style.ColorName = content, colour
		t.Refresh()
	}
}

// A complaint explains bad input in place, and takes no room while there is none.
type complaint struct{ text }

func newComplaint() complaint {
	c := complaint{newParagraph(theme.ColorNameError)}
	c.Hide()
	return c
}

func (c complaint) show(err error) {
	if err != nil {
		c.set(inWords(err))
	}
	setVisible(c.RichText, err != nil)
}

func setVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible && !object.Visible():
		object.Show()
	case !visible && object.Visible():
		object.Hide()
	}
}

// relayout is for when several parts of a container change size in one frame:
// Fyne then lays out only the parents of the last.
func relayout(c *fyne.Container) { c.Layout.Layout(c.Objects, c.Size()) }

func capitalised(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	return string(unicode.ToUpper(first)) + s[size:]
}

// backdrop is a rectangle that follows the theme.
type backdrop struct {
	widget.BaseWidget
	rectangle *canvas.Rectangle
	colour    func() color.Color
}

func newBackdrop(radius float32, colour func() color.Color) *backdrop {
	b := &backdrop{rectangle: canvas.NewRectangle(colour()), colour: colour}
	b.rectangle.CornerRadius = radius
	b.ExtendBaseWidget(b)
	return b
}

func (b *backdrop) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(b.rectangle) }

func (b *backdrop) Refresh() {
	b.rectangle.FillColor = b.colour()
	b.BaseWidget.Refresh()
}

// sized gives its objects a least size that is worked out afresh, so it follows the theme.
type sized func(own fyne.Size) fyne.Size

func withWidth(name fyne.ThemeSizeName, object fyne.CanvasObject) *fyne.Container {
	return container.New(sized(func(own fyne.Size) fyne.Size { return fyne.NewSize(theme.Size(name), own.Height) }), object)
}

// withLines keeps room for some lines of text, so that what follows does not jump as the text changes.
func withLines(lines float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(sized(func(own fyne.Size) fyne.Size {
		line := fyne.MeasureText("M", theme.TextSize(), fyne.TextStyle{}).Height + theme.LineSpacing()
		return own.Max(fyne.NewSize(0, lines*line+2*theme.InnerPadding()))
	}), object)
}

func (s sized) MinSize(objects []fyne.CanvasObject) fyne.Size { return s(objects[0].MinSize()) }

func (sized) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// newChoice returns a drop-down list that gives the keyboard back once it has been used.
func newChoice(chosen func(index int)) *widget.Select {
	s := widget.NewSelect(nil, nil)
	s.OnChanged = func(string) {
		unfocus(s)
		chosen(s.SelectedIndex())
	}
	return s
}

// newCheck returns a check box that does the same.
func newCheck(label string, changed func(bool)) *widget.Check {
	c := widget.NewCheck(label, nil)
	c.OnChanged = func(on bool) {
		unfocus(c)
		changed(on)
	}
	return c
}

// showChoice sets a drop-down list without calling its handler.
func showChoice(s *widget.Select, options []string, selected string) {
	s.Options, s.Selected = options, selected
	s.Refresh()
}

func unfocus(object fyne.CanvasObject) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(object); c != nil {
		c.Unfocus()
	}
}
