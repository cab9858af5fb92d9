package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A measure picks one quantity out of a column of history.
type measure func(engine.Column) engine.Span

func objectiveOf(c engine.Column) engine.Span      { return c.Objective }
func logFeasibilityOf(c engine.Column) engine.Span { return logarithm(c.Feasibility) }
func logStepOf(c engine.Column) engine.Span        { return logarithm(c.Step) }

// logarithm takes 0 to −∞, which is drawn along the foot of the axis.
func logarithm(s engine.Span) engine.Span {
	return engine.Span{Min: math.Log10(s.Min), Max: math.Log10(s.Max)}
}

func objectiveFigure(style Style, run Run) figure {
	f := figure{title: withValue("Objective", run, run.Objective, 4), x: iterationAxis(run), layers: []layer{grid}}
	extent := f.addSeries(run.history(), objectiveOf, key{label: "objective", color: style.Blue})
	extent = extent.Union(f.addGhost(style, run, objectiveOf))
	f.y = steadyAxis(extent)
	f.layers = append(f.layers, marks(run, true))
	return f
}

func feasibilityFigure(style Style, run Run) figure {
	f := figure{title: "Step size (always feasible)", x: iterationAxis(run), layers: []layer{grid}}
	extent, main := nothing, logStepOf
	if run.Method.Feasibility != "" {
		f.title, main = withValue("Feasibility", run, run.Feasibility, 2), logFeasibilityOf
		extent = f.addSeries(run.history(), main, key{label: run.Method.Feasibility, color: style.Blue})
	}
	extent = extent.Union(f.addSeries(run.history(), logStepOf, key{label: "step " + run.Method.Step, color: style.Orange}))
	extent = extent.Union(f.addGhost(style, run, main))
	f.y = decadeAxis(extent)
	f.layers = append(f.layers, marks(run, false))
	return f
}

func withValue(title string, run Run, value float64, digits int) string {
	if run.Iteration == 0 {
		return title
	}
	return title + "  " + scenarios.Number(value, digits)
}

// addSeries adds a curve behind those already added, and returns the extent of its finite values.
func (f *figure) addSeries(h *engine.History, of measure, k key) engine.Span {
	s := series{spans: make([]engine.Span, 0, len(h.Columns)), history: h, color: k.color}
	extent := nothing
	for i, column := range h.Columns {
		if x := s.iteration(i); x > f.x.Max {
			break
		}
		span := of(column)
		s.spans, extent = append(s.spans, span), extent.Union(spanOf(span.Min, span.Max))
	}
	f.layers = slices.Insert(f.layers, 1, s.draw)
	f.legend = append(f.legend, k)
	return extent
}

func (f *figure) addGhost(style Style, run Run, of measure) engine.Span {
	if run.Ghost == nil || run.history().First > 1 {
		return nothing
	}
	return f.addSeries(&run.Ghost.Whole, of, key{label: "last run", color: style.Ghost})
}

// A series is a measure over iterations, a span for each column of its history.
type series struct {
	spans   []engine.Span
	history *engine.History
	color   color.RGBA
}

// iteration returns the middle iteration of a column.
func (s series) iteration(column int) float64 {
	h := s.history
	return min(float64(h.First+column*h.Stride)+float64(h.Stride-1)/2, float64(h.Last))
}

// maxPointsPerPixel is the density beyond which a line is only a blur.
const maxPointsPerPixel = 3.5

func (s series) draw(a area) {
	if len(s.spans) == 0 {
		return
	}
	width := 1.5 * a.style.unit()
	lows, highs := make([]vg.Point, len(s.spans)), make([]vg.Point, len(s.spans))
	for i, span := range s.spans {
		lows[i], highs[i] = a.point(s.iteration(i), span.Min), a.point(s.iteration(i), span.Max)
		lows[i].Y, highs[i].Y = max(lows[i].Y, a.Min.Y), max(highs[i].Y, a.Min.Y)
	}
	last := len(lows) - 1
	switch {
	case last == 0:
		dots(a.Canvas, s.color, 1.5*width, lows[0])
	case s.history.Stride == 1 && vg.Length(last) <= maxPointsPerPixel*(lows[last].X-lows[0].X):
		stroke(a.Canvas, s.color, width, lows)
	default:
		fill(a.Canvas, s.color, envelope(lows, highs, width))
	}
}

// envelope returns the band between the least and greatest values in each strip
// one line wide. However dense the points, no extreme is lost.
func envelope(lows, highs []vg.Point, width vg.Length) vg.Path {
	var bottom, top []vg.Point
	for i := 0; i < len(lows); {
		first := i
		low, high := lows[i].Y, highs[i].Y
		if i > 0 { // reach to the strip before, so that a steep curve stays joined
			low, high = min(low, highs[i-1].Y), max(high, lows[i-1].Y)
		}
		for ; i < len(lows) && lows[i].X < lows[first].X+width; i++ {
			low, high = min(low, lows[i].Y), max(high, highs[i].Y)
		}
		x := (lows[first].X + lows[i-1].X) / 2
		bottom = append(bottom, vg.Point{X: x - width/4, Y: low - width/2}, vg.Point{X: x + width/4, Y: low - width/2})
		top = append(top, vg.Point{X: x - width/4, Y: high + width/2}, vg.Point{X: x + width/4, Y: high + width/2})
	}
	slices.Reverse(top)
	var path vg.Path
	addPolygon(&path, append(bottom, top...)...)
	return path
}
