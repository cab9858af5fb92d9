package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
)

// A figure is one plot: a title above, axes with layers of data, and below them
// the legend, where it can hide nothing.
type figure struct {
	title string
	x, y  axis
	// up names the y axis. If that repeats the title, as isTitled says, only a figure on paper shows it.
	up       string
	isTitled bool
	bar      *colourBar // may be nil
	layers   []layer    // from back to front
	legend   []key
	rows     rowNames // in place of the y axis's ticks, if there are any
	// isotropic widens one axis, so that a circle is round.
	isotropic bool
	// bands draws the series that are added next as bands, if they have a point for each pixel.
	bands bool
}

// A layer draws data. It is our plot.Plotter.
type layer func(area)

// A key is an entry of the legend.
type key struct {
	label  string
	color  color.RGBA
	symbol symbol
}

// addKey adds to the legend, unless the label is empty.
func (f *figure) addKey(label string, c color.RGBA, s symbol) {
	if label != "" {
		f.legend = append(f.legend, key{label, c, s})
	}
}

// addLayer adds a layer in front of the others, and its key to the legend.
func (f *figure) addLayer(k key, l layer) {
	f.layers = append(f.layers, l)
	f.addKey(k.label, k.color, k.symbol)
}

type symbol int

const (
	lineSymbol symbol = iota
	dashSymbol
	blockSymbol
	dotSymbol
	ringSymbol
	hatchSymbol
)

// plotter adapts a figure's layers to gonum/plot.
type plotter struct{ area }

func (p *plotter) Plot(c draw.Canvas, _ *plot.Plot) {
	p.Canvas = c
	for _, draw := range p.figure.layers {
		draw(p.area)
	}
}

// draw returns the rectangle that the axes enclose.
func (f *figure) draw(c draw.Canvas, scale float64, style Style) vg.Rectangle {
	em, up := style.TextSize, f.up
	c = draw.Crop(c, 4, -4, 1, -2)
	if f.isTitled && !style.onPaper {
		up = ""
	}
	row, title := 1.7*em, f.title
	if style.untitled && up != "" {
		row, title = em/2, ""
	}
	footer := f.layFooter(style, c.Size().X-em)
	inner := draw.Crop(c, 0, -em/2-f.bar.width(style), footer.height(), -row-2)
	if up != "" {
		inner.Min.X += 1.6 * em
	}
	if size := inner.Size(); size.X < 5*style.TextSize || size.Y < 3*style.TextSize {
		return vg.Rectangle{} // no room for anything but overlapping labels
	}

	if f.isotropic {
		p, within := f.axes(inner, style)
		f.widenFor(p.DataCanvas(within).Size())
	}
	p, inner := f.axes(inner, style)
	data := &plotter{area{figure: f, style: style, scale: scale}}
	p.Add(data)
	p.Draw(inner)
	f.rows.draw(data.area, c.Min.X)

	left := data.Min.X
	drawTitle(c, style, title, vg.Point{X: left, Y: c.Max.Y - row/2})
	drawUpright(c, style, up, vg.Point{X: c.Min.X + em/2, Y: data.Center().Y}, data.Size().Y+2*em)
	f.bar.draw(data.area)
	footer.draw(c, left, data.Max.X)
	return data.Rectangle
}

// drawUpright writes from bottom to top, about a centre and within a length.
func drawUpright(c draw.Canvas, style Style, words string, centre vg.Point, room vg.Length) {
	if words != "" {
		upright := style.text(style.Muted)
		upright.XAlign, upright.Rotation = text.XCenter, math.Pi/2
		c.FillText(upright, centre, shortened(words, style.text(style.Muted), room))
	}
}

func (f *figure) widenFor(size vg.Point) {
	width, height := float64(size.X), float64(size.Y)
	perPixel := max((f.x.Max-f.x.Min)/width, (f.y.Max-f.y.Min)/height)
	widened := func(a axis, pixels float64) axis {
		return linearAxis(padded(a.Span, (perPixel*pixels/(a.Max-a.Min)-1)/2), a.label)
	}
	f.x, f.y = widened(f.x, width), widened(f.y, height)
}

