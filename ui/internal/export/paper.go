package export

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"admmlab/scenarios/claims"
	"admmlab/scenarios/experiment"
	"admmlab/ui/chart"
)

// This file writes a paper's table or figure, as we found it.

// PaperCell gives our figure, and then the paper's in brackets.
func PaperCell(c claims.Cell) string {
	write := func(value float64) string {
		if value == math.Trunc(value) && math.Abs(value) < 1e6 {
			return strings.Replace(brief(value), "-", "−", 1)
		}
		return experiment.Number(value, 4)
	}
	text := "–"
	if !math.IsNaN(c.Ours) {
		text = write(c.Ours)
	}
	if !math.IsNaN(c.Paper) {
		text += " (" + write(c.Paper) + ")"
	}
	return text
}

// PaperSummary has the rows that were run, for a terminal.
func PaperSummary(t claims.Table) Table {
	out := Table{Header: append([]string{""}, t.Columns...)}
	for _, row := range t.Rows {
		entries := []Entry{words(row.Name)}
		for _, cell := range row.Cells {
			entries = append(entries, words(PaperCell(cell)))
		}
		if row.LeftOut == "" {
			out.Rows = append(out.Rows, entries)
		}
	}
	return out
}

// PaperTable has every row, and the paper's figure in a column beside each of ours, so that both stay numbers.
func PaperTable(t claims.Table) Table {
	out := Table{Rows: make([][]Entry, len(t.Rows))}
	add := func(name string, entry func(claims.Row) Entry) {
		out.Header = append(out.Header, name)
		for i, row := range t.Rows {
			out.Rows[i] = append(out.Rows[i], entry(row))
		}
	}
	add("row", func(row claims.Row) Entry { return words(row.Name) })
	orBlank := func(value float64) Entry { return Entry{Number: value, IsNumber: !math.IsNaN(value)} }
	for j, name := range t.Columns {
		add(name, func(row claims.Row) Entry { return orBlank(row.Cells[j].Ours) })
		if slices.ContainsFunc(t.Rows, func(row claims.Row) bool { return !math.IsNaN(row.Cells[j].Paper) }) {
			add(name+" (paper)", func(row claims.Row) Entry { return orBlank(row.Cells[j].Paper) })
		}
	}
	if slices.ContainsFunc(t.Rows, func(row claims.Row) bool { return row.LeftOut != "" }) {
		add("left out", func(row claims.Row) Entry { return words(row.LeftOut) })
	}
	return out
}

// PaperRemarks says how to read a table, and what was reduced or left out.
func PaperRemarks(t claims.Table) (remarks []string) {
	if t.Note != "" {
		remarks = append(remarks, t.Note)
	}
	if t.Reduced != "" {
		remarks = append(remarks, "Reduced to "+t.Reduced+".")
	}
	var reasons, parts []string
	counts := map[string]int{}
	for _, row := range t.Rows {
		if counts[row.LeftOut]++; row.LeftOut != "" && counts[row.LeftOut] == 1 {
			reasons = append(reasons, row.LeftOut)
		}
	}
	for _, reason := range reasons {
		parts = append(parts, fmt.Sprintf("%s (%s)", experiment.Count(counts[reason], "row"), reason))
	}
	if parts != nil {
		remarks = append(remarks, "Left out: "+strings.Join(parts, ", ")+".")
	}
	return remarks
}

// PaperSheet draws a figure anew, or a table as our figures against the paper's.
func PaperSheet(t claims.Table) (chart.Sheet, error) {
	pictures := chart.Pictures(t.Figure())
	sheet := chart.Sheet{
		Heading: t.Source + ": " + t.Title, Caption: strings.Join(PaperRemarks(t), " "),
		Subject: pictures,
	}
	if len(pictures) == 0 {
		return sheet, errors.New("no row that was run has a figure of the paper's to draw ours against")
	}
	return sheet, nil
}
