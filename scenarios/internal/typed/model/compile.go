package model

import (
	"maps"
	"slices"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

const (
	gamma      = "gamma"
	usualGamma = 0.1
	// A text beyond these sizes is extended.
	basicUnknowns, basicRows = 2000, 10_000
)

// A compiler works out a text's expressions, and then splits the problem.
type compiler struct {
	array.Builder
	*outline
	options Options
	text    string
	model   *Model

	values   map[string]*array.Value // of the names met so far; nil while a definition is being worked out
	end      int                     // what "end" means in the present index
	infinity error                   // blames the first infinite datum, if there is one

	// terms are those of the objective's sum, and whole is that sum with the sign that is minimised.
	terms []array.Value
	whole linear.Affine
	constraintRows

	// These two are nil unless the expressions are a method's. intercept may give an atom another meaning.
	dialect   *loopCompiler
	intercept func(*syntax.Atom) (_ array.Value, isTaken bool)
	// splitOffAt has the places in the text of the terms that have been split off.
	splitOffAt map[int]bool
}

func (c *compiler) compile() *Model {
	c.declareVariables()
	c.findObjective()
	c.addConstraints()
	start := c.typedStart()
	c.IsExtended = c.IsExtended || c.Unknowns > basicUnknowns || c.hasMethod()
	c.model.GivenStart = slices.Clone(start)
	copy(c.model.GivenStart, c.options.From)
	c.At = c.objective.Pos

	m, roles := c.model, c.analyse()
	var places []syntax.Position
	for m.ByTerms = c.options.ByTerms || c.IsExtended; ; m.ByTerms = true {
		places = c.split(roles)
		c.IsExtended = c.IsExtended || m.Rows > basicRows
		if c.placeStart(start); m.ByTerms || !c.IsExtended && c.isDefinedAtStart() {
			break
		}
		c.IsExtended = true
	}
	if c.starts == nil && (!c.isDefinedAtStart() || c.isStuckAtStart()) {
		c.findStart(start)
	}
	c.checkStart(places)
	m.constants = c.constants()
	m.Taken, m.Warnings = slices.Sorted(maps.Keys(c.values)), slices.Concat(c.doubts, c.Warnings)
	return m
}

func (c *compiler) addConstraints() {
	for _, r := range c.constraints {
		c.addConstraint(r)
	}
	for _, implied := range c.Implied {
		c.At = implied.At
		c.addComparison(implied.Value, 0, 0, "")
	}
}

// constants returns those that have been met, if a method may need them.
func (c *compiler) constants() map[string]*array.Value {
	if !c.hasMethod() {
		return nil
	}
	constants := maps.Clone(c.values)
	maps.DeleteFunc(constants, func(name string, v *array.Value) bool {
		return v == nil || !v.IsConstant() || !c.ofTheProblem[name]
	})
	return constants
}

func (c *compiler) declareVariables() {
	m, outputs, hasSymmetric := c.model, 0, false
	for _, d := range c.variables {
		v := Variable{Name: d.Name, Height: 1, Width: 1, First: outputs, IsArray: d.Arguments != nil}
		if v.IsArray {
			sizes := c.arguments(d.Atom)
			c.At = d.Arguments[0].Pos
			v.Height, v.Width = c.Size(sizes)
			v.Width, c.IsExtended = max(v.Width, 1), c.IsExtended || v.Width > 0
		}
		if c.At = d.Pos; float64(outputs)+float64(v.Height)*float64(v.Width) > MaxUnknowns {
			c.Refuse("there may be at most %d unknowns", MaxUnknowns)
		}
		if d.isSymmetric && v.Height != v.Width {
			c.Refuse("a symmetric matrix is square, but %s is %d×%d", v.Name, v.Height, v.Width)
		}
		v.IsSymmetric, hasSymmetric = d.isSymmetric, hasSymmetric || d.isSymmetric
		m.Variables, outputs = append(m.Variables, v), outputs+v.Height*v.Width
	}
	c.findGamma()
	for _, v := range m.Variables {
		c.values[v.Name] = c.declare(v, hasSymmetric)
	}
	m.Least, m.Most = program.Unbounded(c.Unknowns)
}

// declare gives a variable its unknowns.
func (c *compiler) declare(v Variable, listsUnknowns bool) *array.Value {
	first, count, place := c.Unknowns, v.Height*v.Width, func(i, j int) int { return i*v.Width + j }
	if v.IsSymmetric {
		count, place = v.Height*(v.Height+1)/2, func(i, j int) int { return max(i, j)*(max(i, j)+1)/2 + min(i, j) }
	}
	c.Unknowns += count
	for k := 0; listsUnknowns && k < v.Height*v.Width; k++ {
		c.model.unknownOf = append(c.model.unknownOf, first+place(k/v.Width, k%v.Width))
	}
	value := array.Value{Affine: linear.Entries(first, count), Height: v.Height, Width: v.Width}
	if v.IsSymmetric {
		value = c.Gather(value, v.Height, v.Width, place)
	}
	return &value
}

func (c *compiler) findGamma() {
	if c.model.Gamma != 0 {
		return
	}
	own := usualGamma
	if definition := c.definitions[gamma]; definition != nil {
		value := c.evaluate(definition)
		if own = c.Scalar(value); !(own > 0 && tape.IsFinite(own)) {
			c.Refuse("gamma must be positive")
		}
	}
	c.model.Gamma = own
}

func (c *compiler) findObjective() {
	var objective array.Value
	if c.objective.To != nil {
		objective = c.evaluate(c.objective)
	} else {
		objective = c.sum(c.objective.From, func(term array.Value) { c.terms = append(c.terms, term) })
	}
	if c.At = c.objective.Pos; !objective.IsNumber() {
		c.RefuseShape("the objective must be one number, but it is %v; sum(…) adds entries up", objective)
	}
	c.whole = objective.Affine.Times(c.sign).WrittenOut()
	if _, weights := c.whole.Written().Entries(); !tape.IsFinite(weights...) {
		c.refuseInfinite("the objective has a coefficient that is not finite")
	}
}
