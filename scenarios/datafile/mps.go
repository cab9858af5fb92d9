package datafile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"admmlab/scenarios/internal/sparse"
)

// This file reads the text of an MPS or QPS file, in the free or the fixed layout. A section begins with a word in
// the first column, and its lines are indented.

var mpsStart = regexp.MustCompile(`\A(\*.*\n|[ \t]*\n|NAME.*\n|OBJSENSE.*\n|[ \t]*M(AX|IN)\w*[ \t]*\n)*ROWS[ \t]*\n`)

func isMPS(text []byte) bool {
	return mpsStart.Match(text[:min(len(text), 1<<16)]) && bytes.Contains(text, []byte("\nCOLUMNS"))
}

func (f *File) parseMPS(text []byte) error {
	p, err := readMPS(string(text), strings.Fields)
	if err != nil { // only the fixed layout allows spaces in names
		var errFixed error
		if p, errFixed = readMPS(string(text), fixedFields); errFixed != nil {
			return err
		}
	}
	return p.addTo(f)
}

func fixedFields(line string) (fields []string) {
	for _, span := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		if field := strings.TrimSpace(line[min(span[0], len(line)):min(span[1], len(line))]); field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}

func readMPS(text string, split func(string) []string) (*programme, error) {
	p := &programme{rowAt: map[string]*mpsRow{}, columnAt: map[string]int{}, firstSet: map[string]string{}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		var err error
		switch words := strings.Fields(line); {
		case len(words) == 0 || line[0] == '*':
		case line[0] == ' ' || line[0] == '\t' || p.section == "OBJSENSE" && words[0] != "ROWS":
			err = p.take(withoutComment(split(line)))
		default:
			err = p.begin(words)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if p.section != "ENDATA" { // which may also come before the quadratic part
		return nil, errors.New("the file was cut short: it does not end with ENDATA")
	}
	return p, nil
}

func withoutComment(fields []string) []string {
	for i, field := range fields {
		if i >= 2 && field[0] == '$' {
			return fields[:i]
		}
	}
	return fields
}

func (p *programme) begin(words []string) error {
	p.section = words[0]
	switch p.section {
	case "OBJSENSE":
		if len(words) > 1 {
			return p.take(words[1:])
		}
	case "QSECTION":
		if len(words) > 1 && p.rowAt[words[1]] != p.objective {
			return errors.New("only the objective may be quadratic")
		}
	case "NAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "ENDATA":
	default:
		return fmt.Errorf("a quadratic program has no section %.30s", p.section)
	}
	return nil
}

var errMPSLine = errors.New("this line does not have the fields that its section needs")

func (p *programme) take(fields []string) error {
	if len(fields) == 0 {
		return errMPSLine
	}
	switch p.section {
	case "OBJSENSE":
		p.maximises = strings.HasPrefix(fields[0], "MAX")
		return nil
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
	if len(fields) != 2 || !slices.Contains([]string{"N", "E", "L", "G"}, fields[0]) {
		return errMPSLine
	}
	if p.rowAt[fields[1]] != nil {
		return fmt.Errorf("the row %.30s is declared twice", fields[1])
	}
	row := &mpsRow{name: fields[1], kind: fields[0], index: len(p.rows), width: math.NaN()}
	if p.rowAt[fields[1]] = row; row.kind == "N" && p.objective == nil {
		p.objective = row
	} else {
		p.rows = append(p.rows, row)
	}
	return nil
}

// eachPair takes a row's name and a number, once or twice.
func (p *programme) eachPair(fields []string, use func(*mpsRow, float64)) error {
	if len(fields) == 0 || len(fields)%2 != 0 {
		return errMPSLine
	}
	for pair := range slices.Chunk(fields, 2) {
		value, err := mpsNumber(pair[1])
		if p.rowAt[pair[0]] == nil || err != nil {
			return cmp.Or(err, fmt.Errorf("no row is called %.30s", pair[0]))
		}
		use(p.rowAt[pair[0]], value)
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
	if slices.Contains(fields, "'MARKER'") {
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
	return p.eachPair(fields, func(row *mpsRow, value float64) {
		if row == p.objective {
			p.columns[col].cost += value
		} else {
			p.constraints = append(p.constraints, sparse.Entry{Row: row.index, Col: col, Value: value})
		}
	})
}

// isFirstSet reports whether a line belongs to its section's first named set, which is the one that counts.
func (p *programme) isFirstSet(name string) bool {
	p.firstSet[p.section] = cmp.Or(p.firstSet[p.section], name)
	p.hasOtherSets = p.hasOtherSets || p.firstSet[p.section] != name
	return p.firstSet[p.section] == name
}

func (p *programme) setSides(fields []string) error {
	if len(fields)%2 == 1 && !p.isFirstSet(fields[0]) {
		return nil
	}
	return p.eachPair(fields[len(fields)%2:], func(row *mpsRow, value float64) {
		if p.section == "RHS" {
			row.side = value
		} else {
			row.width = value
		}
	})
}

func (p *programme) setBound(fields []string) (err error) {
	kind, names, value := fields[0], fields[1:], 0.0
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
	return p.columns[col].bound(kind, value)
}

func (p *programme) column(name string) (int, error) {
	col, known := p.columnAt[name]
	if !known {
		return 0, fmt.Errorf("no column is called %.30s", name)
	}
	return col, nil
}

// addCurvature mirrors the entry unless the section is QMATRIX, which lists both triangles.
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
		p.curvatures = append(p.curvatures, sparse.Entry{Row: i, Col: j, Value: value})
		if i != j && p.section != "QMATRIX" {
			p.curvatures = append(p.curvatures, sparse.Entry{Row: j, Col: i, Value: value})
		}
	}
	return nil
}
