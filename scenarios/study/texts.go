package study

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
)

// This file lets a race hold several texts of one problem.

// OfSameProblem returns the entries that are of the lead's problem. One that is typed in another text must have the
// same data, and the same optimum at the lead's γ. The only error is the context's.
func OfSameProblem(
	ctx context.Context, lead scenarios.Experiment, instance *scenarios.Instance, entries []scenarios.Experiment,
) ([]scenarios.Experiment, error) {
	optimum := func(e scenarios.Experiment) float64 {
		resolved, _ := instance.Task(lead.Solver).Resolve(lead.Settings)
		e, err := scenarios.Setup{
			Scenario: e.Scenario.ID, Solver: e.Scenario.Solvers[0].ID, Text: e.Text, Data: e.Data,
			Set: append(e.Problem.Assignments(), "rule=auto", "splitting=terms",
				fmt.Sprint(engine.Gamma, "=", resolved.Get(engine.Gamma))),
		}.Resolve()
		if err != nil {
			return math.NaN()
		}
		return optimumOf(ctx, e, instance)
	}
	optima := map[string]float64{}
	isOther := func(e scenarios.Experiment) bool {
		if e.Text == lead.Text || e.Scenario != lead.Scenario || !maps.Equal(e.Data, lead.Data) {
			return !e.SameProblem(lead)
		}
		for _, own := range []scenarios.Experiment{lead, e} {
			if _, isKnown := optima[own.Text]; !isKnown {
				optima[own.Text] = optimum(own)
			}
		}
		return !(math.Abs(optima[e.Text]-optima[lead.Text]) <= 1e-5*math.Abs(optima[lead.Text])+1e-14)
	}
	return slices.DeleteFunc(slices.Clone(entries), isOther), ctx.Err()
}

// optimumOf returns NaN if none is found.
func optimumOf(ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance) float64 {
	started, err := e.Start(ctx, instance, nil)
	if err != nil || started.Run.Solve(ctx, started.Iterations, nil) != nil {
		return math.NaN()
	}
	end := started.Run.Conclude()
	if found, err := started.Finish(ctx, end); err == nil && started.IsSolved(found) {
		return found.Answer(end).Objective
	}
	return math.NaN()
}

const shorterText = "the shorter text"

// nameText returns the line of a text that is in fewest of the others, or "" if they are the same text.
func nameText(text string, others []scenarios.Experiment) string {
	const longest = 32
	linesOf := func(text string) (lines []string) {
		for line := range strings.Lines(text) {
			lines = append(lines, strings.Join(strings.Fields(strings.TrimLeft(line, "#%/ ")), " "))
		}
		return lines
	}
	others = slices.DeleteFunc(slices.Clone(others), func(other scenarios.Experiment) bool {
		return other.Text == text
	})
	name, mostLacking := shorterText, 0
	for _, line := range linesOf(text) {
		lacking := 0
		for _, other := range others {
			if line != "" && !slices.Contains(linesOf(other.Text), line) {
				lacking++
			}
		}
		if lacking > mostLacking {
			name, mostLacking = line, lacking
		}
	}
	switch characters := []rune(name); {
	case len(others) == 0:
		return ""
	case len(characters) > longest:
		return string(characters[:longest]) + "…"
	}
	return name
}
