package model

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

const (
	gamma      = "gamma"
	usualGamma = 0.1
)

// A compiler works out a text's expressions, and records those that depend on the unknowns.
type compiler struct {
	*outline
	Model
	data experiment.Data

	values    map[string]*value            // of the names met so far; nil while a definition is being worked out
	places    []syntax.Position            // of each operation
	penalties map[int]Row                  // by the slot that stands for each
	intervals map[string]int               // the rows that are constraints, by their terms
	terms     map[*syntax.Product]termKind // what each term of a sum turned out to be
	end       int                          // what "end" means in the present index
	work      int
	running   accumulator
	infinity  error // blames the first infinite datum, if there is one
}

// A refusal carries a fault up from deep in an expression, as a panic that Compile recovers.
type refusal struct{ error }

func refuse(at syntax.Position, format string, args ...any) {
	panic(refusal{syntax.Fault(at, format, args...)})
}

// Compile returns the model of a text. Any entries of from replace the first ones of its start.
// The error is an [experiment.TextError].
func Compile(text string, data experiment.Data, from ...float64) (_ *Model, err error) {
	o, err := outlineOf(text)
	if err != nil {
		return nil, err
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case refusal:
			err = fault.error
		default:
			panic(fault)
		}
	}()
	c := &compiler{
		outline: o, data: data, Model: Model{Sign: o.sign, Gamma: usualGamma},
		values: map[string]*value{}, penalties: map[int]Row{}, intervals: map[string]int{},
		terms: map[*syntax.Product]termKind{},
	}
	c.declareVariables()
	c.splitObjective()
	for _, r := range o.constraints {
		c.addConstraint(r)
	}
	c.findStart(from)
	c.Work = c.H.Complete()
	for _, row := range c.Rows {
		c.Work += len(row.Terms) + 4
	}
	c.checkStart()
	c.Taken, c.Smooth = slices.Sorted(maps.Keys(c.values)), c.quoteSmoothTerms(syntax.Normalised(text))
	m := c.Model
	return &m, nil
}

func (c *compiler) declareVariables() {
	entries := map[string]*value{}
	for _, v := range c.variables {
		length := 1
		if v.Arguments != nil {
			length = c.count(c.evaluate(v.Arguments[0]), v.Arguments[0].Pos)
		}
		if len(c.Names)+length > MaxUnknowns {
			refuse(v.Pos, "there may be at most %d unknowns", MaxUnknowns)
		}
		forms := make([]tape.Form, length)
		for i := range forms {
			name := v.Name
			if v.Arguments != nil {
				name = fmt.Sprintf("%s(%d)", v.Name, i+1)
			}
			forms[i], c.Names = tape.Slot(len(c.Names)), append(c.Names, name)
		}
		entries[v.Name], c.Variables = &value{entries: forms}, append(c.Variables, v.Name)
	}
	n := len(c.Names)
	if definition := c.definitions[gamma]; definition != nil {
		c.Gamma = c.number(c.evaluate(definition), definition.Pos)
		if !(c.Gamma > 0 && tape.IsFinite(c.Gamma)) {
			refuse(definition.Pos, "gamma must be positive")
		}
	}
	maps.Copy(c.values, entries)
	c.H = &tape.Function{Unknowns: n}
	c.Lower, c.Upper = slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
}

// splitObjective gives the smooth terms to h, and makes a row of each penalised entry.
func (c *compiler) splitObjective() {
	at, objective := c.objective.Pos, c.evaluate(c.objective)
	if !objective.isScalar() {
		refuse(at, "the objective must be one number, but it is %v; sum(…) adds entries up", objective)
	}
	whole := objective.entries[0].Times(c.Sign)
	c.H.Result.Constant = whole.Constant
	for _, term := range whole.Terms {
		row, isPenalty := c.penalties[term.Slot]
		switch {
		case !tape.IsFinite(term.Weight):
			c.refuseInfinite(at, "the objective has a coefficient that is not finite")
		case !isPenalty:
			c.H.Result.Terms = append(c.H.Result.Terms, term)
		case term.Weight < 0:
			refuse(c.placeOf(term.Slot), "a penalty must be a cost: added to what is minimised, "+
				"or taken from what is maximised")
		default:
			row.Weight = term.Weight
			c.addRow(row, c.placeOf(term.Slot))
		}
	}
}

func (c *compiler) placeOf(slot int) syntax.Position { return c.places[slot-c.H.SlotOf(0)] }

func (c *compiler) addRow(row Row, at syntax.Position) {
	if len(c.Rows) == MaxRows {
		refuse(at, "there may be at most %d constraints and penalised entries", MaxRows)
	}
	row.Line = at.Line
	c.Rows = append(c.Rows, row)
}

func (c *compiler) findStart(from []float64) {
	c.Start = make([]float64, len(c.Names))
	for _, r := range c.starts {
		target, given := r.Assignment()
		if target == nil || !c.isUnknown(target.Name) {
			refuse(r.Pos, `a start gives a variable its value, as in "start %s = 1"`, c.Variables[0])
		}
		unknowns, values := c.evaluate(r.Left), c.evaluate(given)
		if !values.isScalar() && (values.columns > 0 || len(values.entries) != len(unknowns.entries)) {
			refuse(given.Pos, "%s is %v, but its start is %v", target.Name, unknowns, values)
		}
		for i, unknown := range unknowns.entries {
			start := values.entry(i)
			if !start.IsConstant() || !tape.IsFinite(start.Constant) ||
				len(unknown.Terms) != 1 || !c.isAffine(unknown) {
				refuse(given.Pos, "a start must be made of finite numbers")
			}
			c.Start[unknown.Terms[0].Slot] = start.Constant
		}
	}
	c.TypedStart = linalg.Clip(make([]float64, len(c.Start)), c.Start, c.Lower, c.Upper)
	copy(c.Start, from)
	linalg.Clip(c.Start, c.Start, c.Lower, c.Upper)
}

func (c *compiler) checkStart() {
	h, gradient := c.H.NewEvaluator(c.Gamma), make([]float64, len(c.Start))
	objective := h.Eval(gradient, c.Start)
	if tape.IsFinite(objective) && tape.IsFinite(gradient...) {
		return
	}
	if c.infinity != nil && !c.H.HasFiniteCoefficients() {
		panic(refusal{c.infinity})
	}
	at, what := c.objective.Pos, "the objective"
	if operation := h.FirstUndefined(); operation >= 0 {
		at = c.places[operation]
	}
	if tape.IsFinite(objective) {
		what = "the objective's slope"
	}
	refuse(at, `%s is undefined at the start; give another, as in "start %s = 1"`, what, c.Variables[0])
}
