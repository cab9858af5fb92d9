package chart

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/study"
)

// A Shading is the quantity that a map shows by the strength of a converged cell's colour.
type Shading int

// The shadings.
const (
	BySpeed Shading = iota
	ByObjective
	ByRecovery
	// ByShare is for a family. It shades every cell by the share of the members that converged.
	ByShare
)

var shadingNames = []string{"iterations", "objective", "support", "share"}

// Shadings names those that suit a map.
func Shadings(ofFamily, hasTruth bool) []string {
	return slices.DeleteFunc(slices.Clone(shadingNames), func(name string) bool {
		return ShadingNamed(name) == ByShare && !ofFamily || ShadingNamed(name) == ByRecovery && !hasTruth
	})
}

// ShadingNamed returns the first for a name that it does not know.
func ShadingNamed(name string) Shading { return Shading(max(slices.Index(shadingNames, name), 0)) }

// ParseRange reads a map's Range, as LO:HI. An empty text leaves it to the map.
func ParseRange(text string) (engine.Span, error) {
	from, to, _ := strings.Cut(text, ":")
	low, errLow := strconv.ParseFloat(strings.TrimSpace(from), 64)
	high, errHigh := strconv.ParseFloat(strings.TrimSpace(to), 64)
	switch {
	case strings.TrimSpace(text) == "":
		return engine.Span{}, nil
	case errLow != nil || errHigh != nil || !(low < high) || math.IsInf(high-low, 0):
		return engine.Span{}, fmt.Errorf("the range %q is not of the form LO:HI with LO below HI, such as 10:500", text)
	}
	return engine.Span{Min: low, Max: high}, nil
}

// A Map is a stability map. Its axes count cells, from the middle of the first.
type Map struct {
	*study.Map
	Shading Shading
	// Range, if not zero, is what the colour bar covers, in the units that it shows.
	Range engine.Span
	// Present, if it has the axes' settings, is marked. Hover, if not nil, is outlined.
	Present engine.Settings
	Hover   *study.Cell
}

// shade returns the quantity of the shading, and whether the cell has one.
func (m Map) shade(c *study.Cell) (_ float64, isShaded bool) {
	all := [...]float64{float64(max(c.Iteration, 1)), m.Stated(c.Objective), 100 * c.Recovery, 100 * c.Share()}
	value := all[m.Shading]
	return value, (c.Sound || m.Shading == ByShare) && !math.IsNaN(value)
}

// colourBar returns nil if no cell is shaded.
func (m Map) colourBar(style Style) *colourBar {
	extent := nothing
	m.cells(func(cell *study.Cell) {
		if value, isShaded := m.shade(cell); isShaded {
			extent = extent.Union(spanOf(value))
		}
	})
	if extent == nothing {
		return nil
	}
	if m.Shading == ByShare {
		extent = engine.Span{Max: 100}
	}
	extent = cmp.Or(m.Range, extent)
	bar := &colourBar{axis: linearAxis(extent, ""), colour: style.Blue, faintest: 0.42}
	if m.Shading == BySpeed && extent.Min > 0 {
		bar.axis = logAxis(extent, "")
	}
	bar.label = [...]string{"iterations", "final objective", "support recovered, %", "converged, %"}[m.Shading]
	if m.Family != nil && m.Shading != ByShare {
		bar.label += ", on the worst instance"
	}
	bar.isStrongAtTop = m.Shading >= ByRecovery || m.Shading == ByObjective && m.Stated(1) < 0
	if m.Shading == ByShare {
		bar.faintest = 0.04
	}
	return bar
}

func (m Map) cells(visit func(*study.Cell)) {
	for cell := range m.Cells() {
		if cell.Refusal == nil {
			visit(cell)
		}
	}
}

