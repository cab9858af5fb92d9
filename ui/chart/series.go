package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// A measure picks one quantity out of a column of history.
type measure func(engine.Column) engine.Span

func objectiveOf(c engine.Column) engine.Span    { return c.Objective }
func feasibilityOf(c engine.Column) engine.Span  { return c.Feasibility }
func stepOf(c engine.Column) engine.Span         { return c.Step }
func penaltyOf(c engine.Column) engine.Span      { return c.Penalty }
func meritOf(c engine.Column) engine.Span        { return c.Merit }
func dualResidualOf(c engine.Column) engine.Span { return c.DualResidual }
func lagrangianOf(c engine.Column) engine.Span   { return c.Lagrangian }

// signed gives a measure the sign that a function gives to an objective.
func signed(stated func(float64) float64, of measure) measure {
	if stated(1) > 0 {
		return of
	}
	return func(c engine.Column) engine.Span { return negative(of(c)) }
}

func negative(s engine.Span) engine.Span { return engine.Span{Min: 0 - s.Max, Max: 0 - s.Min} }

// logarithm takes 0 to −∞, which is drawn along the foot of the axis.
func logarithm(s engine.Span) engine.Span {
	return engine.Span{Min: math.Log10(s.Min), Max: math.Log10(s.Max)}
}

// addSeries adds a curve against the iterations, behind those already added. It returns
// the extent of its finite values.
func (f *figure) addSeries(of measure, k key, histories ...*engine.History) engine.Span {
	return f.addAgainst(func(iteration float64) float64 { return iteration }, of, k, histories...)
}

// addAgainst is addSeries against anything that grows with the iterations. Each history
// takes over where the one before ends.
func (f *figure) addAgainst(
	across func(iteration float64) float64, of measure, k key, histories ...*engine.History,
) engine.Span {
	extent, covered := nothing, 0
	for _, h := range histories {
		s := newSeries(k.color, len(h.Columns))
		s.thinned, s.isBand = h.Stride > 1, f.bands
		for i := max(covered/h.Stride-1, 0); i < len(h.Columns); i++ {
			x := across(middleOf(h, i))
			if place := f.x.place(x); place >= f.x.Min && place <= f.x.Max {
				span := of(h.Columns[i])
				s.across, s.spans = append(s.across, x), append(s.spans, span)
				extent = extent.Union(spanOf(span.Min, span.Max))
			}
		}
		f.layers, covered = slices.Insert(f.layers, 1, s.draw), h.Last
	}
	f.addKey(k.label, k.color, k.symbol)
	return extent
}

// addLevel adds a dashed line across the plot at a height, and returns its extent.
func (f *figure) addLevel(height float64, label string, colour color.RGBA) engine.Span {
	f.addLayer(key{label, colour, dashSymbol}, lineLayer(picture.Line{B: 1, C: height}, colour))
	return spanOf(height)
}

// addPast adds the runs that lie under this one.
func (f *figure) addPast(style Style, run Run, of measure, named bool) engine.Span {
	extent := nothing
	for _, p := range run.past(style) {
		if !named {
			p.label = ""
		}
		if within := f.addSeries(of, key{label: p.label, color: p.colour}, &p.Whole); within != nothing {
			extent = extent.Union(within)
		} else if named {
			f.legend = f.legend[:len(f.legend)-1] // none of it is in view
		}
	}
	return extent
}

// A series is a measure over iterations, a span for each column of its history.
type series struct {
	across  []float64
	spans   []engine.Span
	thinned bool
	isBand  bool
	color   color.RGBA
}

func newSeries(colour color.RGBA, capacity int) series {
	return series{across: make([]float64, 0, capacity), spans: make([]engine.Span, 0, capacity), color: colour}
}

// middleOf returns the middle iteration of a column.
func middleOf(h *engine.History, column int) float64 {
	return min(float64(h.First+column*h.Stride)+float64(h.Stride-1)/2, float64(h.Last))
}

func (s series) draw(a area) {
	edge := func(of func(engine.Span) float64) []vg.Point {
		points := make([]vg.Point, len(s.spans))
		for i, span := range s.spans {
			points[i] = a.point(s.across[i], of(span))
			points[i].Y = min(max(points[i].Y, a.Min.Y), a.Max.Y)
		}
		return points
	}
	lows := edge(func(span engine.Span) float64 { return span.Min })
	if isBand := s.isBand && vg.Length(len(lows)) > a.Size().X; !s.thinned && !isBand {
		curve(a, s.color, 1.5*a.style.unit(), lows)
	} else if len(lows) > 0 {
		highs := edge(func(span engine.Span) float64 { return span.Max })
		envelope(a, s.color, 1.5*a.style.unit(), lows, highs, isBand)
	}
}
