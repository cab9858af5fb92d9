package editor

import (
	"strings"

	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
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
	heading("The splitting")
	for _, part := range instance.Splitting {
		add(widgets.Sentence(strings.TrimSpace(part), widgets.Foreground, false), part)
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
