package matlab

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// These limits stop a short file from taking all the memory, or all the stack.
const maxEntries, maxDepth = 20_000_000, 100

var (
	functions = map[string]func(float64) float64{
		"sqrt": math.Sqrt, "abs": math.Abs, "exp": math.Exp, "log": math.Log,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	}
	constants = map[string]float64{
		"pi": math.Pi, "Inf": math.Inf(1), "inf": math.Inf(1), "NaN": math.NaN(), "nan": math.NaN(),
	}
	operators = map[string]func(a, b float64) float64{
		"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
		"*": func(a, b float64) float64 { return a * b }, "/": func(a, b float64) float64 { return a / b },
		"^": math.Pow,
	}
)

func (s *script) spend(entries int) {
	s.entries += entries
	if s.entries > maxEntries {
		refuse("the file computes more than %d numbers", maxEntries)
	}
}

// sum reads an expression, and returns a value that shares no memory. In a table, "1 -2" is two entries.
func (s *script) sum(inTable bool) *Matrix {
	s.depth++
	if s.depth > maxDepth {
		refuse("brackets are nested too deeply")
	}
	value := s.product(inTable)
	for s.now.text == "+" || s.now.text == "-" {
		if inTable && s.now.spaced && !strings.HasPrefix(s.rest, " ") && !strings.HasPrefix(s.rest, "\t") {
			break
		}
		operator := s.take().text
		value = s.combine(value, operator, s.product(inTable))
	}
	s.depth--
	return value
}

func (s *script) product(inTable bool) *Matrix {
	value := s.signed(s.power, inTable)
	for slices.Contains([]string{"*", "/", ".*", "./"}, s.now.text) {
		operator := s.take().text
		value = s.combine(value, operator, s.signed(s.power, inTable))
	}
	return value
}

func (s *script) signed(unsigned func(inTable bool) *Matrix, inTable bool) *Matrix {
	negative := false
	for s.now.text == "+" || s.now.text == "-" {
		negative = negative != (s.take().text == "-")
	}
	if negative {
		return s.combine(scalar(-1), "*", unsigned(inTable))
	}
	return unsigned(inTable)
}

func (s *script) power(inTable bool) *Matrix {
	value := s.operand(inTable)
	for s.now.text == "^" || s.now.text == ".^" {
		operator := s.take().text
		value = s.combine(value, operator, s.signed(s.operand, inTable))
	}
	return value
}

// combine works entry by entry, and refuses the operations of linear algebra.
func (s *script) combine(a *Matrix, operator string, b *Matrix) *Matrix {
	oneA, oneB, shape := len(a.Values) == 1, len(b.Values) == 1, a
	switch {
	case operator == "*" && !oneA && !oneB, operator == "/" && !oneB, operator == "^" && !(oneA && oneB):
		s.refuseStatement()
	case !oneA && !oneB && (a.Rows != b.Rows || a.Cols != b.Cols):
		refuse("the shapes %d×%d and %d×%d do not match", a.Rows, a.Cols, b.Rows, b.Cols)
	case oneA:
		shape = b
	}
	result, apply := s.copyOf(shape), operators[strings.TrimPrefix(operator, ".")]
	for i := range result.Values {
		result.Values[i] = apply(a.Values[i%len(a.Values)], b.Values[i%len(b.Values)])
	}
	return result
}

func (s *script) copyOf(m *Matrix) *Matrix {
	s.spend(len(m.Values))
	return &Matrix{m.Rows, m.Cols, slices.Clone(m.Values), m.Lines}
}

func (s *script) operand(inTable bool) *Matrix {
	switch {
	case s.now.kind == number:
		value, _ := strconv.ParseFloat(strings.Replace(strings.ToLower(s.take().text), "d", "e", 1), 64)
		return scalar(value) // too large is Inf, as in MATLAB
	case s.accept("("):
		value := s.sum(false)
		s.expect(")")
		return value
	case s.accept("["):
		return s.table()
	}
	name := s.variable()
	variable, called := s.Variables[name], s.now.text == "(" && !(inTable && s.now.spaced)
	switch constant, isConstant := constants[name]; {
	case variable != nil && called:
		return s.part(variable)
	case variable != nil:
		return s.copyOf(variable)
	case isConstant:
		return scalar(constant)
	case functions[name] == nil || !called:
		refuse("%s is not a known variable or function", name)
	}
	s.expect("(")
	value := s.sum(false)
	s.expect(")")
	for i, argument := range value.Values {
		value.Values[i] = functions[name](argument)
	}
	return value
}

// table reads the rest of "[1 2; 3 4]".
func (s *script) table() *Matrix {
	m := &Matrix{}
	for !s.accept("]") {
		if s.acceptEnd() {
			continue
		}
		line, before := s.now.line, len(m.Values)
		for !slices.Contains([]string{"\n", ";", "]"}, s.now.text) {
			entry := s.sum(true)
			m.Values = append(m.Values, entry.Values...)
			if entry.Rows != 1 || !s.accept(",") && !s.now.spaced && s.now.kind != symbol {
				s.refuseStatement()
			}
		}
		if cols := len(m.Values) - before; m.Rows > 0 && cols != m.Cols {
			refuse("this row has %d numbers, but the rows before it have %d", cols, m.Cols)
		}
		m.Rows, m.Cols, m.Lines = m.Rows+1, len(m.Values)-before, append(m.Lines, line)
	}
	return m
}

func (s *script) part(m *Matrix) *Matrix {
	rows, cols := s.indices(m)
	s.spend(len(rows) * len(cols))
	part := &Matrix{Rows: len(rows), Cols: len(cols)}
	for _, row := range rows {
		for _, col := range cols {
			part.Values = append(part.Values, m.Values[row*m.Cols+col])
		}
	}
	return part
}

// indices reads "(rows, columns)", and counts them from 0.
func (s *script) indices(m *Matrix) (rows, cols []int) {
	s.expect("(")
	rows = s.index(m.Rows)
	s.expect(",")
	cols = s.index(m.Cols)
	s.expect(")")
	return rows, cols
}

// index reads ":", "first:last" or a list.
func (s *script) index(size int) (indices []int) {
	first, last := 0, size-1
	list := func() (indices []int) {
		if size > 0 && s.accept("end") {
			return []int{size - 1}
		}
		for _, value := range s.sum(false).Values {
			if value != math.Floor(value) || value < 1 || value > float64(size) {
				refuse("the index %g is not a whole number from 1 to %d", value, size)
			}
			indices = append(indices, int(value)-1)
		}
		return indices
	}
	if !s.accept(":") {
		from := list()
		if len(from) != 1 || !s.accept(":") {
			return from
		}
		to := list()
		if len(to) != 1 {
			s.refuseStatement()
		}
		first, last = from[0], to[0]
	}
	for i := first; i <= last; i++ {
		indices = append(indices, i)
	}
	return indices
}
