package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/experiment"
)

// A check is one condition of a claim, on the cells of some columns. One with no condition only reports them.
type check struct {
	Of                    []string
	Name, Figure          string // in place of the columns' own
	Over                  string // "sum" or "median" makes one figure of all the rows
	Low, High             *float64
	Factor, Margin, Share float64 // how near to the paper's figure, or to that of the column Near
	Near                  string
	Below                 []string // columns that must be higher in each row, by any Factor
}

// columns are those of Of, and then those that it is compared with.
func (c check) columns() []string {
	if c.Near != "" {
		return append(slices.Clip(c.Of), c.Near)
	}
	return slices.Concat(c.Of, c.Below)
}

func (c check) summed(rows [][]float64) [][]float64 {
	if c.Over == "" {
		return rows
	}
	all := slices.Concat(rows...)
	if c.Over == "median" {
		return [][]float64{{median(all)}}
	}
	return [][]float64{{floats.Sum(all)}}
}

// holds takes a row's figures.
func (c check) holds(ours, paper []float64) bool {
	own, others := ours[:len(c.Of)], ours[len(c.Of):]
	switch {
	case c.Below != nil:
		return max(c.Factor, 1)*slices.Max(own) < slices.Min(others)
	case c.Low != nil:
		return slices.Min(own) >= *c.Low && slices.Max(own) <= *c.High
	case c.Near != "":
		paper = others
	}
	switch ratio := own[0] / paper[0]; {
	case c.Factor > 0:
		return ratio >= 1/c.Factor && ratio <= c.Factor
	case c.Share > 0:
		return math.Abs(ratio-1) <= c.Share
	}
	return c.Margin == 0 || math.Abs(own[0]-paper[0]) <= c.Margin
}

func (c check) name() string {
	_, figure, isOfAMethod := strings.Cut(c.Of[0], ": ")
	if !isOfAMethod {
		figure = c.Of[0]
	}
	return map[string]string{"sum": "total ", "median": "median "}[c.Over] + cmp.Or(c.Name, c.Figure, figure)
}

func (c check) condition() string {
	switch {
	case c.Low != nil:
		return c.name() + " " + number(*c.Low) + " to " + number(*c.High)
	case c.Factor > 0:
		return fmt.Sprintf("%s within a factor of %g", c.name(), c.Factor)
	case c.Share > 0:
		return fmt.Sprintf("%s within %g%%", c.name(), 100*c.Share)
	}
	return fmt.Sprintf("%s within %g", c.name(), c.Margin)
}

// describe names the rows if it compares columns in more than one.
func (c check) describe(rows [][]float64, names []string) string {
	if len(c.columns()) == len(c.Of) {
		return c.name() + " " + numbers(slices.Concat(rows...))
	}
	var parts []string
	for i, row := range rows {
		parts = append(parts, numbers(row[:len(c.Of)])+" against "+numbers(row[len(c.Of):]))
		if len(rows) > 1 {
			parts[i] += " (" + names[i] + ")"
		}
	}
	return strings.Join(parts, "; ")
}

// number keeps every digit of a count.
func number(value float64) string {
	if math.Abs(value) >= 1000 && math.Abs(value) < 1e6 {
		return strings.Replace(fmt.Sprintf("%.0f", value), "-", "−", 1)
	}
	return experiment.Number(value, 4)
}

func numbers(values []float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = number(value)
	}
	return strings.Join(texts, ", ")
}
