package editor

import (
	"strings"

	"admmlab/engine"
	"admmlab/ui/internal/widgets"
)

// describeSplitting sets out how the problem was split, and what the solver does with the parts. The parts quote the
// user's text, so they are shown as they stand.
func describeSplitting(parts []string, solver engine.Info, s engine.Settings) (lines []widgets.Line) {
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
	heading("The splitting")
	for _, part := range parts {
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
