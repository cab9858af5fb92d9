package model

import (
	"regexp"
	"slices"
	"strconv"

	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/syntax"
)

// An outline sorts a text's statements by what they do. It needs no data.
type outline struct {
	variables   []declaration
	definitions map[string]*syntax.Range
	starts      []*syntax.Relation
	constraints []*syntax.Relation
	objective   *syntax.Range
	sign        float64
	// expressions are all that may use a name, in order.
	expressions []*syntax.Range
	method
	// doubts are warnings about what the writer probably meant otherwise.
	doubts []string
}

type declaration struct {
	*syntax.Atom
	isSymmetric bool
}

func outlineOf(text string) (*outline, error) {
	tree, err := syntax.Parse(text)
	if err != nil {
		return nil, err
	}
	o := &outline{definitions: map[string]*syntax.Range{}}
	for _, s := range tree.Statements {
		if s.Keyword == syntax.Variable {
			if err := o.declare(s); err != nil {
				return nil, err
			}
		}
	}
	if len(o.variables) == 0 {
		return nil, syntax.Fault(syntax.Position{}, `declare the unknowns first, as in "variable x(2)"`)
	}
	statements, err := o.takeMethod(tree.Statements)
	if err != nil {
		return nil, err
	}
	constraining := false
	for _, s := range statements {
		if s.Keyword != "" {
			constraining = s.Keyword == syntax.SubjectTo || s.Keyword == syntax.Minimise || s.Keyword == syntax.Maximise
		}
		if err := o.sort(s, constraining); err != nil {
			return nil, err
		}
	}
	if o.objective == nil {
		last := tree.Statements[len(tree.Statements)-1]
		return nil, syntax.Fault(last.Pos, `there is no objective; add a line that begins "minimise" or "maximise"`)
	}
	if err := o.checkMethod(tree); err != nil {
		return nil, err
	}
	o.findDoubts(text, tree)
	return o, nil
}

func (o *outline) declare(s *syntax.Statement) error {
	for _, r := range s.Relations() {
		v := r.Left.Named()
		switch {
		case v == nil:
			return syntax.Fault(r.Pos, `a variable is a name, or a name with its size, as in "x(3)" or "X(3, 4)"`)
		case o.isVariable(v.Name):
			return syntax.Fault(r.Pos, "%s is declared twice", v.Name)
		case v.Name == gamma:
			return syntax.Fault(r.Pos, "gamma is the γ slider, so it cannot be a variable")
		case len(o.variables) == maxVariables:
			return syntax.Fault(r.Pos, "there may be at most %d variables; use vectors", maxVariables)
		}
		isSymmetric := slices.Contains(r.Qualities, syntax.Symmetric) ||
			slices.Contains(r.Qualities, syntax.Semidefinite)
		o.variables = append(o.variables, declaration{v, isSymmetric})
		o.expressions = append(o.expressions, v.Arguments...)
		if r.Links != nil || r.Qualities != nil { // as in "variable x(3) >= 0"
			whole := *r
			whole.Left = syntax.Bare(v)
			o.constrain(&whole)
		}
	}
	return nil
}

func (o *outline) sort(s *syntax.Statement, constraining bool) error {
	relations := s.Relations()
	switch s.Keyword {
	case syntax.Variable:
		return nil
	case syntax.Start:
		for _, r := range relations {
			if target, _ := r.Assignment(); target != nil && o.assigns(target.Name) && !o.isVariable(target.Name) {
				o.ownStarts = append(o.ownStarts, r)
			} else {
				o.starts = append(o.starts, r)
			}
			o.expressions = append(o.expressions, r.Sides()[1:]...)
		}
		return nil
	case syntax.Minimise, syntax.Maximise:
		if err := o.takeObjective(s); err != nil {
			return err
		}
		relations = relations[1:]
	}
	for _, r := range relations {
		if err := o.defineOrConstrain(r, constraining); err != nil {
			return err
		}
	}
	return nil
}

