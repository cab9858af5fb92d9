package widgets

import (
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/ui/internal/maths"
)

// A Line is one formula, or one sentence with symbols in it.
type Line struct {
	Terms []maths.Term
	// Ink, if set, gives each piece its colour and weight.
	Ink           func(maths.Piece) (colour fyne.ThemeColorName, bold bool)
	Indented, Lit bool
	Small, Spaced bool // it is a caption; it begins a group
	Prose         bool // its rows are close together, and none is indented
}

// Sentence returns a paragraph, which is never broken within a formula that fits on a row.
func Sentence(text string, colour fyne.ThemeColorName, bold bool) Line {
	return Line{
		Terms: maths.Words(text), Prose: true,
		Ink: func(maths.Piece) (fyne.ThemeColorName, bool) { return colour, bold },
	}
}

// Formula returns a line in which each of the solver's letters has the colour of its curve.
func Formula(text string, solver engine.Info) Line {
	symbols := slices.Concat(solver.Symbols, engine.CommonSymbols)
	return Line{
		Terms: maths.Terms(text),
		Ink:   func(piece maths.Piece) (fyne.ThemeColorName, bool) { return InkOf(piece, symbols) },
	}
}

// InkOf gives a letter the colour of its role, if the first of the symbols that defines it has one.
func InkOf(piece maths.Piece, symbols []engine.Symbol) (colour fyne.ThemeColorName, bold bool) {
	i := slices.IndexFunc(symbols, func(symbol engine.Symbol) bool { return symbol.Letter == piece.Text })
	if i < 0 || !piece.IsLetter {
		return Foreground, false
	}
	return roleColour(symbols[i].Role), symbols[i].Role != engine.NoRole
}

// Formulas typesets lines with real sub- and superscripts, and breaks them only between terms.
type Formulas struct {
	widget.BaseWidget
	lines []Line
}

// NewFormulas shows the given lines.
func NewFormulas(lines ...Line) *Formulas {
	f := &Formulas{lines: lines}
	f.ExtendBaseWidget(f)
	return f
}

// Set replaces the lines.
func (f *Formulas) Set(lines []Line) {
	f.lines = lines
	f.Refresh()
}

// String returns the text, with a line for each of its own.
func (f *Formulas) String() string {
	return strings.Join(Names(f.lines, func(line Line) (text string) {
		for _, term := range line.Terms {
			for _, piece := range term.Pieces {
				text += piece.Text
			}
		}
		return text
	}), "\n")
}

// HeightFor returns the height that the lines need at a width.
func (f *Formulas) HeightFor(width float32) float32 { return typeset(f.lines, width).y }

func (f *Formulas) CreateRenderer() fyne.WidgetRenderer { return &formulasRenderer{Formulas: f} }

type formulasRenderer struct {
	*Formulas
	page *page
}

func (r *formulasRenderer) Layout(size fyne.Size) { r.page = typeset(r.lines, size.Width) }
func (*formulasRenderer) Destroy()                {}

func (r *formulasRenderer) Refresh() {
	r.Layout(r.Size())
	canvas.Refresh(r.Formulas)
}

func (r *formulasRenderer) MinSize() fyne.Size { return fyne.NewSize(0, r.laidOut().y) }

func (r *formulasRenderer) Objects() []fyne.CanvasObject { return r.laidOut().objects }

func (r *formulasRenderer) laidOut() *page {
	if r.page == nil {
		r.Layout(r.Size())
	}
	return r.page
}

// A page is lines as they are being set, with the place of the next piece.
type page struct {
	objects     []fyne.CanvasObject
	width, x, y float32
	em          float32
}

const scriptSize, formulaLeading, proseLeading = 0.72, 1.6, 1.25 // in ems

func typeset(lines []Line, width float32) *page {
	margin := theme.InnerPadding()
	p := &page{width: max(width-margin, 8*theme.TextSize()), y: margin / 2}
	for _, line := range lines {
		p.em = 1.08 * theme.TextSize()
		if line.Small {
			p.em = theme.CaptionTextSize()
		} else if line.Prose {
			p.em = theme.TextSize()
		}
		if line.Spaced {
			p.y += p.em / 2
		}
		top, first := p.y, len(p.objects)
		p.set(line, margin)
		if line.Lit {
			light := &canvas.Rectangle{FillColor: theme.Color(theme.ColorNameSelection), CornerRadius: 4}
			Place(light, margin/2, top, p.width, p.y-top)
			p.objects = slices.Insert(p.objects, first, fyne.CanvasObject(light))
		}
	}
	p.y += margin / 2
	return p
}

// set breaks inside brackets only where what they hold would not fit on a row by itself.
func (p *page) set(line Line, left float32) {
	if line.Indented {
		left += 1.5 * p.em
	}
	hang, leading := left+1.5*p.em, float32(formulaLeading)
	if line.Prose {
		hang, leading = left, proseLeading
	}
	p.x = left
	for i, term := range line.Terms {
		needed := p.widthOf(line, term)
		bracketed := needed
		for j := i + 1; j < len(line.Terms) && line.Terms[j].Depth > term.Depth; j++ {
			bracketed += p.widthOf(line, line.Terms[j])
		}
		if hang+bracketed <= p.width {
			needed = bracketed
		}
		if i > 0 && p.x+needed > p.width {
			p.x, p.y = hang, p.y+leading*p.em
		}
		p.write(line, term)
	}
	p.y += formulaLeading * p.em
}

func (p *page) widthOf(line Line, term maths.Term) float32 {
	trial := page{em: p.em}
	trial.write(line, term)
	return trial.x
}

// write stacks a superscript over the subscript before it.
func (p *page) write(line Line, term maths.Term) {
	scriptStart := p.x
	for _, piece := range term.Pieces {
		colour, bold := Foreground, false
		if line.Ink != nil {
			colour, bold = line.Ink(piece)
		}
		text := &canvas.Text{
			Text: piece.Text, Color: theme.Color(colour), TextSize: p.em, TextStyle: fyne.TextStyle{Bold: bold},
		}
		x, drop := p.x, [...]float32{0.2, 0.72, 0.08}[piece.Level]
		if piece.Level != maths.Baseline {
			text.TextSize *= scriptSize
		}
		if piece.Level == maths.Superscript {
			x = scriptStart
		}
		size := text.MinSize()
		Place(text, whole(x), whole(p.y+drop*p.em), size.Width, size.Height)
		p.objects, p.x = append(p.objects, text), max(p.x, x+size.Width)
		if piece.Level != maths.Subscript {
			scriptStart = p.x
		}
	}
}

// whole rounds a place to a pixel, since text is blurred between them.
func whole(place float32) float32 { return float32(math.Round(float64(place))) }
