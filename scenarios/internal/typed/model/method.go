package model

import (
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/internal/typed/syntax"
)

// A method is the part of an outline that says how to solve the problem: its blocks, its loop, or both.
type method struct {
	blocks   [][]*syntax.Atom
	blocksAt syntax.Position
	// lines are those between repeat and end, and ownStarts those of their names that are no variables.
	lines     []line
	ownStarts []*syntax.Relation
	loopAt    syntax.Position
	// ofTheProblem are the names that the objective and the constraints rest on. None of those is a slider.
	ofTheProblem map[string]bool
}

// A line assigns a value to a name, to a part of one, or to several variables.
type line struct {
	targets []*syntax.Atom
	value   *syntax.Range
}

// The limits on a method.
const maxBlocks, maxLines = 64, 200

// counter is the name of the iteration.
const counter = "k"

// Sliders are the names that a method can use for them.
var Sliders = []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu, engine.Gamma}

// takeMethod returns the other statements.
func (o *outline) takeMethod(statements []*syntax.Statement) (others []*syntax.Statement, err error) {
	isInLoop := false
	for _, s := range statements {
		switch {
		case s.Keyword == syntax.End:
			isInLoop, others = false,
				append(others, &syntax.Statement{Pos: s.Pos, Keyword: syntax.Where, Others: s.Relations()})
		case isInLoop && s.Keyword != "":
			err = syntax.Fault(s.Pos, `"%s" cannot stand inside the "repeat" of line %d; is its "end" missing?`,
				s.Keyword, o.loopAt.Line)
		case s.Keyword == syntax.Repeat && o.loopAt.Line > 0:
			err = syntax.Fault(s.Pos, `there is already a "repeat", at line %d`, o.loopAt.Line)
		case s.Keyword == syntax.Repeat:
			isInLoop, o.loopAt = true, s.Pos
			fallthrough
		case isInLoop:
			err = o.takeLines(s)
		case s.Keyword == syntax.Blocks:
			err = o.takeBlocks(s)
		default:
			others = append(others, s)
		}
		if err != nil {
			return nil, err
		}
	}
	if isInLoop {
		return nil, syntax.Fault(o.loopAt, `this "repeat" has no "end"`)
	}
	return others, nil
}

func (o *outline) takeLines(s *syntax.Statement) error {
	for _, r := range s.Relations() {
		targets := r.Left.Names()
		switch {
		case targets == nil || len(r.Links) != 1 || r.Links[0].Operator != "=" || r.Qualities != nil:
			return syntax.Fault(r.Pos, `a line of a method gives a name a value, as in "u = u + x - z"; `+
				"it has no branches and no loops")
		case len(o.lines) == maxLines:
			return syntax.Fault(r.Pos, "a method may have at most %d lines", maxLines)
		}
		o.lines = append(o.lines, line{targets, r.Links[0].Right})
	}
	return nil
}

func (o *outline) takeBlocks(s *syntax.Statement) error {
	if o.blocks != nil {
		return syntax.Fault(s.Pos, "the blocks have already been given, at line %d", o.blocksAt.Line)
	}
	var listed []string
	for _, r := range s.Relations() {
		names := r.Left.Names()
		if names == nil || len(o.blocks) == maxBlocks {
			return syntax.Fault(r.Pos, `give up to %d blocks of variables, as in "blocks [x s], z"`, maxBlocks)
		}
		for _, a := range names {
			if !o.isVariable(a.Name) {
				return syntax.Fault(a.Pos, "%s is not a declared variable, so it cannot be a block", a.Name)
			}
			if slices.Contains(listed, a.Name) {
				return syntax.Fault(a.Pos, "%s is in two blocks", a.Name)
			}
			listed = append(listed, a.Name)
		}
		o.blocks, o.blocksAt = append(o.blocks, names), s.Pos
	}
	for _, v := range o.variables {
		if !slices.Contains(listed, v.Name) {
			return syntax.Fault(s.Pos, "%s is in no block, so it would never be updated", v.Name)
		}
	}
	return nil
}

