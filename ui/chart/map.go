package chart

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
)

// A Shading is the quantity that a map shows by the strength of a converged cell's colour.
type Shading int

// The shadings.
const (
	BySpeed Shading = iota
	ByObjective
	ByRecovery
)

// A Map is a stability map. Its axes count cells, from the middle of the first.
type Map struct {
	*study.Map
	Shading Shading
	// Present, if it has the axes' settings, is marked. Hover, if not nil, is outlined.
	Present engine.Settings
	Hover   *study.Cell
}

// score is lower for a better cell.
func (m Map) score(c *study.Cell) float64 {
	return [...]float64{math.Log(float64(max(c.Iteration, 1))), c.Objective, -c.Recovery}[m.Shading]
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
	scores, seen := nothing, map[string]color.RGBA{}
	m.cells(func(cell *study.Cell) {
		if cell.Sound && !math.IsNaN(m.score(cell)) {
			scores = scores.Union(spanOf(m.score(cell)))
		}
		name, colour := verdictOf(style, cell)
		seen[name] = colour
	})
	f := figure{title: m.title(scores), x: cellAxis(m.X, m.X.Label()+" →"), y: cellAxis(m.Y, "")}
	if m.Y.Key != "" {
		f.x.label += "  " + m.Y.Label() + " ↑"
	}
	for _, name := range verdictNames {
		if colour, ok := seen[name]; ok {
			f.addKey(name, colour, blockSymbol)
		}
	}
	f.layers = []layer{func(a area) {
		m.paint(&p.pattern, a, scores)
		a.DrawImage(a.Rectangle, &p.pattern)
	}}
	m.addOverlays(&f, style)
	p.show(f, c, scale, style)
}

func (m Map) title(scores engine.Span) string {
	if scores == nothing {
		return "Verdicts"
	}
	switch m.Shading {
	case BySpeed:
		return fmt.Sprintf("Iterations to converge: %.0f (strong) to %.0f (faint)",
			math.Exp(scores.Min), math.Exp(scores.Max))
	case ByObjective:
		if low := experiment.Number(scores.Min, 4); low == experiment.Number(scores.Max, 4) {
			return "Final objective: " + low + ", wherever it converged"
		}
		return fmt.Sprintf("Final objective: %s (strong) to %s (faint)",
			experiment.Number(scores.Min, 4), experiment.Number(scores.Max, 4))
	}
	return fmt.Sprintf("Support recovered: %.0f%% (strong) to %.0f%% (faint)", -100*scores.Min, -100*scores.Max)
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

func (m Map) paint(img *image.RGBA, a area, scores engine.Span) {
	width, height := a.pixels()
	resize(img, width, height)
	columns, rows := len(m.X.Values), len(m.Y.Values)
	colours, hatched := make([]color.RGBA, columns*rows), make([]bool, columns*rows)
	for i := range colours {
		colours[i] = a.style.Background
		if cell := m.Nearest(i%columns, i/columns); cell != nil && cell.Refusal == nil {
			_, colours[i] = verdictOf(a.style, cell)
			if spread := scores.Max - scores.Min; cell.Sound && spread > 1e-6*math.Abs(scores.Max) {
				colours[i] = a.style.Tint(colours[i], 1-0.58*min(max((m.score(cell)-scores.Min)/spread, 0), 1))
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
	add := func(value float64) {
		label := experiment.Number(value, 3)
		if of.Choices != nil {
			label = of.Format(value)
		}
		a.ticks = append(a.ticks, plot.Tick{Value: of.Place(value), Label: label})
	}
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
	return a
}
