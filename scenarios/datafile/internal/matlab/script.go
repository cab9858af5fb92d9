// Package matlab runs the small part of MATLAB that data files are written in:
// assignments of numbers, tables and text, with arithmetic and indexing. It
// refuses any other statement, since that might have changed the data.
package matlab

import (
	"fmt"
	"strings"
)

// A Matrix is a numeric value, row by row.
type Matrix struct {
	Rows, Cols int
	Values     []float64
	Lines      []int // on which each row was written, or nil if it was computed
}

// At returns an entry, counting from 1.
func (m *Matrix) At(row, col int) float64 { return m.Values[(row-1)*m.Cols+col-1] }

func scalar(value float64) *Matrix { return &Matrix{Rows: 1, Cols: 1, Values: []float64{value}} }

// A Constant is a named number.
type Constant struct {
	Name  string
	Value float64
}

// A Library holds the functions that a script may call for lists of constants.
// Naming DefineAll in a statement of its own defines every one of them.
type Library struct {
	Functions map[string][]Constant
	DefineAll string
}

// A Result is what a script leaves behind.
type Result struct {
	// Variables has names such as "mpc.bus". Text and cell arrays are nil.
	Variables map[string]*Matrix
	// Returned is the variable that the file's function returns, or "" if it is not a function.
	Returned string
}

type script struct {
	Result
	Library
	scanner
	now token

	depth   int // of nested expressions
	entries int // computed so far
}

// A refusal ends a script. It travels as a panic, as far as Run.
type refusal string

func refuse(format string, args ...any) { panic(refusal(fmt.Sprintf(format, args...))) }

// Run carries out a script, which must have Unix line ends.
func Run(source string, library Library) (result Result, err error) {
	s := &script{Library: library, scanner: scanner{rest: source, line: 1}}
	s.Variables = map[string]*Matrix{}
	defer func() {
		switch why := recover().(type) {
		case nil:
		case refusal:
			line := strings.Split(source+"\n", "\n")[s.now.line-1]
			err = fmt.Errorf("line %d: %s: %.60s", s.now.line, why, strings.Join(strings.Fields(line), " "))
		default:
			panic(why)
		}
	}()
	for s.take(); s.now.kind != finish && !s.accept("return"); {
		if s.acceptEnd() {
			continue
		}
		s.statement()
		if s.now.kind != finish && !s.acceptEnd() {
			s.refuseStatement()
		}
	}
	return s.Result, nil
}

func (s *script) take() token {
	taken := s.now
	s.now = s.next()
	return taken
}

func (s *script) accept(text string) bool {
	if s.now.text != text {
		return false
	}
	s.take()
	return true
}

func (s *script) acceptEnd() bool { return s.accept("\n") || s.accept(";") || s.accept(",") }

func (s *script) expect(text string) {
	if !s.accept(text) {
		s.refuseStatement()
	}
}

func (s *script) refuseStatement() {
	if s.now.kind == finish {
		refuse("the file ends in the middle of a statement")
	}
	refuse("this statement is not understood, and might change the data")
}

// variable reads a name with any fields.
func (s *script) variable() string {
	if s.now.kind != name {
		s.refuseStatement()
	}
	full := s.take().text
	for !s.now.spaced && s.accept(".") {
		if s.now.kind != name {
			s.refuseStatement()
		}
		full += "." + s.take().text
	}
	return full
}

func (s *script) statement() {
	switch {
	case s.Returned == "" && s.accept("function"):
		s.Returned = s.variable()
		s.expect("=")
		s.variable()
		if s.accept("(") {
			s.expect(")")
		}
	case s.accept("end"): // of the function, since no other block is let in
	case s.accept(s.DefineAll):
		for _, constants := range s.Functions {
			for _, c := range constants {
				s.Variables[c.Name] = scalar(c.Value)
			}
		}
	case s.accept("["):
		s.assignConstants()
	default:
		s.assign(s.variable())
	}
}

// assignConstants reads the rest of "[A, B, C] = function".
func (s *script) assignConstants() {
	var names []string
	for !s.accept("]") {
		if s.accept("~") {
			names = append(names, "")
		} else {
			names = append(names, s.variable())
		}
		s.accept(",")
	}
	s.expect("=")
	constants := s.Functions[s.now.text]
	if constants == nil || len(names) > len(constants) {
		s.refuseStatement()
	}
	s.take()
	for i, name := range names {
		s.Variables[name] = scalar(constants[i].Value)
	}
}

func (s *script) assign(target string) {
	if s.now.text == "(" && s.Variables[target] != nil {
		s.assignPart(s.Variables[target])
		return
	}
	s.expect("=")
	for name := range s.Variables {
		if strings.HasPrefix(name, target+".") {
			s.refuseStatement() // it replaces a whole structure
		}
	}
	switch {
	case s.now.kind == text:
		s.take()
		s.Variables[target] = nil
	case s.accept("{"):
		for !s.accept("}") {
			if s.now.kind == finish || s.now.kind == name {
				s.refuseStatement()
			}
			s.take()
		}
		s.Variables[target] = nil
	default:
		s.Variables[target] = s.sum(false)
	}
}

func (s *script) assignPart(target *Matrix) {
	rows, cols := s.indices(target)
	s.expect("=")
	value := s.sum(false)
	if len(value.Values) != 1 && (value.Rows != len(rows) || value.Cols != len(cols)) {
		refuse("a %d×%d value does not fit a %d×%d place", value.Rows, value.Cols, len(rows), len(cols))
	}
	s.spend(len(rows) * len(cols))
	for i, row := range rows {
		for j, col := range cols {
			target.Values[row*target.Cols+col] = value.Values[(i*len(cols)+j)%len(value.Values)]
		}
	}
}
