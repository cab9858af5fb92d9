package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"admmlab/engine/sparse"
)

// This file makes the arrays P, q, r, A, l and u of what an MPS file says.

type programme struct {
	rows         []*mpsRow // but for the objective
	objective    *mpsRow
	columns      []mpsColumn
	coefficients []mpsEntry // of the rows, the objective among them
	// The entries of P: those that stand for their mirror images too, and those that do not.
	triangle, square []mpsEntry

	objectiveName    string // if the file chooses the row
	sense            string // MAX or MIN, if the file says
	commentedMaximum int    // the line of a comment that says to maximise, or 0

	notes, notedFormats []string

	line       int // these two are what is being read
	section    string
	lastColumn string
	rowAt      map[string]*mpsRow
	columnAt   map[string]int
	firstSet   map[string]string // by section
}

// note remarks on a line that could mean two things. Only the first line of each kind, by its format, gets a note.
func (p *programme) note(line int, format string, args ...any) {
	if !slices.Contains(p.notedFormats, format) {
		p.notedFormats = append(p.notedFormats, format)
		p.notes = append(p.notes, fmt.Sprintf("line %d: ", line)+fmt.Sprintf(format, args...))
	}
}

type mpsEntry struct {
	row, col, line int
	value          float64
}

// costRow is the objective's index.
const costRow = -1

func byPlace(a, b mpsEntry) int { return cmp.Or(cmp.Compare(a.col, b.col), cmp.Compare(a.row, b.row)) }

// checkRepeats sorts the entries. Solvers add a repeated one, keep the first, or refuse it.
func checkRepeats(entries []mpsEntry) error {
	slices.SortFunc(entries, func(a, b mpsEntry) int { return cmp.Or(byPlace(a, b), cmp.Compare(a.line, b.line)) })
	for k := 1; k < len(entries); k++ {
		if first := entries[k-1]; byPlace(first, entries[k]) == 0 {
			return fmt.Errorf("line %d: this repeats an entry of line %d, and solvers differ on what that means",
				entries[k].line, first.line)
		}
	}
	return nil
}

type mpsRow struct {
	name, kind          string
	index               int
	side, width         float64 // the width is NaN unless the row has a range
	sideLine, widthLine int     // 0 unless they were given
}

func (r *mpsRow) bounds() (lower, upper float64) {
	width := math.Abs(r.width)
	if math.IsNaN(width) {
		width = math.Inf(1)
	}
	switch {
	case r.kind == "N":
		return math.Inf(-1), math.Inf(1)
	case r.kind == "L" || r.kind == "E" && r.width < 0:
		return r.side - width, r.side
	case r.kind == "G" || r.width > 0:
		return r.side, r.side + width
	}
	return r.side, r.side
}

type mpsColumn struct {
	name                 string
	lower, upper         float64
	lowerLine, upperLine int // 0 unless they were given
}

func (p *programme) check() error {
	switch {
	case len(p.columns) == 0:
		return errors.New("the program has no variables")
	case p.objectiveName != "" && p.objective == nil:
		return fmt.Errorf("OBJNAME names %.30s, which is not a row of kind N", p.objectiveName)
	}
	for _, c := range p.columns {
		if c.lowerLine != 0 && c.lower > c.upper {
			return fmt.Errorf("line %d: no number lies between the bounds of %.30s, %g and %g",
				max(c.lowerLine, c.upperLine), c.name, c.lower, c.upper)
		}
	}
	return cmp.Or(checkRepeats(p.coefficients), checkRepeats(p.triangle), checkRepeats(p.square))
}

// curvature returns P. Its entries must be sorted, as check leaves them.
func (p *programme) curvature(sign float64) *sparse.Matrix {
	var entries []sparse.Entry
	for _, e := range slices.Concat(p.triangle, p.square) {
		entries = append(entries, sparse.Entry{Row: e.row, Col: e.col, Value: sign * e.value})
	}
	for _, e := range p.triangle {
		if e.row == e.col {
			continue
		}
		entries = append(entries, sparse.Entry{Row: e.col, Col: e.row, Value: sign * e.value})
		if k, found := slices.BinarySearchFunc(p.triangle, mpsEntry{row: e.col, col: e.row}, byPlace); found {
			p.note(max(e.line, p.triangle[k].line), "QUADOBJ lists one triangle of P, but %.30s and "+
				"%.30s are paired in both orders, so the two entries were added; a section of both triangles is "+
				"called QMATRIX", p.columns[e.col].name, p.columns[e.row].name)
		}
	}
	return sparse.New(len(p.columns), len(p.columns), entries)
}

func (p *programme) addTo(f *File) error {
	if err := p.check(); err != nil {
		return err
	}
	n, sign := len(p.columns), 1.0
	isByComment := p.sense == "" && p.commentedMaximum != 0
	if f.Maximises = p.sense == "MAX" || isByComment; f.Maximises {
		sign = -1
		f.note("the program is a maximisation; the solver minimises its negative")
	}
	if isByComment {
		f.note("line %d: only this comment says to maximise; the lab follows it, but most solvers need OBJSENSE",
			p.commentedMaximum)
	}
	var lower, upper []float64
	for _, row := range p.rows {
		l, u := row.bounds()
		lower, upper = append(lower, l), append(upper, u)
		f.RowNames = append(f.RowNames, "row "+tidyName(row.name))
	}
	q, constraints := make([]float64, n), make([]sparse.Entry, 0, len(p.coefficients)+n)
	for _, e := range p.coefficients {
		if e.row == costRow {
			q[e.col] += sign * e.value
		} else {
			constraints = append(constraints, sparse.Entry{Row: e.row, Col: e.col, Value: e.value})
		}
	}
	for col, c := range p.columns { // the bounds follow the constraints, a row for each variable
		if c.upper < 0 && c.lowerLine == 0 {
			c.lower = math.Inf(-1)
			p.note(c.upperLine, "%.30s has a negative upper bound and no lower one, so it was "+
				"left free below; some solvers keep the lower bound of 0", c.name)
		}
		constraints = append(constraints, sparse.Entry{Row: len(lower), Col: col, Value: 1})
		lower, upper = append(lower, c.lower), append(upper, c.upper)
		f.RowNames = append(f.RowNames, "the bounds of "+tidyName(c.name))
	}
	f.addArray("q", n, 1, q, false)
	f.addArray("r", 1, 1, []float64{0 - sign*cmp.Or(p.objective, &mpsRow{}).side}, false)
	f.addArray("l", len(lower), 1, lower, false)
	f.addArray("u", len(upper), 1, upper, false)
	err := cmp.Or(f.addSparse("P", p.curvature(sign)), f.addSparse("A", sparse.New(len(lower), n, constraints)))
	f.Notes = append(f.Notes, p.notes...)
	return err
}
