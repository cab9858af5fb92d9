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
}

func (s Sheet) panels() []Panel {
	if s.Panels != nil {
		return s.Panels
	}
	switch subject := s.Subject.(type) {
	case Run:
		layout := subject.Layout()
		return layout[:]
	case Race:
		return []Panel{Objective, Feasibility}
	}
	return []Panel{0}
}

func (s Sheet) size() (width, height vg.Length) {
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
	img := image.NewRGBA(image.Rect(0, 0, int(scale*float64(width)), int(scale*float64(height))))
	s.drawOn(draw.New(newRaster(img, scale, style.Background, &scratch{})), scale, style)
	return img
}

func (s Sheet) drawOn(c draw.Canvas, scale float64, style Style) {
	const margin = 14
	c = draw.Crop(c, margin, -margin, margin, -margin)
	line, heading := 1.5*style.TextSize, style.bold(1.25)
	heading.Font.Size *= min(c.Size().X/heading.Width(s.Heading), 1)
	c.FillText(heading, vg.Point{X: c.Min.X, Y: c.Max.Y - line/2}, s.Heading)
	caption := wrap(s.Caption, style, c.Size().X)
	for i, text := range caption {
		c.FillText(style.text(style.Muted), vg.Point{X: c.Min.X, Y: c.Max.Y - (1.7+vg.Length(i))*line}, text)
	}

	panels := s.panels()
	tiles := draw.Tiles{
		Rows: (len(panels) + 1) / 2, Cols: min(len(panels), 2),
		PadTop: (1.8 + vg.Length(len(caption))) * line, PadX: margin, PadY: margin,
	}
	for i, panel := range panels {
		s.Subject.draw(&Painter{Panel: panel}, tiles.At(c, i%2, i/2), scale, style)
	}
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
