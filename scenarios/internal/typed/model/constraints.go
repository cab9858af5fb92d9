package model

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/syntax"
)

// constraintRows are what the constraints have given so far.
type constraintRows struct {
	// pieces will be slices, in this order.
	pieces []*piece
	// curved are the comparisons that are not affine. How they are split depends on the whole problem.
	curved []curvedRows
	// known finds an affine row by its hash.
	known   map[uint64]rowOfPiece
	entries int // of the comparisons, each of which has a multiplier
}

// A piece is a slice that has no place yet. One of intervals is still being written.
type piece struct {
	program.Slice
	Part
	writer *linear.Writer
	placed *program.Slice
}

// curvedRows must each be at most 0, or else exactly 0.
type curvedRows struct {
	linear.Affine
	isEquation, isTie bool
	entries           []int // the place of each among the multipliers
	at                syntax.Position
	text              string
}

func (c *compiler) addConstraint(r *syntax.Relation) {
	if r.Links == nil && r.Qualities == nil {
		c.evaluate(r.Left)
		c.Refuse("this is not a constraint, since it has no =, <= or >=")
	}
	left, text := c.evaluate(r.Left), c.quote(r.Pos, r.EndPos)
	left.Source = c.quote(r.Left.Pos, r.Left.EndPos)
	for _, quality := range r.Qualities {
		c.At = r.Pos
		c.keepInOneBlock(r.Left)
		c.addQuality(left, quality, text)
	}
	for i, link := range r.Links {
		if c.At = r.Pos; link.Operator == "=" && c.isCone(link.Right) {
			c.addQuality(left, syntax.Semidefinite, text)
			continue
		}
		right := c.evaluate(link.Right)
		c.At = link.Pos
		lower, upper := c.intervalOf(link)
		difference := c.Subtract(withoutDirection(left), withoutDirection(right))
		c.At = r.Pos
		if sides := r.Sides()[i : i+2]; c.isTie(link, sides) {
			c.addTie(difference, sides, text)
		} else {
			c.keepInOneBlock(sides...)
			c.addComparison(difference, lower, upper, text)
		}
		left = right
	}
}

// withoutDirection lets a row be compared with a column, entry by entry.
func withoutDirection(v array.Value) array.Value {
	v.IsTransposed, v.IsData = false, true
	return v
}

// isCone reports whether an expression is CVX's semidefinite(n).
func (o *outline) isCone(r *syntax.Range) bool {
	a := r.Named()
	return a != nil && a.Name == syntax.Semidefinite && a.Arguments != nil && o.definitions[a.Name] == nil &&
		!o.isVariable(a.Name)
}

func (c *compiler) addQuality(v array.Value, quality, text string) {
	switch quality {
	case syntax.Nonnegative:
		c.addComparison(v, 0, math.Inf(1), text)
	case syntax.Integer:
		c.Refuse("a variable can be binary, but not integer")
	case syntax.Symmetric:
		c.IsExtended = true
		c.Symmetric(v)
	case syntax.Semidefinite:
		c.addCone(v)
	case syntax.Binary:
		slots, weights := v.Written().Entries()
		if len(slots) != v.Len() || slices.Min(weights) != 1 || slices.Max(weights) != 1 || !c.IsAffine(v) ||
			slices.ContainsFunc(v.Constant, func(offset float64) bool { return offset != 0 }) {
			c.Refuse("only a variable can be binary")
		}
		c.addPiece(program.Slice{
			Affine: v.Affine, Kind: program.Binaries, Groups: v.Len(), Nonconvex: true,
			New: func() program.Term { return program.ZeroOrOne{} },
		}, Part{
			Term: "0 if %s is 0 or 1, else ∞", Of: v.Source, Step: "rounding", Marks: array.NonzeroGroups,
			Marked: "one",
		})
	}
}

func (c *compiler) addCone(v array.Value) {
	if c.IsExtended = true; !c.IsAffine(v) {
		c.Refuse("a semidefinite matrix must be affine in the unknowns")
	}
	atom, symmetric := functions.Semidefinite(&c.Builder, v), c.Symmetric(v)
	c.checkFinite(symmetric.Affine, "this constraint has a coefficient that is not finite")
	p := c.addPiece(program.Slice{
		Affine: symmetric.Affine, Kind: program.Set, Groups: 1, New: atom.Term, Coupled: v.Len() * v.Len(),
	}, Part{
		Term: "0 if %s is semidefinite, else ∞", Of: v.Source, Step: atom.Step, Marks: atom.Marks, Marked: atom.Marked,
		IsCone: true,
	})
	first := c.entries
	c.entries += v.Len()
	c.model.duals.ofSets = append(c.model.duals.ofSets, func(multipliers, _, y []float64) {
		for i, force := range p.placed.Of(y) {
			multipliers[first+i] = -force
		}
	})
}

