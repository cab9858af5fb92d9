package editor

import (
	"cmp"
	"fmt"
	"strings"

	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/widgets"
)

// describeSplitting sets out how the problem was split, and what the solver does with the parts. The parts quote the
// user's text, so they are shown as they stand.
func describeSplitting(instance *scenarios.Instance, solver engine.Info, s engine.Settings) (lines []widgets.Line) {
	var symbols []string
	for _, p := range solver.Params {
		symbols = append(symbols, "{"+p.Key+"}", p.Label())
	}
	withSymbols := strings.NewReplacer(symbols...)
	heading := func(title string) {
		line := widgets.Sentence(title, widgets.Foreground, true)
		line.Spaced = lines != nil
		lines = append(lines, line)
	}
	add := func(line widgets.Line, text string) {
		line.Small, line.Indented = true, strings.HasPrefix(text, " ")
		lines = append(lines, line)
	}
	formulas := func(texts ...string) {
		for _, text := range texts {
			add(widgets.Formula(withSymbols.Replace(strings.TrimSpace(text)), solver), text)
		}
	}
	for _, warning := range instance.Warnings {
		add(widgets.Sentence(widgets.Capitalised(warning)+".", theme.ColorNameWarning, false), "")
	}
	if solver.Assignments == nil { // or else the splitting is the user's
		heading("The splitting")
		for _, part := range instance.Splitting {
			add(widgets.Sentence(strings.TrimSpace(part), widgets.Foreground, false), part)
		}
	}
	if solver.Lagrangian == "" {
		return lines
	}
	heading("The augmented Lagrangian")
	formulas("L_ρ = " + solver.Lagrangian)
	heading("One iteration of " + solver.Name)
	if solver.Simplified != nil {
		solver.Updates = solver.Simplified(s)
	}
	formulas(solver.Updates...)
	return lines
}

// describeValues lists what the last iteration assigned. If only one update is on show, it stops there, and lights it.
func describeValues(assignments []engine.Assignment, s *engine.Snapshot, update int) []widgets.Line {
	title := fmt.Sprint("The values of iteration ", s.Iteration)
	if s.Iteration == 0 {
		title, assignments = "Press Step to take one update at a time", nil
	}
	lines := []widgets.Line{widgets.Sentence(title, widgets.Foreground, true)}
	for i, a := range assignments[:min(cmp.Or(update, len(assignments)), len(assignments))] {
		line := widgets.Sentence(fmt.Sprintf("line %d:  %s = %s", a.Line, a.Name, writeValues(a, &s.State)),
			widgets.Foreground, false)
		line.Small, line.Lit = true, i+1 == update
		lines = append(lines, line)
	}
	return lines
}

func writeValues(a engine.Assignment, state *engine.State) string {
	const most = 4
	values := a.Of(state)
	if len(values) == 1 {
		return experiment.Number(values[0], 5)
	}
	first := widgets.Names(values[:min(len(values), most)], func(v float64) string { return experiment.Number(v, 3) })
	if len(values) <= most {
		return "(" + strings.Join(first, ", ") + ")"
	}
	return fmt.Sprintf("(%s, …), of norm %s", strings.Join(first, ", "), experiment.Number(linalg.Norm(values), 4))
}

// listFunctions gives each with its formula and its help, under its topic.
func listFunctions(functions []experiment.Function) (lines []widgets.Line) {
	for i, f := range functions {
		if i == 0 || f.Topic != functions[i-1].Topic {
			heading := widgets.Sentence(f.Topic, widgets.Foreground, true)
			heading.Spaced = i > 0
			lines = append(lines, heading)
		}
		usage := widgets.Sentence(f.Usage+":  "+f.Formula, widgets.Foreground, false)
		help := widgets.Sentence(f.Help, widgets.ColorMuted, false)
		usage.Small, help.Small, help.Indented = true, true, true
		lines = append(lines, usage, help)
	}
	return lines
}