// axes returns the axes, and the part of the canvas to draw them on.
func (f *figure) axes(inner draw.Canvas, style Style) (*plot.Plot, draw.Canvas) {
	p := plot.New()
	p.BackgroundColor = nil
	f.x.thinned((inner.Size().X-4*style.TextSize)/(f.x.labelWidth(style)+style.TextSize)).apply(&p.X, style)
	f.y = f.y.thinned(inner.Size().Y/style.TextSize/1.3 - 1.5)
	gutter := 3 * style.TextSize // which keeps the four plots aligned, whatever their tick labels
	if style.onPaper {
		gutter = 0
	}
	if f.rows.names != nil {
		f.y.ticks, gutter = nil, max(gutter, f.rows.gutter(style, inner.Size()))
	}
	f.y.apply(&p.Y, style)
	return p, draw.Crop(inner, max(gutter-f.y.labelWidth(style), 0), 0, 0, 0)
}

func (a axis) apply(to *plot.Axis, style Style) {
	to.Min, to.Max = min(a.Min, a.Max), max(a.Min, a.Max)
	if a.Min > a.Max {
		to.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	to.Padding = 1 // so that an image does not cover the axis
	to.LineStyle = draw.LineStyle{Color: style.Ghost, Width: 1}
	to.Tick.LineStyle, to.Tick.Length = to.LineStyle, min(4, style.TextSize/3)
	to.Tick.Marker = plot.ConstantTicks(a.ticks)
	label := style.text(style.Muted)
	label.XAlign, label.YAlign = to.Tick.Label.XAlign, to.Tick.Label.YAlign
	to.Tick.Label = label
}

// thinned returns the axis with no more gaps between its ticks than there is room for.
func (a axis) thinned(room vg.Length) axis {
	if every := int(math.Ceil(float64(vg.Length(len(a.ticks)-1) / max(room, 1)))); every > 1 {
		all := a.ticks
		a.ticks = nil
		zero := max(slices.IndexFunc(all, func(t plot.Tick) bool { return t.Value == 0 }), 0)
		for i := zero % every; i < len(all); i += every {
			a.ticks = append(a.ticks, all[i])
		}
	}
	return a
}

func (a axis) labelWidth(style Style) (width vg.Length) {
	for _, tick := range a.ticks {
		width = max(width, style.text(style.Muted).Width(tick.Label))
	}
	return width
}

// drawTitle keeps clear of the corners, where the window has buttons. It moves
// the title into the gutter, and then fits it to the room, to do so.
func drawTitle(c draw.Canvas, style Style, title string, at vg.Point) {
	bold, right := style.bold(1.08), c.Max.X-2*style.TextSize
	width := bold.Width(title)
	at.X = max(min(at.X, right-width), c.Min.X+2*style.TextSize)
	bold, title = fitted(bold, title, right-at.X)
	c.FillText(bold, at, title)
}

// fitted shrinks large text as far as the normal size, and then cuts it short.
func fitted(style text.Style, words string, room vg.Length) (text.Style, string) {
	style.Font.Size = max(style.Font.Size*min(room/style.Width(words), 1), min(style.Font.Size, normalText))
	return style, shortened(words, style, room+0.5)
}

// An area is the canvas inside a figure's axes.
type area struct {
	draw.Canvas
	figure *figure
	style  Style
	scale  float64
}

// point returns the position of a datum. One far outside the axes is brought
// nearer, so that clipping it stays exact.
func (a area) point(x, y float64) vg.Point {
	share := func(ax axis, v float64) float64 { return min(max((ax.place(v)-ax.Min)/(ax.Max-ax.Min), -1e6), 1e6) }
	return vg.Point{X: a.X(share(a.figure.x, x)), Y: a.Y(share(a.figure.y, y))}
}

func (a area) points(data []engine.Point) []vg.Point {
	points := make([]vg.Point, len(data))
	for i, p := range data {
		points[i] = a.point(p.X, p.Y)
	}
	return points
}

// pixels returns the area's size on the device.
func (a area) pixels() (width, height int) {
	size := a.Size()
	return max(int(math.Round(float64(size.X)*a.scale)), 1), max(int(math.Round(float64(size.Y)*a.scale)), 1)
}

func grid(a area) {
	line := draw.LineStyle{Color: a.style.Grid, Width: 1}
	for _, tick := range a.figure.y.ticks {
		y := a.point(0, a.figure.y.value(tick.Value)).Y
		a.StrokeLine2(line, a.Min.X, y, a.Max.X, y)
	}
}
