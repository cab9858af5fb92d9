package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/scenarios/study"
)

// A Family is one or more runs, each on every instance of a family. Its first panel has the median of their residuals,
// and its second each instance's iterations.
type Family struct {
	Runs   []study.FamilyRun
	Log    bool // for the iterations of the first panel
	Legend bool // names the runs; the window has a table for that
}

func (m Family) draw(p *Painter, c draw.Canvas, scale float64, style Style) {
	f := m.instancesFigure(style)
	if p.Panel == Objective {
		f = m.trendFigure(style)
	}
	for i, run := range m.Runs {
		if m.Legend && len(m.Runs) > 1 {
			f.addKey(run.Label, style.Colour(i), lineSymbol)
		}
	}
	p.show(f, c, scale, style)
}

func (m Family) trendFigure(style Style) figure {
	f := figure{title: "Residual: the median, and the middle half", up: "residual", layers: []layer{grid}}
	extent, last, settled := nothing, 10.0, 0.0
	for i, run := range m.Runs {
		spreads := run.Outcome.TrendSpreads()
		var low, middle, high []engine.Point
		for j, s := range spreads {
			at := func(residual float64) engine.Point {
				return engine.Point{X: study.TrendIterations[j], Y: math.Log10(max(residual, 1e-300))}
			}
			low, middle, high = append(low, at(s.Q1)), append(middle, at(s.Median)), append(high, at(s.Q3))
			extent = extent.Union(spanOf(math.Log10(s.Q1), math.Log10(s.Q3)))
		}
		if last = max(last, study.TrendIterations[len(spreads)-1]); run.Outcome.Share() == 1 {
			settled = max(settled, study.TrendIterations[len(spreads)-1])
		}
		slices.Reverse(high)
		f.layers = append(f.layers, func(a area) {
			fillPolygon(a.Canvas, translucent(style.Colour(i)), a.ClipPolygonXY(a.points(append(low, high...))))
			stroke(a.Canvas, style.Colour(i), 1.8*style.unit(), a.ClipLinesXY(a.points(middle))...)
		})
	}
	if settled > 0 && !m.Log { // a run that never settles must not squash the others
		last = min(last, 2*settled)
	}
	f.x, f.y = countAxis(engine.Span{Max: 1.02 * last}, "iterations"), decadeAxis(extent)
	if m.Log {
		f.x = logAxis(engine.Span{Min: 1, Max: last}, "iterations")
	}
	return f
}

// spot returns where a run's instance is drawn. The runs stand a little apart, so that none hides another.
func (m Family) spot(run, instance int) engine.Point {
	shift := 0.6 * ((float64(run)+0.5)/float64(len(m.Runs)) - 0.5)
	counted := max(m.Runs[run].Outcome.Members[instance].Counted(), 1)
	return engine.Point{X: float64(instance+1) + shift, Y: float64(counted)}
}

// Nearest returns the run and the instance that are drawn nearest to a point of the second panel.
func (m Family) Nearest(at engine.Point) (run, instance int, found bool) {
	least := math.Inf(1)
	for i, r := range m.Runs {
		for j, o := range r.Outcome.Members {
			spot := m.spot(i, j)
			distance := math.Hypot((spot.X-at.X)/float64(len(r.Outcome.Members)), math.Log10(spot.Y/at.Y)/3)
			if o.Refusal == nil && distance < least {
				run, instance, found, least = i, j, true, distance
			}
		}
	}
	return run, instance, found
}

func (m Family) instancesFigure(style Style) figure {
	f := figure{title: "Each instance", up: "iterations", layers: []layer{grid}}
	extent, count, hasFailures := nothing, 1, false
	for i, run := range m.Runs {
		var converged, failed []engine.Point
		for j, o := range run.Outcome.Members {
			switch count = max(count, j+1); {
			case o.Refusal != nil:
				continue
			case o.Status == engine.Converged:
				converged = append(converged, m.spot(i, j))
			default:
				failed, hasFailures = append(failed, m.spot(i, j)), true
			}
			extent = extent.Union(spanOf(m.spot(i, j).Y))
		}
		f.layers = append(f.layers, func(a area) {
			dots(a.Canvas, style.Colour(i), 3*style.unit(), a.points(converged)...)
			rings(a.Canvas, style.Colour(i), 4.5*style.unit(), a.points(failed)...)
		})
	}
	if hasFailures {
		f.addKey("did not converge", style.Muted, ringSymbol)
	}
	if extent == nothing {
		extent = spanOf(1, 10)
	}
	f.x = countAxis(engine.Span{Min: 0.3, Max: float64(count) + 0.7}, "instance")
	f.y = logAxis(engine.Span{Min: extent.Min / 1.2, Max: extent.Max * 1.2}, "")
	return f
}
