package model

import (
	"math"
	"strconv"
	"strings"

	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/syntax"
)

// evaluate leaves the compiler at the start of the expression.
func (c *compiler) evaluate(r *syntax.Range) array.Value {
	from := c.sum(r.From, nil)
	if c.At = r.Pos; r.To == nil {
		return from
	}
	first, step, last := c.Scalar(from), 1.0, 0.0
	for i, sum := range r.To {
		value := c.sum(sum, nil)
		if c.At = r.Pos; i > 0 {
			step, c.IsExtended = last, true
		}
		last = c.Scalar(value)
	}
	steps := (last - first) / step
	if !(steps >= 0 && tape.IsFinite(first)) || step == 0 {
		c.Refuse("the range from %g to %g is empty", first, last)
	}
	if len(r.To) > 1 {
		steps *= 1 + 1e-14 // so that 0:0.1:0.3 reaches its end
	}
	return c.Filled(1, int(min(steps, 1e15))+1, func(_, j int) float64 { return first + float64(j)*step })
}

// sum tells of each term, unless that is nil.
func (c *compiler) sum(s *syntax.Sum, tell func(array.Value)) (sum array.Value) {
	if c.dialect != nil && tell == nil {
		if partial, isPartial := c.dialect.partialSum(s); isPartial {
			return partial
		}
	}
	for i, term := range s.Terms {
		value := c.product(term)
		if tell != nil {
			tell(value)
		}
		if c.At = term.Pos; i == 0 {
			sum = value
		} else {
			sum = c.Add(sum, value)
		}
	}
	return sum
}

func (c *compiler) product(p *syntax.Product) array.Value {
	product := c.power(p.First)
	for _, f := range p.Rest {
		factor := c.power(f.Power)
		if c.At = f.Pos; c.dialect != nil {
			product = c.dialect.combine(product, f.Operator, factor)
		} else {
			product = c.combine(product, f.Operator, factor)
		}
	}
	return product
}

func (c *compiler) combine(u array.Value, operator string, v array.Value) array.Value {
	switch {
	case operator == `\` && u.IsNumber():
		u, v = v, u
	case operator == `\`:
		return c.Solve(u, v)
	case operator == "*":
		return functions.Product(&c.Builder, u, v)
	case operator == ".*":
		return functions.Multiply(&c.Builder, u, v)
	case operator == "/" && !v.IsNumber():
		c.RefuseShape("nothing can be divided by %v; ./ divides entry by entry", v)
	}
	return functions.Divide(&c.Builder, u, v)
}

func (c *compiler) power(p *syntax.Power) array.Value {
	v, isRaised := c.atom(p.Base), false
	for _, s := range p.Suffixes {
		switch c.At = s.Pos; {
		case s.Exponent == nil:
			v = c.Transposed(v)
		case isRaised:
			c.Refuse("a power of a power needs brackets: (a^b)^c or a^(b^c)")
		case v.IsMatrix() && s.Operator == "^":
			c.RefuseShape("a matrix has no power here; .^ raises each entry")
		default:
			exponent := signed(c.atom(s.Exponent), s.Signs)
			c.At = s.Pos
			v, isRaised = functions.Power(&c.Builder, v, exponent), true
		}
	}
	return signed(v, p.Signs)
}

func signed(v array.Value, signs []string) array.Value {
	if isNegative(signs) {
		return v.Times(-1)
	}
	return v
}

func isNegative(signs []string) bool { return strings.Count(strings.Join(signs, ""), "-")%2 == 1 }

func (c *compiler) atom(a *syntax.Atom) array.Value {
	if c.At = a.Pos; c.intercept != nil {
		if v, isTaken := c.intercept(a); isTaken {
			c.At = a.Pos
			return v
		}
	}
	switch c.At = a.Pos; {
	case a.Name != "":
		return c.named(a)
	case a.Option != "":
		c.Refuse("'%s' can only be an option of a function", a.Option)
	case a.Group != nil:
		return c.evaluate(a.Group)
	case a.Root != nil:
		v := c.atom(a.Root)
		c.At = a.Pos
		return functions.Power(&c.Builder, v, array.Number(0.5))
	case a.Rows != nil:
		return c.matrix(a.Rows)
	}
	number, _ := strconv.ParseFloat(a.Number, 64)
	if math.IsInf(number, 0) {
		c.Refuse("this number is too large")
	}
	return array.Number(number)
}

// matrix joins the entries of each row, and stacks the rows.
func (c *compiler) matrix(rows []*syntax.Row) array.Value {
	joined := make([]array.Value, len(rows))
	for i, row := range rows {
		entries := make([]array.Value, len(row.Entries))
		for j, entry := range row.Entries {
			entries[j] = c.evaluate(entry)
		}
		c.At = row.Pos
		joined[i] = c.Beside(entries)
	}
	c.At = rows[0].Pos
	return c.Above(joined, func(row int) { c.At = rows[row].Pos })
}

// arguments leaves the compiler at the name that has them.
func (c *compiler) arguments(a *syntax.Atom) []array.Value {
	arguments := make([]array.Value, len(a.Arguments))
	for i, argument := range a.Arguments {
		if arguments[i].Option = argument.Option(); arguments[i].Option == "" {
			arguments[i] = c.evaluate(argument)
			arguments[i].Source = c.quote(argument.Pos, argument.EndPos)
		}
	}
	c.At = a.Pos
	return arguments
}
