package chart

import (
	"image/color"
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// This file makes the plots that show the multiplier's side of a run.

func residualsFigure(style Style, run Run) figure {
	f := figure{title: "Primal and dual residuals", x: iterationAxis(run), layers: []layer{grid}}
	extent, readings := nothing, []reading{}
	add := func(of measure, label string, colour color.RGBA, limit float64) {
		extent = extent.Union(f.addSeries(logSize(of), key{label: label, color: colour}, run.histories()...))
		readings = append(readings, reading{of, colour})
		if limit > 0 {
			extent = extent.Union(f.addLevel(math.Log10(limit), "", colour))
		}
	}
	add(feasibilityOf, "primal "+run.Method.Feasibility, style.Blue, run.PrimalLimit)
	add(dualResidualOf, "dual "+dualResidualFormula(run), style.Purple, run.DualLimit)
	if run.PrimalLimit > 0 || run.DualLimit > 0 {
		f.addKey("to stop", style.Muted, dashSymbol)
	}
	f.y = decadeAxis(extent)
	f.addEvents(style, run)
	f.layers = append(f.layers, marks(run, false), readOff(run, readings...))
	return f
}

// centreTerm matches a norm of two parts, of which the second is the centre's.
var centreTerm = regexp.MustCompile(`^‖\((.*), μ\(x − z\)\)‖$`)

// dualResidualFormula leaves out the centre's part at μ = 0, as a textbook does.
func dualResidualFormula(run Run) string {
	if _, declared := run.Settings.Param(engine.Mu); declared && run.Settings.Get(engine.Mu) == 0 {
		return centreTerm.ReplaceAllString(run.Method.DualResidual, "‖$1‖")
	}
	return run.Method.DualResidual
}

func lagrangianFigure(style Style, run Run) figure {
	f := figure{
		title: withValue("Augmented Lagrangian", run, run.Lagrangian, 4), x: iterationAxis(run), layers: []layer{grid},
	}
	extent := f.addSeries(lagrangianOf, key{label: "Lagrangian", color: style.Green}, run.histories()...)
	extent = extent.Union(f.addSeries(objectiveOf, key{label: "objective", color: style.Blue}, run.histories()...))
	f.y = steadyAxis(extent)
	readings := readOff(run, reading{lagrangianOf, style.Green}, reading{objectiveOf, style.Blue})
	f.layers = append(f.layers, marks(run, true), readings)
	return f
}

var subscripts = strings.NewReplacer(
	"0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")

// multiplierFigure shares the other plots' axis for as long as the swings reach back that far.
func multiplierFigure(style Style, run Run) figure {
	swings := run.Swings
	f := figure{title: "Multiplier", x: iterationAxis(run), layers: []layer{grid}}
	if len(swings.Entries) < len(run.Multiplier) {
		f.title += ": the entries that swing most"
	}
	if len(swings.Iterations) > 0 && swings.Iterations[0] > max(run.iterations().Min, 1) {
		run.Zoom = engine.Span{Min: swings.Iterations[0], Max: float64(run.Iteration)}
		f.x = countAxis(run.Zoom, "latest iterations")
	}
	extent, colours := nothing, [...]color.RGBA{style.Purple, style.Sky, style.Yellow, style.Muted, style.Text}
	// A sample holds until the next, which on a converged run may be far off. So the line begins with the last
	// one before the axis does.
	first := sort.Search(len(swings.Iterations), func(j int) bool { return f.x.place(swings.Iterations[j]) > f.x.Min })
	sign := 1.0
	if run.Method.NegatesMultiplier {
		sign = -1
	}
	for i, entry := range swings.Entries {
		line := newSeries(colours[i%len(colours)], len(swings.Iterations))
		for j := max(first-1, 0); j < len(swings.Iterations) && f.x.place(swings.Iterations[j]) <= f.x.Max; j++ {
			line.across = append(line.across, max(swings.Iterations[j], f.x.value(f.x.Min)))
			line.spans = append(line.spans, spanOf(sign*entry.Values[j]))
			extent = extent.Union(spanOf(sign * entry.Values[j]))
		}
		f.addLayer(key{"λ" + subscripts.Replace(strconv.Itoa(entry.Index+1)), line.color, lineSymbol}, line.draw)
	}
	f.y = steadyAxis(extent)
	f.layers = append(f.layers, marks(run, false))
	return f
}

// portraitFigure draws a loop for an oscillation, and a spiral for one that is being damped.
func portraitFigure(style Style, run Run, was *Painter) figure {
	swings := run.Swings
	path := func(across []float64) (p picture.Path) {
		p.Dotted = run.Verdict.Period > 0 && run.Verdict.Period <= 12 // so that its steps can be counted
		for i, x := range across {
			p.Points = append(p.Points, engine.Point{X: x, Y: swings.Multiplier[i]})
		}
		return p
	}
	f := figure{
		title: "Phase portrait, along the main swing",
		x:     steadyAxis(spanOf(swings.X...).Union(spanOf(swings.Centre...))).orKeep(was.x),
		y:     steadyAxis(spanOf(swings.Multiplier...)).orKeep(was.y),
	}
	f.x.label, f.up = "iterate", "multiplier"
	f.addKey("iterate", style.Blue, lineSymbol)
	if swings.Centre != nil && !slices.Equal(swings.Centre, swings.X) {
		f.addLayer(key{"centre z", style.Green, lineSymbol}, pathLayer(path(swings.Centre), style.Green, 0.8))
	}
	f.layers = append(f.layers, pathLayer(path(swings.X), style.Blue, 0.8))
	return f
}
