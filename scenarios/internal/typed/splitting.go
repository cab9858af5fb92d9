package typed

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// This file writes out the splitting, and a method's formulas, in the user's own names.

// mostLines is how many rows or bounds are written out before the rest are only counted.
const mostLines = 8

// symbols matches the letters of the methods' formulas that a user's names replace, or may clash with.
var symbols = regexp.MustCompile(`h\(x\)|Mx − c|Mᵀ|\bM?x(_old)?\b|\b[chpvwzLMP]\b`)

// inUsersNames puts the user's unknowns for x, and a prime on any other letter that the text has taken.
func inUsersNames(formula string, m *model.Model) string {
	x := unknownsOf(m)
	return symbols.ReplaceAllStringFunc(formula, func(symbol string) string {
		switch {
		case (symbol == "Mx − c" || symbol == "Mᵀ") && !m.HasAffineRows():
			return map[string]string{"Mx − c": own("g", m) + arguments(m), "Mᵀ": "∇" + own("g", m) + "ᵀ"}[symbol]
		case symbol == "Mx − c":
			return inUsersNames("Mx", m) + " − " + own("c", m)
		case symbol == "Mᵀ":
			return own("M", m) + "ᵀ"
		case symbol == "h(x)":
			return own("h", m) + arguments(m)
		case symbol == "Mx" && len(m.Variables) == 1 && len(x) > 1:
			return own("M", m) + "·" + x
		case symbol == "Mx":
			return own("M", m) + x
		case symbol[0] == 'x':
			return x + symbol[1:]
		}
		return own(symbol, m)
	})
}

func own(symbol string, m *model.Model) string {
	if slices.Contains(m.Taken, symbol) {
		return symbol + "′"
	}
	return symbol
}

func unknownsOf(m *model.Model) string { return tuple(namesOf(m)) }

func namesOf(m *model.Model) (names []string) {
	for _, v := range m.Variables {
		names = append(names, v.Name)
	}
	return names
}

func arguments(m *model.Model) string { return "(" + strings.Join(namesOf(m), ", ") + ")" }

