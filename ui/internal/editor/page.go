package editor

import (
	"image/color"
	"strconv"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/widgets"
)

// A page is the box with its line numbers and the mark of a mistake, which all scroll together.
type page struct {
	scroll  *container.Scroll
	box     *box
	numbers *widget.Label
	mark    *canvas.Rectangle
	// band lights the line whose update is on show, counted from 1.
	band    *canvas.Rectangle
	litLine int
	// line and column are where the mark begins, counted from 0, and length is its characters.
	line, column, length int
	cursor               [2]int // that was last followed
}

func newPage(b *box) *page {
	p := &page{box: b, numbers: widget.NewLabel("1"), mark: canvas.NewRectangle(nil), band: canvas.NewRectangle(nil)}
	p.numbers.TextStyle, p.numbers.Alignment = b.TextStyle, fyne.TextAlignTrailing
	p.numbers.Importance = widget.LowImportance
	p.mark.Hide()
	p.band.Hide()
	p.scroll = container.NewScroll(widgets.Arranged(p.leastSize, p.arrange, p.numbers, b, p.mark, p.band))
	b.OnCursorChanged = func() {
		if p.cursor != [...]int{b.CursorRow, b.CursorColumn} { // Fyne calls this at every refresh
			p.follow()
		}
	}
	return p
}

// character returns the size of one.
func (p *page) character() fyne.Size { return fyne.MeasureText("M", theme.TextSize(), p.box.TextStyle) }

func (p *page) margin() float32 { return p.numbers.MinSize().Width - theme.InnerPadding()/2 }

func (p *page) leastSize() fyne.Size {
	return p.box.MinSize().AddWidthHeight(p.margin()+p.character().Width, 0)
}

// corner returns that of a character.
func (p *page) corner(line, column int) fyne.Position {
	size := p.character()
	return fyne.NewPos(p.margin()+theme.InnerPadding()+float32(column)*size.Width,
		theme.InnerPadding()+float32(line)*size.Height)
}

func (p *page) arrange(size fyne.Size) {
	p.numbers.Resize(p.numbers.MinSize())
	p.box.Move(fyne.NewPos(p.margin(), 0))
	p.box.Resize(size.SubtractWidthHeight(p.margin(), 0))
	ink := color.NRGBAModel.Convert(theme.Color(theme.ColorNamePrimary)).(color.NRGBA)
	ink.A = 60
	p.band.FillColor = ink
	p.band.Move(fyne.NewPos(0, p.corner(p.litLine-1, 0).Y))
	p.band.Resize(fyne.NewSize(size.Width, p.character().Height))
	p.mark.StrokeColor, p.mark.StrokeWidth = theme.Color(theme.ColorNameError), 1.5
	p.mark.Move(p.corner(p.line, p.column).SubtractXY(1, 0))
	p.mark.Resize(fyne.NewSize(float32(p.length)*p.character().Width+2, p.character().Height))
}

// follow numbers the lines, and scrolls to the cursor.
func (p *page) follow() {
	p.cursor = [...]int{p.box.CursorRow, p.box.CursorColumn}
	numbers := make([]string, strings.Count(p.box.Text, "\n")+1)
	for i := range numbers {
		numbers[i] = strconv.Itoa(i + 1)
	}
	if text := strings.Join(numbers, "\n"); text != p.numbers.Text {
		p.numbers.SetText(text)
	}
	p.scroll.Refresh()
	widgets.Relayout(p.scroll.Content.(*fyne.Container))
	p.reveal(p.box.CursorRow, p.box.CursorColumn)
}

// light marks a line, counted from 1, or none for 0.
func (p *page) light(line int) {
	if line == p.litLine {
		return
	}
	p.litLine = line
	widgets.SetVisible(p.band, line > 0)
	widgets.Relayout(p.scroll.Content.(*fyne.Container))
	if p.band.Refresh(); line > 0 {
		p.reveal(line-1, 0)
	}
}

// reveal scrolls to a character.
func (p *page) reveal(line, column int) {
	at, room, view := p.corner(line, column), p.character(), p.scroll.Size()
	if !view.IsZero() {
		p.scroll.ScrollToOffset(fyne.NewPos(
			max(min(p.scroll.Offset.X, at.X-p.corner(0, 0).X), at.X+2*room.Width-view.Width, 0),
			max(min(p.scroll.Offset.Y, at.Y-p.corner(0, 0).Y), at.Y+1.5*room.Height-view.Height, 0)))
	}
}

// showMistake marks the word or the sign at a place, or nothing if that is nil.
func (p *page) showMistake(place *experiment.TextError) {
	if widgets.SetVisible(p.mark, place != nil); place == nil {
		return
	}
	_, after := around(p.box.Text, place.Line, place.Column)
	isOfAWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
	word := strings.TrimSuffix(after, strings.TrimLeftFunc(after, isOfAWord))
	p.line, p.column, p.length = place.Line-1, place.Column-1, max(len([]rune(word)), 1)
	widgets.Relayout(p.scroll.Content.(*fyne.Container))
}
