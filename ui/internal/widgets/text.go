package widgets

import (
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A Text is a label whose colour and size are any of the theme's.
type Text struct {
	*widget.RichText
	segment *widget.TextSegment
}

// NewText returns an empty line.
func NewText(size fyne.ThemeSizeName, colour fyne.ThemeColorName) Text {
	segment := &widget.TextSegment{Style: widget.RichTextStyle{SizeName: size, ColorName: colour, Inline: true}}
	return Text{widget.NewRichText(segment), segment}
}

// NewParagraph returns small text that wraps.
func NewParagraph(colour fyne.ThemeColorName) Text {
	t := NewText(theme.SizeNameCaptionText, colour)
	t.Wrapping = fyne.TextWrapWord
	return t
}

// Bold makes the text bold, and returns it.
func (t Text) Bold() Text {
	t.segment.Style.TextStyle.Bold = true
	return t
}

// Truncated makes the text end in an ellipsis where it lacks room, and returns it.
func (t Text) Truncated() Text {
	t.Truncation = fyne.TextTruncateEllipsis
	return t
}

// Colour returns the one that the text is in.
func (t Text) Colour() fyne.ThemeColorName { return t.segment.Style.ColorName }

// Set changes the words.
func (t Text) Set(content string) { t.SetIn(t.Colour(), content) }

// SetIn changes the words and their colour. It draws nothing if they are as they were.
func (t Text) SetIn(colour fyne.ThemeColorName, content string) {
	if t.segment.Text != content || t.Colour() != colour {
		t.segment.Text, t.segment.Style.ColorName = content, colour
		t.Refresh()
	}
}

// Prose returns a paragraph at the usual size.
func Prose(content string, colour fyne.ThemeColorName, bold bool) *widget.RichText {
	t := NewText(theme.SizeNameText, colour)
	t.Wrapping, t.segment.Style.TextStyle.Bold, t.segment.Text = fyne.TextWrapWord, bold, content
	return t.RichText
}

// Caption returns a small, muted paragraph.
func Caption(content string) *widget.RichText {
	t := NewParagraph(ColorMuted)
	t.segment.Text = content
	return t.RichText
}

// Tight is a gap between stacked paragraphs at which their own padding overlaps.
const Tight = -9

// Titled returns a heading close above its text.
func Titled(heading, body string) fyne.CanvasObject {
	return Stacked(Tight, Prose(heading, Foreground, true), Caption(body))
}

// Capitalised returns a string with its first letter in upper case.
func Capitalised(s string) string {
	first, size := utf8.DecodeRuneInString(s)
	return string(unicode.ToUpper(first)) + s[size:]
}

// English writes numbers with thousands separators.
var English = message.NewPrinter(language.English)