// checkMethod is called once the problem has been sorted.
func (o *outline) checkMethod(tree *syntax.Text) (err error) {
	o.ofTheProblem = map[string]bool{}
	note := func(name string) bool {
		o.ofTheProblem[name] = true
		return false
	}
	o.uses(o.objective, note)
	for _, r := range slices.Concat(o.constraints, o.starts) {
		o.uses(r, note)
	}
	for _, v := range o.variables {
		if o.uses(v.Atom, note); o.loopAt.Line > 0 && !o.assigns(v.Name) {
			return syntax.Fault(o.loopAt, `the variable %s is never updated between this "repeat" and its "end"`,
				v.Name)
		}
	}
	for _, s := range tree.Statements {
		for _, r := range s.Relations() {
			r.EachName(func(a *syntax.Atom) {
				i := slices.IndexFunc(a.Given, func(r *syntax.Relation) bool { return !r.IsPlain() })
				if i >= 0 && err == nil && (o.methodFunction(a) == nil || i < o.methodFunction(a).firstConstraint) {
					err = syntax.Fault(a.Given[i].Pos, "%s takes a value here, and not a comparison", a.Name)
				}
			})
		}
	}
	return err
}

// An expression is any part of the text.
type expression interface{ EachName(func(*syntax.Atom)) }

// uses reports whether any name in an expression, or in a definition that it rests on, passes a test.
func (o *outline) uses(e expression, test func(name string) bool) (uses bool) {
	isSeen := map[string]bool{}
	var visit func(*syntax.Atom)
	visit = func(a *syntax.Atom) {
		if !isSeen[a.Name] {
			isSeen[a.Name], uses = true, test(a.Name) || uses
			o.definitions[a.Name].EachName(visit)
		}
	}
	e.EachName(visit)
	return uses
}

// variableOf returns the variable that a name is, or is an entry of; or else the name.
func (o *outline) variableOf(name string) string {
	if vector, index := o.entryOf(name); index > 0 && !o.assigns(name) && !o.isVariable(name) {
		return vector
	}
	return name
}

// usesAny reports whether an expression rests on any of some variables.
func (o *outline) usesAny(e expression, variables []string) bool {
	return o.uses(e, func(name string) bool { return slices.Contains(variables, o.variableOf(name)) })
}

func (o *outline) assigns(name string) bool {
	return slices.ContainsFunc(o.lines, func(l line) bool {
		return slices.ContainsFunc(l.targets, func(a *syntax.Atom) bool { return a.Name == name })
	})
}

func (o *outline) hasMethod() bool { return o.lines != nil || o.blocks != nil }

// isSlider reports whether a name stands for one in the method. γ is the problem's as well.
func (o *outline) isSlider(name string) bool {
	return name == gamma ||
		o.hasMethod() && slices.Contains(Sliders, name) && !o.ofTheProblem[name] && !o.isVariable(name)
}

func (o *outline) isCounter(name string) bool {
	return o.lines != nil && name == counter && !o.ofTheProblem[name] && o.definitions[name] == nil && !o.assigns(name)
}

// isOfTheMethod reports whether the method gives a name its meaning, so that no data need to.
func (o *outline) isOfTheMethod(a *syntax.Atom) bool {
	return !o.ofTheProblem[a.Name] &&
		(o.assigns(a.Name) || o.isSlider(a.Name) || o.isCounter(a.Name) || o.methodFunction(a) != nil)
}

func (o *outline) expressionsOfLoop() (all []*syntax.Range) {
	for _, l := range o.lines {
		all = append(append(all, l.targets[0].Arguments...), l.value)
	}
	return all
}

// loopUses reports whether the loop or its starts rest on a name.
func (o *outline) loopUses(name string) bool {
	isName := func(other string) bool { return other == name }
	return slices.ContainsFunc(o.expressionsOfLoop(), func(r *syntax.Range) bool { return o.uses(r, isName) }) ||
		slices.ContainsFunc(o.ownStarts, func(r *syntax.Relation) bool { return o.uses(r, isName) })
}

// MethodOf reports what a text has, without working it out. A text that cannot be read has neither.
func MethodOf(text string) (hasLoop, hasBlocks bool) {
	o, err := outlineOf(text)
	return err == nil && o.lines != nil, err == nil && o.blocks != nil
}
