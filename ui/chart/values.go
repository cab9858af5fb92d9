package chart

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// This file plots the names that a typed method assigns.

// firstValue is the panel of the first of those names. The others follow it.
const firstValue Panel = 100

// Panels returns those that the run has: the usual ones, and then one for each name that its method assigns.
func (run Run) Panels() []Panel {
	panels := AllPanels()
	for i := range run.Method.Names() {
		panels = append(panels, firstValue+Panel(i))
	}
	return slices.DeleteFunc(panels, func(p Panel) bool { return !run.Has(p) })
}

// NameOf is [Panel.Name] for any of the run's panels. A name that a usual one has too is followed by a prime.
func (run Run) NameOf(p Panel) string {
	if p < firstValue || !run.Has(p) {
		return p.Name()
	}
	name := run.Method.Names()[p-firstValue].Name
	if _, isTaken := PanelNamed(name); isTaken {
		return name + "'"
	}
	return name
}

// TitleOf is [Panel.Title] for any of the run's panels.
func (run Run) TitleOf(p Panel) string {
	if p < firstValue {
		return p.Title()
	}
	return "value of " + run.Method.Names()[p-firstValue].Name
}

// PanelNamed is the inverse of [Run.NameOf].
func (run Run) PanelNamed(name string) (p Panel, found bool) {
	if p, found = PanelNamed(name); found || name == "" {
		return p, found
	}
	for p = firstValue; run.Has(p); p++ {
		if run.NameOf(p) == name {
			return p, true
		}
	}
	return Objective, false
}

// picture returns the scenario's own, or what the assignment on show has made. A path in the plane stays.
func (run Run) picture() picture.Picture {
	own := run.View.Picture(run.Snapshot, run.Assessment)
	if _, isPath := own.(picture.Plane); isPath || run.Update == 0 || run.Update > len(run.Method.Assignments) {
		return own
	}
	made := run.Method.Assignments[run.Update-1]
	return pictureOf(made, fmt.Sprintf("%s, from line %d", made.Name, made.Line), &run.State)
}

func pictureOf(a engine.Assignment, title string, state *engine.State) picture.Picture {
	values := a.Of(state)
	if a.Rows == 1 || a.Cols == 1 {
		return picture.Stems{
			Title: title, Sparse: len(values) > 1,
			Values: picture.Series{Name: a.Name, Values: values},
		}
	}
	size := max(linalg.Largest(values), 1e-300)
	tile := picture.Tile{
		Name: "blue below 0, orange above, to ±" + experiment.Number(size, 2), Values: values,
		Signed: size,
	}
	return picture.Images{Title: title, Rows: a.Rows, Cols: a.Cols, Tiles: []picture.Tile{tile}}
}

// drawValue shows an array as it stands, and a number against the iterations.
func (p *Painter) drawValue(run Run, c draw.Canvas, scale float64, style Style) {
	if p.Panel < firstValue || !run.Has(p.Panel) {
		p.drawPicture(run.picture(), run, c, scale, style)
		return
	}
	i := int(p.Panel - firstValue)
	name := run.Method.Names()[i]
	if name.Rows*name.Cols > 1 || i >= run.Whole.Names {
		p.drawPicture(pictureOf(name, "Value of "+name.Name, &run.State), run, c, scale, style)
		return
	}
	p.show(numberFigure(style, run, name.Name, i), c, scale, style)
}

// numberFigure has a logarithmic axis if the number is never negative, and has ranged over three powers of ten.
func numberFigure(style Style, run Run, name string, i int) figure {
	f := figure{title: withValue("Value of "+name, run, run.Sizes[i], 4), x: iterationAxis(run), layers: []layer{grid}}
	whole, histories := nothing, []*engine.History{}
	for _, h := range run.histories() {
		own := *h
		own.Columns = make([]engine.Column, len(h.Columns))
		for column := range own.Columns {
			span := h.Sizes(column)[i]
			own.Columns[column].Objective, whole = span, whole.Union(spanOf(span.Min, span.Max))
		}
		histories = append(histories, &own)
	}
	line := key{label: name, color: style.Blue}
	if whole.Min >= 0 && whole.Max > 1e3*whole.Min && run.Sizes[i] > 0 {
		f.y = decadeAxis(f.addSeries(logSize(objectiveOf), line, histories...))
	} else {
		f.y = steadyAxis(f.addSeries(objectiveOf, line, histories...))
	}
	f.layers = append(f.layers, marks(run, true))
	return f
}
