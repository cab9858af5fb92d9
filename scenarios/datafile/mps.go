package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file takes in what each section of an MPS or QPS file says. Where solvers read a line in different ways, it
// gets a note or a refusal.

func (p *programme) begin(keyword string, words []string) error {
	p.section = keyword
	switch keyword {
	case "OBJSENSE", "OBJSENS":
		if p.section = "OBJSENSE"; len(words) > 0 {
			return p.setSense(words[0])
		}
	case "OBJNAME":
		if len(words) > 0 {
			return p.nameObjective(strings.Join(words, " "))
		}
	case "QSECTION", "QCMATRIX":
		if len(words) > 0 && p.rowAt[words[0]] != p.objective || keyword == "QCMATRIX" {
			return errors.New("only the objective may be quadratic")
		}
	case "CSECTION", "SOS", "INDICATORS":
		return fmt.Errorf("a quadratic program has no section %s", keyword)
	}
	return nil
}

func (p *programme) setSense(word string) error {
	if !mpsSense.MatchString(word) {
		return fmt.Errorf("the sense must be MAX or MIN, not %.30q", word)
	}
	sense := strings.ToUpper(word[:3])
	if p.sense != "" && p.sense != sense {
		return fmt.Errorf("the sense is %s here, but was %s before", sense, p.sense)
	}
	p.sense = sense
	return nil
}

func (p *programme) nameObjective(name string) error {
	if p.objectiveName != "" || p.objective != nil && p.objective.name != name {
		return errors.New("OBJNAME must name one row, and come before ROWS")
	}
	p.objectiveName = name
	return nil
}

var errMPSLine = errors.New("this line does not have the fields that its section needs")

func (p *programme) take(fields []string) error {
	if len(fields) == 0 {
		return errMPSLine
	}
	switch p.section {
	case "ROWS":
		return p.addRow(fields)
	case "COLUMNS":
		return p.addToColumn(fields)
	case "RHS", "RANGES":
		return p.setSides(fields)
	case "BOUNDS":
		return p.setBound(fields)
	}
	return p.addCurvature(fields)
}

func (p *programme) addRow(fields []string) error {
	kind := strings.ToUpper(fields[0])
	if len(fields) != 2 || !slices.Contains([]string{"N", "E", "L", "G"}, kind) {
		return errMPSLine
	}
	if p.rowAt[fields[1]] != nil {
		return fmt.Errorf("the row %.30s is declared twice", fields[1])
	}
	row := &mpsRow{name: fields[1], kind: kind, index: len(p.rows), width: math.NaN()}
	p.rowAt[row.name] = row
	if kind == "N" && p.objective == nil && cmp.Or(p.objectiveName, row.name) == row.name {
		p.objective, row.index = row, costRow
		return nil
	}
	if kind == "N" && p.objectiveName == "" {
		p.note(p.line, "the objective is the first row of kind N, %.30s, and not %.30s; OBJNAME chooses another",
			p.objective.name, row.name)
	}
	p.rows = append(p.rows, row)
	return nil
}

// eachPair takes a row's name and a number, once or twice.
func (p *programme) eachPair(fields []string, use func(*mpsRow, float64) error) error {
	if len(fields) == 0 || len(fields)%2 != 0 {
		return errMPSLine
	}
	for pair := range slices.Chunk(fields, 2) {
		value, err := mpsNumber(pair[1])
		if p.rowAt[pair[0]] == nil || err != nil {
			return cmp.Or(err, fmt.Errorf("no row is called %.30s", pair[0]))
		}
		if err := use(p.rowAt[pair[0]], value); err != nil {
			return err
		}
	}
	return nil
}

func mpsNumber(field string) (float64, error) {
	value, err := strconv.ParseFloat(strings.Replace(strings.ToLower(field), "d", "e", 1), 64) // Fortran writes 1D3
	if err != nil || math.IsNaN(value) {
		return 0, fmt.Errorf("%.30q is not a number", field)
	}
	return value, nil
}

var errIntegers = errors.New("it has integer variables, and the lab solves only continuous programs")

