package chart

import (
	"image"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Sheet is a figure that stands alone, under a heading and a caption.
type Sheet struct {
	Heading, Caption string
	Subject          Subject
	// Panels are those to draw, two to a row. If it is nil, they are those that the subject lays out.
	Panels []Panel
	// Size, if not zero, is that of the figure in print. Its text is then 8 points, and it has only the first of the
	// panels if there is no room for more.
	Size vg.Point
	// Bare leaves out the heading, the caption, and any title that an axis's name repeats.
	Bare bool
}

// In print, the text has this size, and a panel needs this room.
const printedText, leastWidth, leastHeight = 8, 50 * vg.Millimeter, 36 * vg.Millimeter

// PrintScale is the device pixels to a point, at 300 to the inch.
const PrintScale = 300.0 / 72

func (s Sheet) isPrinted() bool { return s.Size != vg.Point{} }

// shown returns the panels that are drawn, and in how many columns.
func (s Sheet) shown() (panels []Panel, columns int) {
	panels = s.panels()
	if columns = min(len(panels), 2); !s.isPrinted() {
		return panels, columns
	}
	columns = min(columns, max(int(s.Size.X/leastWidth), 1))
	return panels[:min(len(panels), columns*max(int(s.Size.Y/leastHeight), 1))], columns
}

// LeftOut returns how many panels there is no room for.
func (s Sheet) LeftOut() int {
	panels, _ := s.shown()
	return len(s.panels()) - len(panels)
}

func (s Sheet) panels() []Panel {
	if s.Panels != nil {
		return s.Panels
	}
	switch subject := s.Subject.(type) {
	case Run:
		layout := subject.Layout()
		return layout[:]
	case Pictures:
		panels := make([]Panel, len(subject))
		for i := range panels {
			panels[i] = Panel(i)
		}
		return panels
	case Race, Family:
		return []Panel{Objective, Feasibility}
	}
	return []Panel{0}
}

func (s Sheet) size() (width, height vg.Length) {
	if s.isPrinted() {
		return s.Size.X, s.Size.Y
	}
	switch len(s.panels()) {
	case 1:
		if s.panels()[0] == Eigenvalues { // which has a close-up beside it
			return 1000, 600
		}
		return 800, 600
	case 2: // a race's caption has a line for each run
		return 1100, 480 + 1.5*normalText*vg.Length(max(strings.Count(s.Caption, "\n")-2, 0))
	}
	return 1100, 100 + 330*vg.Length((len(s.panels())+1)/2)
}

// Image draws the sheet, with a given number of device pixels to each logical pixel.
func (s Sheet) Image(style Style, scale float64) *image.RGBA {
	width, height := s.size()
	img := image.NewRGBA(image.Rect(0, 0, int(scale*float64(width)+0.5), int(scale*float64(height)+0.5)))
	s.drawOn(draw.New(newRaster(img, scale, style.Background, &scratch{})), scale, style)
	return img
}

func (s Sheet) drawOn(c draw.Canvas, scale float64, style Style) {
	margin := vg.Length(14)
	if style.onPaper, style.untitled = true, s.Bare; s.isPrinted() {
		style.TextSize, margin = printedText, 1
	}
	c = draw.Crop(c, margin, -margin, margin, -margin)
	panels, columns := s.shown()
	tiles := draw.Tiles{Rows: (len(panels) + columns - 1) / columns, Cols: columns, PadX: margin, PadY: margin}
	if !s.Bare {
		tiles.PadTop = s.drawHeading(c, style)
	}
	for i, panel := range panels {
		s.Subject.draw(&Painter{Panel: panel}, tiles.At(c, i%columns, i/columns), scale, style)
	}
}

// drawHeading returns the height that it took. In print, the caption may have only a fifth of the sheet.
func (s Sheet) drawHeading(c draw.Canvas, style Style) vg.Length {
	line, heading := 1.5*style.TextSize, style.bold(1.25)
	heading.Font.Size = max(heading.Font.Size*min(c.Size().X/heading.Width(s.Heading), 1), min(style.TextSize, 8))
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y - line/2}, shortened(s.Heading, heading, c.Size().X+0.5))
	if s.isPrinted() {
		s.Caption = strings.ReplaceAll(s.Caption, "\n", "; ")
	}
	caption := wrap(s.Caption, style, c.Size().X)
	if most := max(int(c.Size().Y/5/line), 1); s.isPrinted() && len(caption) > most {
		rest := strings.Join(caption[most-1:], " ")
		caption = append(caption[:most-1], shortened(rest, style.text(style.Muted), c.Size().X))
	}
	for i, text := range caption {
		c.FillText(style.text(style.Muted), vg.Point{X: c.Min.X, Y: c.Max.Y - (1.7+vg.Length(i))*line}, text)
	}
	return (1.4 + vg.Length(len(caption))) * line
}

// wrap breaks text at its line ends, and between words wherever it is too wide.
func wrap(text string, style Style, width vg.Length) (lines []string) {
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.SplitAfterSeq(paragraph, " ") {
			if line != "" && style.text(style.Muted).Width(line+word) > width {
				lines, line = append(lines, strings.TrimSpace(line)), ""
			}
			line += word
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}
