// Package widgets holds the window's theme, and controls that know nothing of experiments.
package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/ui/chart"
)

// Look is the window's theme. It takes its colours from the plots' style, so the two always agree.
type Look struct{ Dark, Large bool }

const largeScale = 1.3

// ChartStyle returns the plots' style.
func (l Look) ChartStyle() chart.Style {
	style := chart.Light()
	if l.Dark {
		style = chart.Dark()
	}
	if l.Large {
		style.TextSize *= largeScale
	}
	return style
}

// Colours and sizes beyond Fyne's own.
const (
	ColorMuted      fyne.ThemeColorName = "muted"
	colorMultiplier fyne.ThemeColorName = "multiplier"
	Foreground                          = theme.ColorNameForeground

	SizeSidebar fyne.ThemeSizeName = "sidebar"
	SizeLesson  fyne.ThemeSizeName = "lesson"
	SizeField   fyne.ThemeSizeName = "field"
	SizeBox     fyne.ThemeSizeName = "box"
)

// roleColour returns the colour that the plots give a role.
func roleColour(role engine.Role) fyne.ThemeColorName {
	return [...]fyne.ThemeColorName{
		Foreground, theme.ColorNamePrimary, theme.ColorNameWarning, theme.ColorNameSuccess, colorMultiplier,
	}[role]
}

func (l Look) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	style, variant := l.ChartStyle(), theme.VariantLight
	if l.Dark {
		variant = theme.VariantDark
	}
	switch name {
	case theme.ColorNameInputBackground, theme.ColorNameForegroundOnPrimary, theme.ColorNameMenuBackground:
		return style.Background
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground:
		return style.Tint(style.Muted, 0.1)
	case theme.ColorNameButton, theme.ColorNameSeparator:
		return style.Tint(style.Muted, 0.22)
	case theme.ColorNameInputBorder:
		return style.Ghost
	case theme.ColorNameForeground:
		// Fyne draws a menu's shortcuts with the low byte of 0.95 times this
		// alpha. From 0xffff that is nearly invisible; this is as opaque, and legible.
		r, g, b, _ := style.Text.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff90}
	case ColorMuted, theme.ColorNamePlaceHolder:
		return style.Muted
	case theme.ColorNameDisabled:
		return style.Tint(style.Muted, 0.7)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return style.Blue
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return color.NRGBA{R: style.Blue.R, G: style.Blue.G, B: style.Blue.B, A: 0x40}
	case theme.ColorNameSuccess:
		return style.Green
	case colorMultiplier:
		return style.Purple
	case theme.ColorNameWarning:
		return style.Orange
	}
	return theme.DefaultTheme().Color(name, variant)
}

func (Look) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace:
		return fixedFont
	case style.Bold:
		return boldFont
	}
	return regularFont
}

func (Look) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 13, theme.SizeNameCaptionText: 12, theme.SizeNameSubHeadingText: 18,
	theme.SizeNameInlineIcon: 18, theme.SizeNameInnerPadding: 6, theme.SizeNameLineSpacing: 1,
	SizeSidebar: 310, SizeLesson: 290, SizeBox: 84, SizeField: 112,
}

func (l Look) Size(name fyne.ThemeSizeName) float32 {
	size, ours := sizes[name]
	switch {
	case !ours:
		return theme.DefaultTheme().Size(name)
	case l.Large && name != theme.SizeNameInnerPadding:
		return largeScale * size
	}
	return size
}

// trackLook is the current theme, except that sliders are blue on a visible track.
type trackLook struct{ Look }

func (trackLook) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch name {
	case theme.ColorNameForeground:
		name = theme.ColorNamePrimary
	case theme.ColorNameInputBackground:
		name = theme.ColorNameInputBorder
	}
	return fyne.CurrentApp().Settings().Theme().Color(name, variant)
}

// airyLook is the current theme, with the room between lines that maths needs.
type airyLook struct{ Look }

func (airyLook) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	return fyne.CurrentApp().Settings().Theme().Color(name, variant)
}

func (airyLook) Size(name fyne.ThemeSizeName) float32 {
	if name == theme.SizeNameLineSpacing {
		return 7
	}
	return fyne.CurrentApp().Settings().Theme().Size(name)
}

// Airy gives an object the room between lines that maths needs.
func Airy(object fyne.CanvasObject) fyne.CanvasObject {
	return container.NewThemeOverride(object, airyLook{})
}