func (o *outline) takeObjective(s *syntax.Statement) error {
	switch {
	case o.objective != nil:
		return syntax.Fault(s.Pos, "there is already an objective, at line %d", o.objective.Pos.Line)
	case s.First == nil:
		return syntax.Fault(s.Pos, "there is nothing to %s", s.Keyword)
	}
	o.objective, o.sign = s.First.Left, 1
	if label, value := s.First.Assignment(); label != nil && !o.isVariable(label.Name) { // as in "minimise f(x) = …"
		o.objective = value
	} else if s.First.Links != nil || s.First.Qualities != nil {
		return syntax.Fault(s.First.Pos, `an objective compares nothing; put constraints after "subject to"`)
	}
	if s.Keyword == syntax.Maximise {
		o.sign = -1
	}
	o.expressions = append(o.expressions, o.objective)
	return nil
}

// defineOrConstrain takes "b = A*x" for a definition before the objective, and for a constraint after it.
func (o *outline) defineOrConstrain(r *syntax.Relation, constraining bool) error {
	target, value := r.Assignment()
	switch {
	case target == nil || target.Arguments != nil || o.isUnknown(target.Name):
	case o.mentionsUnknown(value) && (constraining || o.definitions[target.Name] != nil):
	case o.definitions[target.Name] == nil:
		o.definitions[target.Name], o.expressions = value, append(o.expressions, value)
		return nil
	case !constraining:
		return syntax.Fault(r.Pos, "%s is already defined, at line %d",
			target.Name, o.definitions[target.Name].Pos.Line)
	}
	o.constrain(r)
	return nil
}

func (o *outline) constrain(r *syntax.Relation) {
	o.constraints, o.expressions = append(o.constraints, r), append(o.expressions, r.Sides()...)
}

func (o *outline) isVariable(name string) bool {
	return slices.ContainsFunc(o.variables, func(v declaration) bool { return v.Name == name })
}

var numbered = regexp.MustCompile(`^(.+?)_?(\d{1,6})$`)

// entryOf reads x2 or x_2 as an entry of the vector variable x. The name is empty if it is not one.
func (o *outline) entryOf(name string) (vector string, index int) {
	parts := numbered.FindStringSubmatch(name)
	isVector := func(v declaration) bool { return v.Name == parts[1] && v.Arguments != nil }
	if parts == nil || !slices.ContainsFunc(o.variables, isVector) {
		return "", 0
	}
	index, _ = strconv.Atoi(parts[2])
	return parts[1], index
}

// isUnknown reports whether a name is a variable, or an entry of one. But x0 is free to be defined.
func (o *outline) isUnknown(name string) bool {
	_, index := o.entryOf(name)
	return index > 0 || o.isVariable(name)
}

func (o *outline) mentionsUnknown(r *syntax.Range) (mentions bool) {
	r.EachName(func(a *syntax.Atom) { mentions = mentions || o.isUnknown(a.Name) })
	return mentions
}

// functionOf returns the function that a name calls, unless an input takes its place; or else nil.
func (o *outline) functionOf(a *syntax.Atom) *functions.Function {
	if a.Arguments == nil || o.definitions[a.Name] != nil || o.isVariable(a.Name) || o.assigns(a.Name) {
		return nil
	}
	return functions.Named(a.Name)
}

// Inputs returns the names that a text uses and does not define, in order. Data must give them.
func Inputs(text string) ([]string, error) {
	return undefined(text, func(o *outline, a *syntax.Atom) bool {
		return o.functionOf(a) == nil && (a.Name != syntax.Semidefinite || a.Arguments == nil)
	})
}

// Replaceable returns the functions in a text whose names an input may take.
func Replaceable(text string) ([]string, error) {
	return undefined(text, func(o *outline, a *syntax.Atom) bool {
		return o.functionOf(a) != nil && o.functionOf(a).Basic == 0
	})
}

func undefined(text string, wanted func(*outline, *syntax.Atom) bool) (names []string, err error) {
	o, err := outlineOf(text)
	if err != nil {
		return nil, err
	}
	for _, expression := range slices.Concat(o.expressions, o.expressionsOfLoop()) {
		expression.EachName(func(a *syntax.Atom) {
			isKnown := o.isOfTheMethod(a) || o.isUnknown(a.Name) || o.definitions[a.Name] != nil ||
				a.Name != "e" && constants[a.Name] != 0 ||
				slices.Contains([]string{gamma, "end", syntax.All}, a.Name)
			if !isKnown && wanted(o, a) && !slices.Contains(names, a.Name) {
				names = append(names, a.Name)
			}
		})
	}
	return names, nil
}
