package export

import (
	"encoding/csv"
	"slices"
	"strconv"

	"admmlab/scenarios"
)

// This file writes the answer for a user's table as a table, in their own names and units.

func number(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

func writeModel(out *csv.Writer, model *scenarios.Model) error {
	rows := [][]string{{"column", "coefficient"}, {"(intercept)", number(model.Intercept)}}
	for _, term := range model.Terms {
		rows = append(rows, []string{asText(term.Name), number(term.Coefficient)})
	}
	return out.WriteAll(rows)
}

// writeSeries writes the fit, and any finished one, in the order of the user's file.
func (r Run) writeSeries(out *csv.Writer, scaling *scenarios.Scaling) error {
	name, fits := asText(scaling.Target.Name), [][]float64{r.InOwnUnits(r.Shown.X)}
	rows := [][]string{append(labelNames(scaling), name)}
	if finished := r.Shown.Assessment.Finished; finished != nil {
		rows[0], fits = append(rows[0], name+" (finished)"), append(fits, r.InOwnUnits(finished.X))
	}
	for point := range fits[0] {
		row := labelsOf(scaling, point)
		for _, fit := range fits {
			row = append(row, number(fit[point]))
		}
		rows = append(rows, row)
	}
	if scaling.Reversed {
		slices.Reverse(rows[1:])
	}
	return out.WriteAll(rows)
}

// writeParts writes the matrices that sum to the table one under another. The columns' means go to the first.
func (r Run) writeParts(out *csv.Writer, scaling *scenarios.Scaling) error {
	header := append([]string{"part"}, labelNames(scaling)...)
	for _, c := range scaling.Columns {
		header = append(header, asText(c.Name))
	}
	_ = out.Write(header) // the writer keeps its error
	parts, width := r.Scenario.Intake.Parts, len(scaling.Columns)
	height := len(r.Shown.X) / width / len(parts)
	for i := range len(parts) * height {
		row := append([]string{parts[i/height]}, labelsOf(scaling, i%height)...)
		for j, c := range scaling.Columns {
			value := c.Size*r.Shown.X[i*width+j] + 0 // which turns −0 into 0
			if i < height {
				value += c.Mean
			}
			row = append(row, number(value))
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

func labelNames(scaling *scenarios.Scaling) (names []string) {
	if scaling.Labels == nil {
		return []string{"row"}
	}
	for _, labels := range scaling.Labels {
		names = append(names, asText(labels.Name))
	}
	return names
}

// labelsOf returns those of a row of the problem, counted from 0.
func labelsOf(scaling *scenarios.Scaling, row int) (cells []string) {
	if scaling.Labels == nil {
		return []string{strconv.Itoa(row*max(scaling.Block, 1) + 1)}
	}
	for _, labels := range scaling.Labels {
		cell := labels.Values[row]
		if _, err := strconv.ParseFloat(cell, 64); err != nil { // a negative number is no formula
			cell = asText(cell)
		}
		cells = append(cells, cell)
	}
	return cells
}