func (m Map) draw(p *Painter, c draw.Canvas, scale float64, style Style) {
	if m.IsCurve() && m.Shading == BySpeed {
		p.show(m.curveFigure(style), c, scale, style)
		return
	}
	seen := map[string]color.RGBA{}
	m.cells(func(cell *study.Cell) {
		if _, isShaded := m.shade(cell); !isShaded {
			name, colour := verdictOf(style, cell)
			seen[name] = colour
		}
	})
	f := figure{
		title: "Where it converges", x: cellAxis(m.X, m.X.Label()), y: cellAxis(m.Y, ""), bar: m.colourBar(style),
		up: cmp.Or(m.Y.Label(), " "),
	}
	for _, name := range verdictNames {
		if colour, ok := seen[name]; ok {
			f.addKey(name, colour, blockSymbol)
		}
	}
	f.layers = []layer{func(a area) {
		m.paint(&p.pattern, a, f.bar)
		a.DrawImage(a.Rectangle, &p.pattern)
	}}
	m.addOverlays(&f, style)
	p.show(f, c, scale, style)
}

var verdictNames = [...]string{"converged", "flawed", "converging", "undecided", "oscillating", "stalled", "diverged"}

func verdictOf(style Style, cell *study.Cell) (name string, colour color.RGBA) {
	switch {
	case cell.Sound:
		return "converged", style.Blue
	case cell.Status == engine.Converged: // to an infeasible point, or short of a stationary one
		return "flawed", style.Tint(style.Green, 0.6)
	case cell.Shrinking:
		return "converging", style.Tint(style.Blue, 0.12)
	case cell.Status == engine.Undecided:
		return "undecided", style.Tint(style.Ghost, 0.7)
	case cell.Status == engine.Oscillating:
		return "oscillating", style.Orange
	case cell.Status == engine.Stalled:
		return "stalled", style.Tint(style.Yellow, 0.55)
	}
	return "diverged", style.Purple
}

func (m Map) paint(img *image.RGBA, a area, bar *colourBar) {
	width, height := a.pixels()
	resize(img, width, height)
	columns, rows := len(m.X.Values), len(m.Y.Values)
	colours, hatched := make([]color.RGBA, columns*rows), make([]bool, columns*rows)
	for i := range colours {
		colours[i] = a.style.Background
		if cell := m.Nearest(i%columns, i/columns); cell != nil && cell.Refusal == nil {
			_, colours[i] = verdictOf(a.style, cell)
			if value, isShaded := m.shade(cell); isShaded && bar != nil {
				colours[i] = bar.at(a.style, bar.share(value))
			}
			hatched[i] = cell.Theory.Holds()
		}
	}
	pitch := max(int(8*a.scale), 2)
	for y := range height {
		for x := range width {
			i := (height-1-y)*rows/height*columns + x*columns/width
			img.SetRGBA(x, y, colours[i])
			if hatched[i] && (x+y)%pitch < pitch/4 {
				img.SetRGBA(x, y, mix(colours[i], a.style.Text, 0.7))
			}
		}
	}
}

// cellAxis labels round values if there are enough in range, and otherwise some of the cells' own.
func cellAxis(of study.Axis, label string) axis {
	first, last := of.Values[0], of.Values[len(of.Values)-1]
	a := axis{Span: engine.Span{Min: -0.5, Max: float64(len(of.Values)) - 0.5}, label: label}
	var values []float64
	add := func(value float64) { values = append(values, value) }
	switch {
	case of.Key == "":
	case len(of.Values) <= 8:
		for _, value := range of.Values {
			add(value)
		}
	case of.Slider.Log:
		if first == 0 {
			add(0)
			first = of.Values[2] // clear of that label
		}
		for _, tick := range logAxis(engine.Span{Min: first, Max: last}, "").ticks {
			add(math.Pow(10, tick.Value))
		}
	default:
		for _, tick := range linearAxis(engine.Span{Min: first, Max: last}, "").ticks {
			add(tick.Value)
		}
	}
	rounded := slices.Clone(values)
	for i, value := range rounded {
		rounded[i], _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	}
	for i, label := range tickLabels(rounded, 0) {
		if of.Choices != nil {
			label = of.Format(values[i])
		}
		a.ticks = append(a.ticks, plot.Tick{Value: of.Place(values[i]), Label: label})
	}
	return a
}
