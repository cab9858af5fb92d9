package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"admmlab/assets"
)

// vectorScale is the number of device pixels to a logical one in the images within a vector figure.
const vectorScale = 3

func (s Sheet) drawVector(canvas vg.Canvas, style Style) {
	width, height := s.size()
	c := draw.NewCanvas(canvas, width, height)
	fill(c, style.Background, c.Rectangle.Path())
	s.drawOn(c, vectorScale, style)
}

// WriteSVG keeps text as text, in DejaVu Sans or else the viewer's own sans-serif.
func (s Sheet) WriteSVG(w io.Writer, style Style) error {
	canvas, text := vgsvg.New(s.size()), &strings.Builder{}
	s.drawVector(canvas, style)
	if _, err := canvas.WriteTo(text); err != nil {
		return err
	}
	// gonum/plot names no fallback font, and calls its PNG images JPEG. Users' names are escaped, so they cannot match.
	mend := strings.NewReplacer(
		`style="font-family:DejaVu Sans;`, `style="font-family:DejaVu Sans,Verdana,sans-serif;`,
		`"data:image/jpg;`, `"data:image/png;`,
	)
	_, err := mend.WriteString(w, text.String())
	return err
}

// WritePDF embeds the font.
func (s Sheet) WritePDF(w io.Writer, style Style) error {
	width, height := s.size()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddUTF8FontFromBytes("sans", "", assets.Font)
	doc.AddUTF8FontFromBytes("sans", "B", assets.BoldFont)
	doc.SetTitle(s.Heading, true)
	doc.AddPage()
	s.drawVector(&pdfCanvas{Fpdf: doc, height: height}, style)
	return doc.Output(w)
}

// pdfCanvas stands in for gonum/plot's, which writes text in Windows-1252 and so loses Greek.
type pdfCanvas struct {
	*fpdf.Fpdf
	height vg.Length
	images int
}

// at flips a point, since fpdf measures down from the top.
func (c *pdfCanvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.Fpdf.SetLineWidth(width.Points()) }
func (c *pdfCanvas) Push()                        { c.TransformBegin() }
func (c *pdfCanvas) Pop()                         { c.TransformEnd() }
func (c *pdfCanvas) Translate(by vg.Point)        { c.TransformTranslate(by.X.Points(), -by.Y.Points()) }
func (c *pdfCanvas) Rotate(radians float64) {
	c.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}
func (c *pdfCanvas) Scale(x, y float64)  { c.TransformScale(100*x, 100*y, 0, c.height.Points()) }
func (c *pdfCanvas) Stroke(path vg.Path) { c.trace(path, "D") }
func (c *pdfCanvas) Fill(path vg.Path)   { c.trace(path, "F") }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	c.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	solid := color.NRGBAModel.Convert(colour).(color.NRGBA)
	c.SetAlpha(float64(solid.A)/255, "Normal")
	for _, set := range []func(r, g, b int){c.SetDrawColor, c.SetFillColor, c.SetTextColor} {
		set(int(solid.R), int(solid.G), int(solid.B))
	}
}

// trace takes only straight lines, which is all that our figures have.
func (c *pdfCanvas) trace(path vg.Path, paint string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.MoveTo(c.at(part.Pos))
		case vg.CloseComp:
			c.ClosePath()
		default:
			c.LineTo(c.at(part.Pos))
		}
	}
	c.DrawPath(paint)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	weight := ""
	if face.Font.Weight == boldFont.Weight {
		weight = "B"
	}
	c.SetFont("sans", weight, face.Font.Size.Points())
	x, y := c.at(at)
	c.Text(x, y, strings.Map(func(r rune) rune { return min(r, 0xfffd) }, text)) // fpdf has no room for emoji
}

func (c *pdfCanvas) DrawImage(rect vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	c.SetError(png.Encode(&encoded, img))
	c.images++
	name, options := fmt.Sprint("image", c.images), fpdf.ImageOptions{ImageType: "png"}
	c.RegisterImageOptionsReader(name, options, &encoded)
	x, y := c.at(vg.Point{X: rect.Min.X, Y: rect.Max.Y})
	c.ImageOptions(name, x, y, rect.Size().X.Points(), rect.Size().Y.Points(), false, options, 0, "")
}