func (c *compiler) checkFinite(a linear.Affine, cause string) {
	if !isFinite(a) {
		c.refuseInfinite(cause)
	}
}

func (c *compiler) addPiece(s program.Slice, part Part) *piece {
	s.Lines = []int{c.At.Line}
	c.pieces = append(c.pieces, &piece{Slice: s, Part: part})
	return c.pieces[len(c.pieces)-1]
}

// intervalOf returns where a comparison keeps its left side minus its right.
func (c *compiler) intervalOf(link *syntax.Comparison) (lower, upper float64) {
	switch link.Operator {
	case "<=":
		return math.Inf(-1), 0
	case ">=":
		return 0, math.Inf(1)
	case "<", ">":
		c.Refuse("a strict inequality may leave no minimum; write %s=", link.Operator)
	case "!=", "~=", "≠":
		c.Refuse("a constraint must be =, <= or >=")
	}
	return 0, 0
}

// addComparison keeps each entry of a value within an interval, one or both of whose ends are 0.
func (c *compiler) addComparison(v array.Value, lower, upper float64, text string) {
	if lower < upper && lower == 0 { // a ≥ b is b − a ≤ 0
		v, lower, upper = v.Times(-1), math.Inf(-1), 0
	}
	v.Affine = v.WrittenOut()
	rows, curved := v.Written(), curvedRows{isEquation: lower == upper, at: c.At, text: text}
	c.Spend(2*float64(rows.Count())+10*float64(v.Len()), 0)
	var places []int
	for i := range v.Len() {
		slots, weights := rows.Row(i)
		switch {
		case len(slots) == 0 || int(slots[len(slots)-1]) < c.Unknowns || math.IsInf(v.Offset(i), 0):
			c.addInterval(c.entries, slots, weights, v.Offset(i), lower == upper)
		case lower < upper && c.addBudget(slots, weights, -v.Offset(i)):
			continue
		default:
			places, curved.entries = append(places, i), append(curved.entries, c.entries)
		}
		c.entries++
	}
	if places != nil {
		curved.Affine, c.IsExtended = c.Pick(v, places).Affine, true
		c.checkFinite(curved.Affine, "this constraint has a coefficient that is not finite")
		c.curved = append(c.curved, curved)
	}
}

// addBudget takes a row that says norm0(…) <= k, or rank(…) <= k, and reports whether it was one.
func (c *compiler) addBudget(slots []int32, weights []float64, most float64) bool {
	if int(slots[0]) < c.Unknowns || slices.Min(weights) != 1 || slices.Max(weights) != 1 {
		return false
	}
	counted := c.membersOf(slots, weights, func(*array.Operation) bool { return true })
	first := counted[0].Operation
	isOther := func(m member) bool { return m.Atom != first.Atom || m.Argument.Reach() > c.Unknowns }
	if first.Atom == nil || first.Budget == nil || slices.ContainsFunc(counted, isOther) {
		return false
	}
	if !(most >= 0) {
		c.Refuse("no point has fewer than 0 nonzeros")
	}
	var rows []array.Value
	for _, m := range counted {
		rows = append(rows, c.rowsOf(m))
	}
	all := c.Stack(rows...)
	c.checkFinite(all.Affine, "the argument of this penalty is not finite")
	k := int(min(most, float64(all.Len())))
	c.addPiece(program.Slice{
		Affine: all.Affine, Kind: program.Set, Groups: 1, Nonconvex: true, Coupled: coupled(first, all.Len()),
		New: func() program.Term { return first.Budget(k) },
	}, Part{
		Term: "0 if " + first.Name + "(%s) ≤ " + number(float64(k)) + ", else ∞", Of: first.Of,
		Step:  "keeping the largest",
		Marks: marksOfSet(first), Marked: first.Marked,
	})
	return true
}

func coupled(o *array.Operation, rows int) int {
	if o.IsSpectral {
		return rows * rows
	}
	return 0
}

// marksOfSet returns what the pattern shows of a constraint on one function of a whole array.
func marksOfSet(o *array.Operation) array.Marks {
	if o.Marks == array.NonzeroGroups && o.Size() == 1 {
		return array.NonzeroEntries
	}
	return o.Marks
}
