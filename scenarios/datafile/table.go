package datafile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
)

// A Table is named columns of equal length.
type Table struct {
	Columns []*Column
	Lines   []int32 // the line of the file that each row is on; nil for an array
	// HeaderLine is the line that names the columns, or 0 if none does.
	HeaderLine int
	// Target is the column that the format marks as the one to predict, or nil.
	Target *Column
	// Sparse, if set, has more columns, which are too many to hold with their zeros; see [Options.KeepSparse].
	Sparse *SparseColumns

	numberedHeader bool
	doubtfulHeader bool // it was guessed from a word among numbers
}

// Rows returns how many there are.
func (t *Table) Rows() int { return len(t.Columns[0].Values) }

// Numeric returns the columns of numbers.
func (t *Table) Numeric() []*Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return c.Type != Numbers })
}

// RowLabels returns the column whose Text names the rows, or nil: an index, or else text that never repeats.
func (t *Table) RowLabels() *Column {
	if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Type == Index }); i >= 0 {
		return t.Columns[i]
	}
	for _, c := range t.Columns {
		if c.Type == Words && len(c.levels(asWritten, t.Rows())) == t.Rows() {
			return c
		}
	}
	return nil
}

// Find returns a column by its name, in any letter case, or by its number.
func (t *Table) Find(name string) (*Column, error) {
	name = tidyName(name)
	var alike []*Column
	unknown := &engine.UnknownError{Kind: "column", Name: name}
	for _, c := range t.Columns {
		if c.Name == name {
			return c, nil
		}
		if strings.EqualFold(c.Name, name) {
			alike = append(alike, c)
		}
		if len(unknown.Known) < 60 {
			unknown.Known = append(unknown.Known, c.Name)
		}
	}
	switch numbered := slices.IndexFunc(t.Columns, func(c *Column) bool { return strconv.Itoa(c.Number) == name }); {
	case len(alike) > 1:
		return nil, fmt.Errorf("the column %q is ambiguous: it may be %q or %q", name, alike[0].Name, alike[1].Name)
	case len(alike) == 1:
		return alike[0], nil
	case numbered >= 0:
		return t.Columns[numbered], nil
	}
	return nil, unknown
}

// Faults are the rows that lack a finite number in some columns.
type Faults struct {
	Rows  []int    // counted from 0
	Cells []string // the first few, in words
}

// Faults counts an infinity as one unless told to allow it.
func (t *Table) Faults(columns []*Column, allowInfinite bool) (f Faults) {
	isFault := func(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) && !allowInfinite }
	faulty := make([]bool, t.Rows())
	for _, c := range columns {
		for row, value := range c.Values {
			faulty[row] = faulty[row] || isFault(value)
		}
	}
	var sparseCells []string
	t.Sparse.eachFault(func(row, col int, value float64) {
		faulty[row] = faulty[row] || isFault(value)
		if isFault(value) && len(sparseCells) < 5 {
			c := &Column{Name: t.Sparse.Name(col), Number: t.Sparse.Numbers[col]}
			sparseCells = append(sparseCells, t.describeCell(c, row, value))
		}
	})
	for row := range faulty {
		if !faulty[row] {
			continue
		}
		f.Rows = append(f.Rows, row)
		for i := 0; i < len(columns) && len(f.Cells) < 5; i++ {
			if isFault(columns[i].Values[row]) {
				f.Cells = append(f.Cells, t.describeCell(columns[i], row, columns[i].Values[row]))
			}
		}
	}
	f.Cells = append(f.Cells, sparseCells...)
	return f
}

func (t *Table) describeCell(c *Column, row int, value float64) string {
	where, what := fmt.Sprint("row ", row+1), "is not a number"
	if t.Lines != nil {
		where = fmt.Sprintf("line %d (row %d)", t.Lines[row], row+1)
	}
	switch text, kept := c.texts[row]; {
	case math.IsInf(value, 0):
		what = "is infinite"
	case kept && text == "":
		what = "is blank"
	case kept:
		what = fmt.Sprintf("holds %.30q", text)
	}
	if c.Name == fmt.Sprint("column ", c.Number) {
		return fmt.Sprintf("%s, %s %s", where, c.Name, what)
	}
	return fmt.Sprintf("%s, column %q %s", where, c.Name, what)
}

func (f Faults) String() string {
	text := strings.Join(f.Cells, "; ")
	if len(f.Rows) > len(f.Cells) {
		text += fmt.Sprintf("; %d rows in all", len(f.Rows))
	}
	return text
}

// Matrix returns some columns as they are. Infinities are let through, since bounds may be infinite.
func (t *Table) Matrix(columns []*Column) (*mat.Dense, error) {
	if len(columns) == 0 {
		return nil, errors.New("the file has no column of numbers")
	}
	if faults := t.Faults(columns, true); faults.Rows != nil {
		return nil, errors.New(faults.String())
	}
	if err := t.checkHeader(columns); err != nil {
		return nil, err
	}
	first := 0
	if t.numberedHeader { // to a matrix, it is a row like any other
		first = 1
	}
	m := mat.NewDense(first+t.Rows(), len(columns), nil)
	for j, c := range columns {
		m.Set(0, j, float64(c.Number-1))
		for row, value := range c.Values {
			m.Set(first+row, j, value)
		}
	}
	return m, nil
}

// checkHeader refuses to lose a matrix's first row for the sake of a mistyped cell.
func (t *Table) checkHeader(columns []*Column) error {
	i := slices.IndexFunc(columns, func(c *Column) bool { return !isNumber(c.Name) })
	if i < 0 || !t.doubtfulHeader {
		return nil
	}
	return fmt.Errorf("line %d, column %d holds %.30q, among numbers; mend that cell, or give --header %[1]d "+
		"if the line names the columns", t.HeaderLine, columns[i].Number, columns[i].Name)
}

// HasNumberedHeader reports whether the first row was 0, 1, 2, …, and was taken for a header.
func (t *Table) HasNumberedHeader() bool { return t.numberedHeader }

// TableOf gives the columns of a matrix numbers for names. A single row is taken as a column.
func TableOf(m mat.Matrix, prefix string) *Table {
	if rows, _ := m.Dims(); rows == 1 {
		m = m.T()
	}
	t := &Table{}
	_, cols := m.Dims()
	for j := range cols {
		name := fmt.Sprint(prefix, " ", j+1)
		t.Columns = append(t.Columns, &Column{Name: name, Number: j + 1, Values: mat.Col(nil, j, m)})
	}
	return t
}
