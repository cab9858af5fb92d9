package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// This file divides the text of an MPS or QPS file into sections and fields, in the free or the fixed layout.
// Keywords may be in any letter case.

var (
	mpsSections = strings.Fields("NAME OBJSENSE OBJSENS OBJNAME ROWS COLUMNS RHS RANGES BOUNDS QUADOBJ QMATRIX " +
		"QSECTION ENDATA QCMATRIX CSECTION SOS INDICATORS")
	mpsSense = regexp.MustCompile(`(?i)^(max|min)(imi[sz]e|imum)?$`)
	mpsRowOf = regexp.MustCompile(`(?i)^\s*[NELG]\s+\S`)
	// PuLP gives the sense only in a comment.
	senseComment = regexp.MustCompile(`(?i)^\*\s*SENSE\s*:\s*max`)
	lpFormat     = regexp.MustCompile(`(?is)\A(\s*(\\|//|/\*)[^\n]*\n)*\s*(max|min)(imi[sz]e|imum)?` +
		`(\s*:.*;|\s.*\n\s*(subject to|such that|s\.?t\.?)[\s:])`)
)

// isMPS looks for the first row, which only comments and a few lines about the program may come before.
func isMPS(text []byte) bool {
	left, isInRows := 10, false
	for line := range bytes.Lines(text) {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || line[0] == '*':
			continue
		case isInRows:
			return mpsRowOf.Match(line)
		case left == 0:
			return false
		}
		left, isInRows = left-1, bytes.EqualFold(line, []byte("ROWS"))
	}
	return false
}

var errLPFormat = errors.New("this is the LP format, which the lab does not read; " +
	"have your solver or modelling tool write the program as MPS")

func isLPFormat(text []byte) bool { return lpFormat.Match(text[:min(len(text), 1<<14)]) }

// parseMPS tries the free layout, and then the fixed one, whose names may hold spaces. If both fail, the file is
// in the one that got further.
func (f *File) parseMPS(text []byte) error {
	p, err := readMPS(string(text), func(line string) ([]string, error) { return strings.Fields(line), nil })
	if err != nil {
		if fixed, fixedErr := readMPS(string(text), fixedFields); fixedErr == nil || fixed.line > p.line {
			p, err = fixed, fixedErr
		}
	}
	if err != nil {
		return err
	}
	return p.addTo(f)
}

// fixedColumns are where each field begins and ends. A number is read whole if it runs on into the gap after it.
var fixedColumns = []struct{ from, to, reach int }{
	{1, 3, 3}, {4, 12, 12}, {14, 22, 22}, {24, 36, 38}, {39, 47, 47}, {49, 61, math.MaxInt},
}

func fixedFields(line string) (fields []string, _ error) {
	line = strings.TrimRight(line, " \t\n")
	done := 0
	for _, c := range fixedColumns {
		from, to := min(c.from, len(line)), min(c.to, len(line))
		for to < min(c.reach, len(line)) && line[to-1] != ' ' && line[to] != ' ' {
			to++
		}
		if gap := strings.TrimSpace(line[done:from]); gap != "" {
			return nil, fmt.Errorf("%q stands between two fields of the fixed layout, before column %d", gap, from+1)
		}
		field := strings.TrimSpace(line[from:to])
		if strings.HasPrefix(field, "$ ") {
			break
		}
		if field != "" {
			fields = append(fields, field)
		}
		done = to
	}
	return fields, nil
}

// readMPS returns the programme even with an error, since its line says how far the reading got.
func readMPS(text string, split func(string) ([]string, error)) (*programme, error) {
	p := &programme{rowAt: map[string]*mpsRow{}, columnAt: map[string]int{}, firstSet: map[string]string{}}
	for line := range strings.Lines(text) {
		p.line++
		if err := p.takeLine(line, split); err != nil {
			return p, fmt.Errorf("line %d: %w", p.line, err)
		}
	}
	if p.section != "ENDATA" { // which may also come before the quadratic part
		p.line++ // it got past the last line
		return p, errors.New("the file was cut short: it does not end with ENDATA")
	}
	return p, nil
}

func (p *programme) takeLine(line string, split func(string) ([]string, error)) error {
	words := p.withoutComment(strings.Fields(line))
	isIndented := line[0] == ' ' || line[0] == '\t'
	switch {
	case len(words) == 0:
	case line[0] == '*' || words[0] == "*":
		if senseComment.MatchString(line) {
			p.commentedMaximum = p.line
		}
	case p.isHeading(words, isIndented):
		return p.begin(strings.ToUpper(words[0]), words[1:])
	case p.section == "ENDATA":
	case p.section == "OBJNAME":
		return p.nameObjective(strings.TrimSpace(line))
	case p.isSense(words):
		return p.setSense(words[0])
	case len(words) == 1 && !isIndented:
		return fmt.Errorf("a quadratic program has no section %.30s", words[0])
	default:
		fields, err := split(line)
		if err != nil {
			return err
		}
		return p.take(p.withoutComment(fields))
	}
	return nil
}

// isSense allows for a MAX or a MIN that stands alone, with no section around it.
func (p *programme) isSense(words []string) bool {
	return p.section == "OBJSENSE" || len(words) == 1 && mpsSense.MatchString(words[0])
}

// isHeading tells a section's keyword from a name that is spelt like one, as RHS often is.
func (p *programme) isHeading(words []string, isIndented bool) bool {
	keyword := strings.ToUpper(words[0])
	switch {
	case !slices.Contains(mpsSections, keyword):
		return false
	case len(words) == 1:
		return !isIndented || p.section != "OBJNAME" || p.objectiveName != ""
	case len(p.rowAt) == 0:
		return true
	}
	return !isIndented && (len(words) == 2 || p.section == "ENDATA" || keyword == "CSECTION")
}

// withoutComment cuts a line at a later field that begins with $, unless that is a name.
func (p *programme) withoutComment(fields []string) []string {
	for i, field := range fields {
		if i >= 2 && field[0] == '$' {
			if _, isColumn := p.columnAt[field]; !isColumn && p.rowAt[field] == nil {
				return fields[:i]
			}
		}
	}
	return fields
}
