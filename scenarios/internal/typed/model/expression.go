package model

import (
	"math"
	"strconv"
	"strings"

	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

func (c *compiler) evaluate(r *syntax.Range) value {
	from := c.sum(r.From)
	if r.To == nil {
		return from
	}
	first, last := c.number(from, r.Pos), c.number(c.sum(r.To), r.Pos)
	if !(first <= last && tape.IsFinite(first)) {
		refuse(r.Pos, "the range from %g to %g is empty", first, last)
	}
	entries := c.forms(int(min(last-first, maxWork))+1, r.Pos)
	for i := range entries {
		entries[i].Constant = first + float64(i)
	}
	return value{entries: entries}
}

func (c *compiler) sum(s *syntax.Sum) value {
	sum := c.term(s.Terms[0])
	for _, term := range s.Terms[1:] {
		sum = c.entrywise(sum, c.term(term), term.Pos, func(a, b tape.Form) tape.Form {
			return c.total([]tape.Form{a, b}, term.Pos)
		})
	}
	return sum
}

func (c *compiler) product(p *syntax.Product) value {
	product := c.power(p.First)
	for _, f := range p.Rest {
		factor, operation := c.power(f.Power), c.divide
		switch {
		case f.Operator == "*":
			product = c.times(product, factor, f.Pos)
			continue
		case f.Operator == "/" && !factor.isScalar():
			refuse(f.Pos, "nothing can be divided by %v; ./ divides entry by entry", factor)
		case f.Operator == ".*":
			operation = c.multiply
		}
		product = c.entrywise(product, factor, f.Pos, func(a, b tape.Form) tape.Form { return operation(a, b, f.Pos) })
	}
	return product
}

func (c *compiler) power(p *syntax.Power) value {
	v, isRaised := c.atom(p.Base), false
	for _, s := range p.Suffixes {
		switch {
		case s.Exponent == nil:
			v = c.transposed(v, s.Pos)
		case isRaised:
			refuse(s.Pos, "a power of a power needs brackets: (a^b)^c or a^(b^c)")
		case v.columns > 0 && s.Operator == "^":
			refuse(s.Pos, "a matrix has no power here; .^ raises each entry")
		default:
			v, isRaised = c.raiseAll(v, c.signed(c.atom(s.Exponent), s.Signs, s.Pos), s.Pos), true
		}
	}
	return c.signed(v, p.Signs, p.Base.Pos)
}

func (c *compiler) raiseAll(base, exponent value, at syntax.Position) value {
	if p := exponent.entries[0]; base.square != nil && exponent.isScalar() && p.IsConstant() {
		base, exponent = *base.square, constant(p.Constant/2)
	}
	return c.entrywise(base, exponent, at, func(a, b tape.Form) tape.Form { return c.raise(a, b, at) })
}

func (c *compiler) signed(v value, signs []string, at syntax.Position) value {
	if strings.Count(strings.Join(signs, ""), "-")%2 == 0 {
		return v
	}
	return c.times(constant(-1), v, at)
}

func (c *compiler) atom(a *syntax.Atom) value {
	switch {
	case a.Name != "":
		return c.named(a)
	case a.Group != nil:
		return c.evaluate(a.Group)
	case a.Root != nil:
		return c.raiseAll(c.atom(a.Root), constant(0.5), a.Pos)
	case a.Rows != nil:
		return c.matrix(a.Rows)
	}
	number, _ := strconv.ParseFloat(a.Number, 64)
	if math.IsInf(number, 0) {
		refuse(a.Pos, "this number is too large")
	}
	return constant(number)
}

// matrix joins the entries of each row, and stacks the rows.
func (c *compiler) matrix(rows []*syntax.Row) value {
	var entries []tape.Form
	columns := 0
	for _, row := range rows {
		before, width := len(entries), 0
		for _, entry := range row.Entries {
			part := c.evaluate(entry)
			if part.columns > 0 && len(row.Entries) > 1 {
				refuse(entry.Pos, "matrices can be stacked, but not put side by side")
			}
			c.spend(2*len(part.entries), entry.Pos)
			entries, width = append(entries, part.entries...), part.columns
		}
		if width == 0 {
			width = len(entries) - before
		}
		if columns > 0 && width != columns {
			refuse(row.Pos, "this row has a length of %d, but the one before has %d", width, columns)
		}
		columns = width
	}
	return shaped(entries, columns)
}
