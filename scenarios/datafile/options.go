package datafile

import (
	"fmt"
	"strings"

	"admmlab/engine"
)

// Options settle what a file leaves ambiguous. The zero of each leaves it to be worked out.
type Options struct {
	// Decimal is the decimal mark of a text file, '.' or ','.
	Decimal byte
	// Header is the line, or the row of a sheet, that names the columns, counted from 1; or NoHeader.
	Header int
	// DateOrder is how to read dates such as 01/02/03.
	DateOrder DateOrder
	// KeepSparse leaves a large sparse matrix without its zeros; see [File.Dense] and [Table.Sparse].
	KeepSparse bool

	types string // a line for each call of WithType, since a map would stop Options from being compared
}

// NoHeader, as [Options.Header], says that no line names the columns.
const NoHeader = -1

// A DateOrder says which part of a date comes first, where the date itself does not show it.
type DateOrder int

// The orders.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
	YearFirst
)

// WithType returns options that give a column a type: Numbers, Words (a category), Dates, Index or Ignored.
// The column is named as for [Table.Find]. Of two types for one column, the later holds.
func (o Options) WithType(column string, t Type) Options {
	o.types += fmt.Sprintf("%c%s\n", 'a'+rune(t), tidyName(column))
	return o
}

// ParseType returns the type that a user calls number, category, date or ignored.
func ParseType(word string) (Type, error) {
	known := []string{"number", "category", "date", "ignored"}
	for i, t := range []Type{Numbers, Words, Dates, Ignored} {
		if strings.EqualFold(word, known[i]) {
			return t, nil
		}
	}
	return 0, &engine.UnknownError{Kind: "column type", Name: word, Known: known}
}

// typesIn returns the types that were given to a table's columns.
func (o Options) typesIn(t *Table) (map[*Column]Type, error) {
	types := map[*Column]Type{}
	for line := range strings.Lines(o.types) {
		c, err := t.Find(line[1:])
		if err != nil {
			return nil, err
		}
		types[c] = Type(line[0] - 'a')
		if types[c] == Empty || types[c] > Ignored {
			return nil, fmt.Errorf("the column %q cannot be given that type", c.Name)
		}
	}
	return types, nil
}
