package chart

import (
	"image/color"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
)

// A Style is the look of the plots. The window's theme is derived from it.
type Style struct {
	Background, Text, Muted, Grid, Ghost color.RGBA
	// The data colours are from Okabe and Ito's palette, which stays distinct
	// under the common kinds of colour blindness.
	Blue, Orange, Green, Purple, Yellow, Sky color.RGBA
	TextSize                                 vg.Length

	// onPaper names every axis, where the screen lets a title do. untitled then leaves the titles out.
	onPaper, untitled bool
}

const normalText = 12

// Light returns the style for a light background.
func Light() Style {
	return Style{
		Background: rgb(0xffffff), Text: rgb(0x1d2230), Muted: rgb(0x596175), Grid: rgb(0xe6e9ef), Ghost: rgb(0xb4bac7),
		Blue: rgb(0x0072b2), Orange: rgb(0xd55e00), Green: rgb(0x009e73),
		Purple: rgb(0xcc79a7), Yellow: rgb(0xe69f00), Sky: rgb(0x56b4e9), TextSize: normalText,
	}
}

// Dark returns the style for a dark background.
func Dark() Style {
	return Style{
		Background: rgb(0x171a21), Text: rgb(0xe8ebf2), Muted: rgb(0xa3abbd), Grid: rgb(0x2a2f3b), Ghost: rgb(0x5c6477),
		Blue: rgb(0x56b4e9), Orange: rgb(0xe69f00), Green: rgb(0x2bc79a),
		Purple: rgb(0xcc79a7), Yellow: rgb(0xf0e442), Sky: rgb(0x2f7fc0), TextSize: normalText,
	}
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Tint returns the background with a share of c mixed in.
func (s Style) Tint(c color.RGBA, share float64) color.RGBA { return mix(s.Background, c, share) }

func mix(from, to color.RGBA, share float64) color.RGBA {
	channel := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.RGBA{R: channel(from.R, to.R), G: channel(from.G, to.G), B: channel(from.B, to.B), A: 0xff}
}

// Colour returns the colour of the ith of several things.
func (s Style) Colour(i int) color.RGBA {
	return [...]color.RGBA{s.Blue, s.Orange, s.Green, s.Purple, s.Yellow, s.Sky, s.Muted, s.Text}[i%8]
}

// Ink returns the colour of a role, or else the given one.
func (s Style) Ink(role engine.Role, otherwise color.RGBA) color.RGBA {
	return [...]color.RGBA{otherwise, s.Blue, s.Orange, s.Green, s.Purple}[role]
}

// unit scales lines and markers along with the text.
func (s Style) unit() vg.Length { return s.TextSize / normalText }

var (
	regularFont = font.Font{Typeface: "DejaVu Sans"}
	boldFont    = font.Font{Typeface: "DejaVu Sans", Weight: xfont.WeightBold}
)

// text returns the style of text that starts at its point and is centred on it vertically.
func (s Style) text(c color.Color) text.Style {
	return text.Style{Color: c, Font: font.From(regularFont, s.TextSize), YAlign: draw.YCenter, Handler: typesetter()}
}

func (s Style) bold(size vg.Length) text.Style {
	style := s.text(s.Text)
	style.Font = font.From(boldFont, size*s.TextSize)
	return style
}