func tuple(parts []string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// adapted returns what a method says of itself on this problem.
func adapted(info engine.Info, m *model.Model) engine.Info {
	renamed := func(formulas []string) (own []string) {
		for _, formula := range formulas {
			own = append(own, inUsersNames(formula, m))
		}
		return own
	}
	info.Updates, info.Params = renamed(info.Updates), slices.Clone(info.Params)
	if simplified := info.Simplified; simplified != nil {
		info.Simplified = func(s engine.Settings) []string { return renamed(simplified(s)) }
	}
	info.Problem, info.Lagrangian = inUsersNames(info.Problem, m), inUsersNames(info.Lagrangian, m)
	for i, p := range info.Params {
		switch {
		case p.Key == engine.Gamma && !m.UsesGamma:
			info.Params[i].Idle = func(engine.Settings) string { return notInTheText }
		case (p.Key == engine.Rho || p.Key == engine.Alpha) && m.Rows == 0:
			info.Params[i].Idle = func(engine.Settings) string { return "no effect: nothing is split off" }
		}
	}
	return info
}

// splittingOf returns h, the rows of M, P, the bounds and the x-update, a line each.
func splittingOf(p *solve.Problem) []string {
	m := p.Model
	lines := []string{own("h", m) + arguments(m) + " = " + m.Words}
	if m.Rows == 0 {
		lines = append(lines, inUsersNames("There is no penalty, and no constraint but bounds, so M has no rows.", m))
	} else {
		heading := inUsersNames("v = Mx − c, where M is ", m) + fmt.Sprintf("%d×%d:", m.Rows, m.Unknowns)
		if !m.HasAffineRows() {
			heading = inUsersNames("v = Mx − c, which has ", m) + experiment.Count(m.Rows, "row") + ":"
		}
		var rows, terms []string
		for k, s := range m.Slices {
			rows, terms = append(rows, rowsOf(m, s, m.Parts[k])...), append(terms, termsOf(m, s, m.Parts[k])...)
		}
		lines = slices.Concat(lines, []string{heading}, abridged(rows),
			[]string{inUsersNames("P(v) is the sum of:", m)},
			abridged(terms))
	}
	if m.UsesGamma && m.Rows > 0 {
		lines = append(lines, "The numbers here are those at γ = "+experiment.Number(m.Gamma, 4)+".")
	}
	if bounds := boundsOf(m, m.BoundedUnknowns()); bounds != "" {
		lines = append(lines, "Kept exactly: "+bounds)
	}
	if m.Unknowns > m.UnknownOf(m.Outputs()-1)+1 {
		lines = append(lines, "Each t′ is a further unknown, which stands for a term that is inside another.")
	}
	return append(lines, xUpdateOf(p))
}

func xUpdateOf(p *solve.Problem) string {
	update := "ADMM's " + unknownsOf(p.Model) + "-update is "
	switch {
	case p.Way != "":
		return update + "a linear system, solved by " + string(p.Way) + "."
	case p.BoundedUnknowns() != nil:
		return update + "solved by Newton's method within the bounds, with " + string(system.ByIteration) + "."
	}
	return update + "solved by Newton's method, with " + string(system.ByIteration) + "."
}

func abridged(lines []string) (indented []string) {
	for _, line := range lines[:min(len(lines), mostLines)] {
		indented = append(indented, "    "+line)
	}
	if len(lines) > mostLines {
		indented = append(indented, fmt.Sprintf("    … and %d more", len(lines)-mostLines))
	}
	return indented
}

func entriesOfV(m *model.Model, first, end int) string {
	if end == first+1 {
		return fmt.Sprintf("%s(%d)", own("v", m), end)
	}
	return fmt.Sprintf("%s(%d:%d)", own("v", m), first+1, end)
}

// rowsOf writes a few rows out, and otherwise quotes the text that they come from.
func rowsOf(m *model.Model, s *program.Slice, part model.Part) (lines []string) {
	const mostWritten = 3
	whole := entriesOfV(m, s.First, s.First+s.Rows) + " = "
	switch {
	case s.Rows <= mostWritten && m.IsAffine(s.Affine):
		for i := range s.Rows {
			lines = append(lines, entriesOfV(m, s.First+i, s.First+i+1)+" = "+writeRow(m, s.Written(), i, s.Offset(i)))
		}
		return lines
	case part.IsOfBounds:
		return []string{whole + "the unknowns that have bounds"}
	case !m.IsAffine(s.Affine) && s.Kind == program.Intervals:
		return []string{whole + "the terms of " + part.Of + " that are not constant"}
	case s.Kind == program.Intervals:
		return []string{whole + "the linear constraints, each scaled to length 1"}
	case part.Of == "":
		return []string{whole + fmt.Sprintf("the argument on line %d", s.Line(0))}
	}
	return []string{whole + part.Of}
}

// termsOf has one for each run of rows that P treats alike.
func termsOf(m *model.Model, s *program.Slice, part model.Part) (terms []string) {
	add := func(term string, row int) {
		place := "the bounds"
		if s.Line(row) > 0 {
			place = fmt.Sprint("line ", s.Line(row))
		}
		terms = append(terms, fmt.Sprintf("%s   (%s; %s)", term, place, part.Step))
	}
	if s.Kind != program.Intervals {
		add(strings.Replace(part.Term, "%s", entriesOfV(m, s.First, s.First+s.Rows), 1), 0)
		return terms
	}
	for first, end := 0, 0; first < s.Rows; first = end {
		areAlike, areEquations := true, true
		for ; end < s.Rows && s.Line(end) == s.Line(first); end++ {
			areAlike = areAlike && s.Lower[end] == s.Lower[first] && s.Upper[end] == s.Upper[first]
			areEquations = areEquations && s.Lower[end] == s.Upper[end]
		}
		v := entriesOfV(m, s.First+first, s.First+end)
		switch {
		case areAlike:
			add("0 if "+writeInterval(v, s.Lower[first], s.Upper[first])+", else ∞", first)
		case areEquations:
			add("0 if "+v+" equals its right side, else ∞", first)
		default:
			add("0 if "+v+" is within its limits, else ∞", first)
		}
	}
	return terms
}

func boundsOf(m *model.Model, unknowns []int) string {
	if len(m.Variables) == 1 && unknowns != nil && slices.Min(m.Lower) == slices.Max(m.Lower) &&
		slices.Min(m.Upper) == slices.Max(m.Upper) {
		return writeInterval(m.Variables[0].Name, m.Lower[0], m.Upper[0])
	}
	var bounds []string
	for _, j := range unknowns[:min(len(unknowns), mostLines)] {
		bounds = append(bounds, writeInterval(m.Name(j), m.Lower[j], m.Upper[j]))
	}
	if len(unknowns) > mostLines {
		bounds = append(bounds, fmt.Sprintf("… and %d more", len(unknowns)-mostLines))
	}
	return strings.Join(bounds, ",  ")
}

func writeInterval(name string, lower, upper float64) string {
	low, high := experiment.Number(lower, 4), experiment.Number(upper, 4)
	switch {
	case lower == upper:
		return name + " = " + low
	case !tape.IsFinite(lower):
		return name + " ≤ " + high
	case !tape.IsFinite(upper):
		return name + " ≥ " + low
	}
	return low + " ≤ " + name + " ≤ " + high
}

func writeRow(m *model.Model, rows *linear.Sparse, i int, constant float64) string {
	const mostTerms = 4
	unknowns, weights := rows.Row(i)
	var parts []string
	for k, j := range unknowns[:min(len(unknowns), mostTerms)] {
		weight := experiment.Number(weights[k], 4) + "·"
		if math.Abs(weights[k]) == 1 {
			weight = strings.TrimSuffix(weight, "1·")
		}
		parts = append(parts, weight+m.Name(int(j)))
	}
	if len(unknowns) > mostTerms {
		parts = append(parts, "…")
	}
	if constant != 0 || parts == nil {
		parts = append(parts, experiment.Number(constant, 4))
	}
	return strings.ReplaceAll(strings.Join(parts, " + "), "+ −", "− ")
}
