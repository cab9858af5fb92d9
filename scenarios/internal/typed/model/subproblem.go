package model

import (
	"slices"
	"strings"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/partial"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/loop"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file compiles the arguments of argmin, prox, project and grad. Each is a small problem of its own. Whatever in
// it does not depend on its variable is worked out by the loop, and is held while the rest is minimised.

// A request is for such a problem.
type request struct {
	variables   []Variable
	objective   *syntax.Range // may be nil
	constraints []*syntax.Relation
	// hasSpring ties the variable to a point. isSmooth splits nothing off that has derivatives.
	hasSpring, isSmooth bool
}

func (c *loopCompiler) argmin(a *syntax.Atom) array.Value {
	names := a.Arguments[0].Names()
	r, present := request{objective: a.Arguments[1], constraints: a.Given[2:]}, []array.Value{}
	if names == nil || names[0].Arguments != nil {
		c.Refuse("argmin takes a variable first, as in argmin(x, …)")
	}
	for i, name := range names {
		if c.At = name.Pos; !c.isVariable(name.Name) || slices.Contains(namesOf(names[:i]), name.Name) {
			c.Refuse("argmin minimises over declared variables, each named once, which %s is not", name.Name)
		}
		r.variables, present = append(r.variables, c.declared(name.Name)), append(present, *c.values[name.Name])
	}
	if c.At = a.Pos; !c.usesAny(r.objective, namesOf(names)) {
		c.Refuse("this does not depend on %s, so it has no one minimiser", strings.Join(namesOf(names), " or "))
	}
	from := present[0]
	if len(present) > 1 {
		from = c.Stack(present...)
	}
	return c.minimise(a, r, from, array.Number(1))
}

func (c *loopCompiler) prox(a *syntax.Atom) array.Value {
	point, step := c.evaluate(a.Arguments[1]), c.evaluate(a.Arguments[2])
	if !step.IsNumber() {
		c.RefuseShape("the step of a proximal map is one number, not %v", step)
	}
	v := c.onlyVariable(a, point, a.Given[:1])
	return c.minimise(a, request{variables: []Variable{v}, objective: a.Arguments[0], hasSpring: true}, point, step)
}

func (c *loopCompiler) project(a *syntax.Atom) array.Value {
	point := c.evaluate(a.Arguments[0])
	v := c.onlyVariable(a, point, a.Given[1:])
	r := request{variables: []Variable{v}, constraints: a.Given[1:], hasSpring: true}
	return c.minimise(a, r, point, array.Number(1))
}

func (c *loopCompiler) grad(a *syntax.Atom) array.Value {
	point := c.evaluate(a.Arguments[1])
	v := c.onlyVariable(a, point, a.Given[:1])
	v.IsSymmetric = false
	s := c.subproblem(request{variables: []Variable{v}, objective: a.Arguments[0], isSmooth: true})
	c.At = a.Pos
	at, to := c.held(point), c.register(v.Height, v.Width)
	if s != nil {
		c.emit(loop.Differentiate(to, s, at))
	}
	return to.Value()
}

func (c *loopCompiler) minimise(a *syntax.Atom, r request, point, step array.Value) array.Value {
	s := c.subproblem(r)
	if c.At = a.Pos; len(r.variables) == 1 {
		point = point.As(r.variables[0].Height, r.variables[0].Width)
	}
	from, by, to := c.held(point), c.held(step), c.register(point.Height, point.Width)
	if s != nil {
		c.emit(loop.Minimise(to, s, from, by))
	}
	return to.Value()
}

func (c *loopCompiler) declared(name string) Variable {
	return c.problem.Variables[slices.IndexFunc(c.problem.Variables, func(v Variable) bool { return v.Name == name })]
}

// onlyVariable returns the one that some expressions are in: the only declared one that they use, or else the name
// that the line assigns.
func (c *loopCompiler) onlyVariable(a *syntax.Atom, point array.Value, within []*syntax.Relation) Variable {
	isUsed := func(name string) bool {
		return slices.ContainsFunc(within, func(r *syntax.Relation) bool { return c.usesAny(r, []string{name}) })
	}
	used := slices.DeleteFunc(slices.Clone(c.problem.Variables), func(v Variable) bool { return !isUsed(v.Name) })
	switch c.At = a.Pos; {
	case len(used) != 1 && isUsed(c.Definition) && c.isVariable(c.Definition):
		used = []Variable{c.declared(c.Definition)}
	case len(used) == 0 && isUsed(c.Definition):
		return Variable{Name: c.Definition, Height: point.Height, Width: point.Width}
	case len(used) != 1:
		c.Refuse("%s needs an expression in one variable, as in %s; this one has %d", a.Name,
			methodFunctions[a.Name].usage, len(used))
	}
	if shape := c.of[used[0].Name].Value(); !haveOneShape(shape, point) {
		c.RefuseShape("the shapes do not match: %s is %v, but the point is %v", used[0].Name, shape, point)
	}
	return used[0]
}

// A subcompiler works a request out. It begins again whenever it meets a value of the loop's that is new to it, since
// the unknowns must all be known before any operation is recorded.
type subcompiler struct {
	request
	outer *loopCompiler
	names []string
	// values are the loop's, for the atoms that do not depend on the variables. given are the atoms whose values vary.
	values map[*syntax.Atom]array.Value
	given  []*syntax.Atom
}

// beginAgain is the panic by which it does.
type beginAgain struct{}

// subproblem returns nil in a sketch, which only reads the names in it.
func (c *loopCompiler) subproblem(r request) *loop.Subproblem {
	const mostGiven = 60
	s := &subcompiler{request: r, outer: c, values: map[*syntax.Atom]array.Value{}}
	for _, v := range r.variables {
		s.names = append(s.names, v.Name)
	}
	if c.isSketch {
		s.noteReads()
		return nil
	}
	for len(s.given) <= mostGiven {
		if compiled := s.try(); compiled != nil {
			return compiled
		}
	}
	c.Refuse("this has over %d parts that change with the iterations; give some of them names", mostGiven)
	return nil
}

func (s *subcompiler) noteReads() {
	c := s.outer
	note := func(name string) bool {
		if name = c.variableOf(name); c.assigns(name) && !c.isAssigned[name] && !slices.Contains(s.names, name) {
			c.isCarried[name] = true
		}
		return false
	}
	c.uses(s.objective, note)
	for _, r := range s.constraints {
		c.uses(r, note)
	}
}

func (s *subcompiler) try() *loop.Subproblem {
	defer func() {
		if caught := recover(); caught != nil && caught != (beginAgain{}) {
			panic(caught)
		}
	}()
	c, entries := s.newCompiler()
	compiled, held := &loop.Subproblem{FirstGiven: c.Unknowns}, map[*syntax.Atom]array.Value{}
	for _, a := range s.given {
		v := s.values[a]
		held[a], compiled.Given = v.With(linear.Entries(c.Unknowns, v.Len())), append(compiled.Given, v.Affine)
		c.Unknowns += v.Len()
	}
	c.intercept = func(a *syntax.Atom) (array.Value, bool) { return s.outerValue(c, a, held) }
	s.compile(c)
	m := c.model
	free := slices.Concat(linalg.Places(compiled.FirstGiven), linalg.Places(m.Unknowns)[c.Unknowns:])
	var springs []linear.Affine
	if s.hasSpring {
		springs = append(springs, entries)
	}
	unknowns, _ := entries.Written().Entries()
	for _, j := range unknowns {
		compiled.Entries = append(compiled.Entries, int(j))
	}
	compiled.Problem, compiled.Unknowns = partial.Restrict(m.Program, free, springs...), m.Unknowns
	s.outer.Spend(10*float64(m.Slots()+m.Rows), 20*float64(m.Work()))
	return compiled
}

// newCompiler also returns the entries of the variables.
func (s *subcompiler) newCompiler() (*compiler, linear.Affine) {
	outer, own := s.outer, *s.outer.outline
	own.objective, own.constraints, own.sign = s.objective, s.constraints, 1
	c := &compiler{
		Builder: array.Builder{Seed: outer.Seed, FollowsMATLAB: outer.FollowsMATLAB, At: outer.At}, outline: &own,
		options: Options{isInParts: true}, text: outer.text, values: map[string]*array.Value{},
		model: &Model{Sign: 1, ByTerms: !s.isSmooth},
	}
	var entries []linear.Affine
	for _, v := range s.variables {
		v.First = c.Unknowns
		c.values[v.Name] = c.declare(v, false)
		c.model.Variables, entries = append(c.model.Variables, v), append(entries, c.values[v.Name].Affine)
	}
	return c, linear.Stack(entries...)
}

func (s *subcompiler) compile(c *compiler) {
	c.model.Least, c.model.Most = program.Unbounded(c.Unknowns)
	if c.whole = (linear.Affine{Rows: 1}); s.objective != nil {
		c.findObjective()
	}
	c.addConstraints()
	if v := &s.variables[0]; c.Implied != nil && !v.IsSymmetric && v.Height == v.Width && !c.isVariable(v.Name) &&
		!s.isSmooth {
		v.IsSymmetric = true
		panic(beginAgain{})
	}
	if c.split(c.analyse()); s.isSmooth && c.model.Rows > 0 {
		c.Refuse("this has a kink, so it has no gradient; use prox for it")
	}
}

// outerValue gives the loop an atom that does not depend on the variables.
func (s *subcompiler) outerValue(c *compiler, a *syntax.Atom, held map[*syntax.Atom]array.Value) (array.Value, bool) {
	isOfAnIndex := func(name string) bool { return name == "end" || name == syntax.All }
	s.outer.At = a.Pos
	s.outer.Spend(0, 2000*float64(len(c.definitions)))
	if a.Number != "" || a.Option != "" || c.end > 0 && c.uses(a, isOfAnIndex) || c.usesAny(a, s.names) {
		s.lendName(c, a)
		return array.Value{}, false
	}
	if v, isHeld := held[a]; isHeld {
		return v, true
	}
	v, isMet := s.values[a]
	if !isMet {
		v = s.outer.atom(a)
		s.values[a] = v
	}
	if !v.IsConstant() {
		s.given = append(s.given, a)
		panic(beginAgain{})
	}
	return v, true
}

// lendName lets the subproblem index or multiply a constant of the loop.
func (s *subcompiler) lendName(c *compiler, a *syntax.Atom) {
	if c.methodFunction(a) != nil {
		c.Refuse("%s cannot be minimised or differentiated through", a.Name)
	}
	if _, isMet := c.values[a.Name]; a.Name != "" && !isMet && a.Arguments != nil && c.functionOf(a) == nil &&
		!c.usesAny(syntax.Bare(a), s.names) { // as in rho(x - z), or y(end)
		whole := s.outer.evaluate(syntax.Bare(a))
		if !whole.IsConstant() {
			c.Refuse("write %s*(…) for a product", a.Name)
		}
		c.values[a.Name] = &whole
	}
}
