package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
)

// A measure picks one quantity out of a column of history.
type measure func(engine.Column) engine.Span

func objectiveOf(c engine.Column) engine.Span      { return c.Objective }
func logFeasibilityOf(c engine.Column) engine.Span { return logarithm(c.Feasibility) }
func logStepOf(c engine.Column) engine.Span        { return logarithm(c.Step) }

func logPenaltyOf(c engine.Column) engine.Span { return logarithm(c.Penalty) }

// logarithm takes 0 to −∞, which is drawn along the foot of the axis.
func logarithm(s engine.Span) engine.Span {
	return engine.Span{Min: math.Log10(s.Min), Max: math.Log10(s.Max)}
}

func objectiveFigure(style Style, run Run) figure {
	f := figure{title: withValue("Objective", run, run.Objective, 4), x: iterationAxis(run), layers: []layer{grid}}
	extent := f.addSeries(run.history(), objectiveOf, key{label: "objective", color: style.Blue})
	extent = withoutOpeningSpike(extent, run.history()).Union(f.addGhost(style, run, objectiveOf))
	if best := run.Assessment.Optimum; best != nil {
		extent = extent.Union(spanOf(best.Objective))
		f.layers = append(f.layers, lineLayer(picture.Line{B: 1, C: best.Objective}, style.Green))
		f.legend = append(f.legend, key{"exact optimum", style.Green, dashSymbol})
	}
	f.y = steadyAxis(extent)
	f.layers = append(f.layers, marks(run, true))
	return f
}

// withoutOpeningSpike lowers the top of the objective's range if the first few
// iterations tower so far over the rest that those would be a flat line.
func withoutOpeningSpike(extent engine.Span, h *engine.History) engine.Span {
	if h.First > 1 || len(h.Columns) < 100 {
		return extent
	}
	later := nothing
	for _, c := range h.Columns[len(h.Columns)/30:] {
		later = later.Union(c.Objective)
	}
	if room := max(later.Max-later.Min, math.Abs(later.Max)); room > 0 && extent.Max > later.Max+25*room {
		extent.Max = later.Max + room
	}
	return extent
}

func feasibilityFigure(style Style, run Run) figure {
	f := figure{title: "Step size (always feasible)", x: iterationAxis(run), layers: []layer{grid}}
	// The step is in front: where both are dense, its band is usually the narrower.
	extent, main := f.addSeries(run.history(), logStepOf, key{label: "step " + run.Method.Step, color: style.Orange}), logStepOf
	if run.Method.Feasibility != "" {
		f.title, main = withValue("Feasibility", run, run.Feasibility, 2), logFeasibilityOf
		extent = extent.Union(f.addSeries(run.history(), main, key{label: run.Method.Feasibility, color: style.Blue}))
		slices.Reverse(f.legend)
	}
	if rhoHasMoved(run) {
		label := "ρ " + scenarios.Number(cmp.Or(run.Penalty, run.Settings.Get(engine.Rho)), 3)
		extent = extent.Union(f.addSeries(run.history(), logPenaltyOf, key{label: label, color: style.Green}))
	}
	extent = extent.Union(f.addGhost(style, run, main))
	f.y = decadeAxis(extent)
	f.layers = append(f.layers, marks(run, false))
	return f
}

// rhoHasMoved reports whether a rule has taken ρ from where it began.
func rhoHasMoved(run Run) bool {
	return slices.ContainsFunc(run.Whole.Columns, func(c engine.Column) bool {
		return c.Penalty.Max != 0 && (c.Penalty.Min != c.Penalty.Max || c.Penalty != run.Whole.Columns[0].Penalty)
	})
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

func (s series) draw(a area) {
	lows, highs := make([]vg.Point, len(s.spans)), make([]vg.Point, len(s.spans))
	for i, span := range s.spans {
		lows[i], highs[i] = a.point(s.iteration(i), span.Min), a.point(s.iteration(i), span.Max)
		lows[i].Y, highs[i].Y = min(max(lows[i].Y, a.Min.Y), a.Max.Y), min(max(highs[i].Y, a.Min.Y), a.Max.Y)
	}
	if s.history.Stride == 1 {
		curve(a, s.color, 1.5*a.style.unit(), lows)
	} else if len(lows) > 0 {
		fill(a.Canvas, s.color, envelope(lows, highs, 1.5*a.style.unit()))
	}
}