func (p *programme) addToColumn(fields []string) error {
	if slices.ContainsFunc(fields, func(field string) bool { return strings.EqualFold(field, "'MARKER'") }) {
		return errIntegers
	}
	if len(fields)%2 == 1 { // a line without a name goes on with the last column
		if _, known := p.columnAt[fields[0]]; !known {
			p.columnAt[fields[0]] = len(p.columns)
			p.columns = append(p.columns, mpsColumn{name: fields[0], upper: math.Inf(1)})
		}
		p.lastColumn, fields = fields[0], fields[1:]
	}
	col, err := p.column(p.lastColumn)
	if err != nil {
		return errMPSLine
	}
	return p.eachPair(fields, func(row *mpsRow, value float64) error {
		p.coefficients = append(p.coefficients, mpsEntry{row.index, col, p.line, value})
		return nil
	})
}

// isFirstSet reports whether a line belongs to its section's first named set, which is the one that counts.
func (p *programme) isFirstSet(name string) bool {
	p.firstSet[p.section] = cmp.Or(p.firstSet[p.section], name)
	if first := p.firstSet[p.section]; first != name {
		p.note(p.line, "only the first set of %s, %.30s, was used, and not %.30s", p.section, first, name)
	}
	return p.firstSet[p.section] == name
}

func (p *programme) setSides(fields []string) error {
	if len(fields)%2 == 1 && !p.isFirstSet(fields[0]) {
		return nil
	}
	return p.eachPair(fields[len(fields)%2:], func(row *mpsRow, value float64) error {
		place, line := &row.side, &row.sideLine
		if p.section == "RANGES" {
			place, line = &row.width, &row.widthLine
		}
		if *line != 0 {
			return fmt.Errorf("%s has already given the row %.30s a value, on line %d", p.section, row.name, *line)
		}
		*place, *line = value, p.line
		return nil
	})
}

func (p *programme) setBound(fields []string) (err error) {
	kind, names, value := strings.ToUpper(fields[0]), fields[1:], 0.0
	if slices.Contains([]string{"BV", "LI", "UI", "SC"}, kind) {
		return errIntegers
	}
	if len(names) == 3 || len(names) == 2 && slices.Contains([]string{"LO", "UP", "FX"}, kind) {
		value, err = mpsNumber(names[len(names)-1])
		names = names[:len(names)-1]
	}
	if err != nil || len(names) == 0 || len(names) > 2 {
		return cmp.Or(err, errMPSLine)
	}
	if len(names) == 2 && !p.isFirstSet(names[0]) {
		return nil
	}
	col, err := p.column(names[len(names)-1])
	if err != nil {
		return err
	}
	return p.bound(&p.columns[col], kind, value)
}

func (p *programme) bound(c *mpsColumn, kind string, value float64) error {
	set := func(bound *float64, line *int, value float64) {
		if *line != 0 && *bound != value {
			p.note(p.line, "this replaces the bound of %.30s on line %d; some solvers keep the first",
				c.name, *line)
		}
		*bound, *line = value, p.line
	}
	lower, upper := math.Inf(-1), math.Inf(1)
	switch kind {
	case "LO", "UP", "FX":
		lower, upper = value, value
	case "FR", "MI", "PL":
	default:
		return fmt.Errorf("%.30s is not a kind of bound", kind)
	}
	if kind != "UP" && kind != "PL" {
		set(&c.lower, &c.lowerLine, lower)
	}
	if kind != "LO" && kind != "MI" {
		set(&c.upper, &c.upperLine, upper)
	}
	return nil
}

func (p *programme) column(name string) (int, error) {
	col, known := p.columnAt[name]
	if !known {
		return 0, fmt.Errorf("no column is called %.30s", name)
	}
	return col, nil
}

func (p *programme) addCurvature(fields []string) error {
	if len(fields) < 3 || len(fields)%2 == 0 || !strings.HasPrefix(p.section, "Q") {
		return errMPSLine
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		i, errFirst := p.column(fields[0])
		j, errSecond := p.column(pair[0])
		value, errValue := mpsNumber(pair[1])
		if err := cmp.Or(errFirst, errSecond, errValue); err != nil {
			return err
		}
		list := &p.triangle
		if p.section == "QMATRIX" {
			list = &p.square
		}
		*list = append(*list, mpsEntry{i, j, p.line, value})
	}
	return nil
}
