package typed

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// This file writes out the splitting, and a method's formulas, in the user's own names.

// mostLines is how many rows or bounds are written out before the rest are only counted.
const mostLines = 8

// symbols matches the letters of the methods' formulas that a user's names replace, or may clash with.
var symbols = regexp.MustCompile(`h\(x\)|\bM?x(_old)?\b|\b[chpvwzLMP]\b`)

// inUsersNames puts the user's unknowns for x, and a prime on any other letter that the text has taken.
func inUsersNames(formula string, m *model.Model) string {
	x := unknownsOf(m)
	return symbols.ReplaceAllStringFunc(formula, func(symbol string) string {
		switch {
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

func unknownsOf(m *model.Model) string { return tuple(m.Variables) }

func arguments(m *model.Model) string { return "(" + strings.Join(m.Variables, ", ") + ")" }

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
			info.Params[i].Idle = func(engine.Settings) string { return "no part in the text" }
		case (p.Key == engine.Rho || p.Key == engine.Alpha) && len(m.Rows) == 0:
			info.Params[i].Idle = func(engine.Settings) string { return "no effect: nothing is split off" }
		}
	}
	return info
}

// splittingOf returns h, the rows of M, P and the bounds, a line each.
func splittingOf(m *model.Model) []string {
	lines := []string{own("h", m) + arguments(m) + " = " + m.Smooth}
	if len(m.Rows) == 0 {
		lines = append(lines, inUsersNames("There is no penalty, and no constraint but bounds, so M has no rows.", m))
	} else {
		size := fmt.Sprintf("%d×%d:", len(m.Rows), len(m.Names))
		lines = append(lines, inUsersNames("v = Mx − c, where M is ", m)+size)
		lines = append(lines, abridged(len(m.Rows), func(i int) string {
			return "    " + entriesOfV(m, i, i+1) + " = " + writeForm(m.Rows[i].Form, m.Names)
		})...)
		parts := partsOfP(m)
		lines = append(lines, inUsersNames("P(v) is the sum of:", m))
		lines = append(lines, abridged(len(parts), func(i int) string { return "    " + parts[i] })...)
	}
	if bounds := boundsOf(m); bounds != nil {
		lines = append(lines, "Kept exactly: "+strings.Join(abridged(len(bounds), func(i int) string {
			return bounds[i]
		}), ",  "))
	}
	return lines
}

func abridged(count int, line func(int) string) (lines []string) {
	for i := range min(count, mostLines) {
		lines = append(lines, line(i))
	}
	if count > mostLines {
		lines = append(lines, fmt.Sprintf("    … and %d more", count-mostLines))
	}
	return lines
}

func entriesOfV(m *model.Model, first, end int) string {
	if end == first+1 {
		return fmt.Sprintf("%s(%d)", own("v", m), end)
	}
	return fmt.Sprintf("%s(%d:%d)", own("v", m), first+1, end)
}

// partsOfP has one for each run of rows that P treats alike.
func partsOfP(m *model.Model) (parts []string) {
	for first, end := 0, 0; first < len(m.Rows); first = end {
		for end < len(m.Rows) && partOfP(m, end, "") == partOfP(m, first, "") {
			end++
		}
		parts = append(parts, partOfP(m, first, entriesOfV(m, first, end)))
	}
	return parts
}

var penaltyNames = map[model.Kind]string{
	model.L1: "norm1", model.L0: "norm0", model.LHalf: "normhalf", model.MCP: "mcp", model.SCAD: "scad",
	model.Hinge: "hinge",
}

func partOfP(m *model.Model, i int, v string) string {
	row := m.Rows[i]
	line, set := fmt.Sprintf("   (line %d)", row.Line), writeInterval(v, row.Lower, row.Upper)
	switch row.Kind {
	case model.Interval:
	case model.Binary:
		set = v + " is 0 or 1"
	case model.Counted:
		budget := m.Budgets[slices.IndexFunc(m.Budgets, func(b model.Budget) bool { return i < b.End })]
		set = fmt.Sprintf("norm0(%s) ≤ %d", v, budget.K)
	default:
		name := penaltyNames[row.Kind] + "(" + v + ")"
		if row.TimesGamma {
			name = "γ·" + name
		}
		return writeForm(tape.Slot(0).Times(row.Weight), []string{name}) + line
	}
	return "0 if " + set + ", else ∞" + line
}

func boundsOf(m *model.Model) (bounds []string) {
	isShared := len(m.Variables) == 1 && slices.Min(m.Lower) == slices.Max(m.Lower) &&
		slices.Min(m.Upper) == slices.Max(m.Upper)
	names := m.Names
	if isShared {
		names = m.Variables
	}
	for j, name := range names {
		if tape.IsFinite(m.Lower[j]) || tape.IsFinite(m.Upper[j]) {
			bounds = append(bounds, writeInterval(name, m.Lower[j], m.Upper[j]))
		}
	}
	return bounds
}

func writeInterval(name string, lower, upper float64) string {
	low, high := experiment.Number(lower, 4), experiment.Number(upper, 4)
	switch {
	case lower == upper:
		return name + " = " + low
	case math.IsInf(lower, 0):
		return name + " ≤ " + high
	case math.IsInf(upper, 0):
		return name + " ≥ " + low
	}
	return low + " ≤ " + name + " ≤ " + high
}

func writeForm(f tape.Form, names []string) string {
	const mostTerms = 4
	var parts []string
	for _, t := range f.Terms[:min(len(f.Terms), mostTerms)] {
		weight := experiment.Number(t.Weight, 4) + "·"
		if math.Abs(t.Weight) == 1 {
			weight = strings.TrimSuffix(weight, "1·")
		}
		parts = append(parts, weight+names[t.Slot])
	}
	if len(f.Terms) > mostTerms {
		parts = append(parts, "…")
	}
	if f.Constant != 0 {
		parts = append(parts, experiment.Number(f.Constant, 4))
	}
	return strings.ReplaceAll(strings.Join(parts, " + "), "+ −", "− ")
}
