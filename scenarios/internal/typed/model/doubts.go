package model

import (
	"maps"
	"slices"
	"strings"

	"admmlab/scenarios/internal/typed/syntax"
)

// findDoubts warns of what is valid, but was probably meant otherwise.
func (o *outline) findDoubts(text string, tree *syntax.Text) {
	const most = 5
	o.doubts = syntax.Doubts(text, func(name string) bool { return o.isUnknown(name) || o.definitions[name] != nil })
	for _, s := range tree.Statements {
		if s.Keyword == syntax.Variable {
			o.doubtDeclarations(s.Relations())
		}
	}
	isUsed := map[string]bool{}
	for _, r := range slices.Concat(o.expressions, o.expressionsOfLoop()) {
		r.EachName(func(a *syntax.Atom) { isUsed[a.Name] = true })
	}
	for _, name := range slices.Sorted(maps.Keys(o.definitions)) {
		if definition := o.definitions[name]; !isUsed[name] && o.mentionsUnknown(definition) {
			o.doubts = append(o.doubts, syntax.Doubt(definition.Pos,
				"this defines %s, which nothing uses; a constraint must come after the objective", name))
		}
	}
	for _, r := range o.constraints {
		if target, value := r.Assignment(); o.lines != nil && target != nil && target.Arguments == nil &&
			o.isVariable(target.Name) && !o.uses(value, o.isUnknown) {
			o.doubts = append(o.doubts,
				syntax.Doubt(r.Pos, `this is a constraint on %s; to begin there, write "start %[1]s = …"`, target.Name))
		}
	}
	o.doubts = o.doubts[:min(len(o.doubts), most)]
}

// doubtDeclarations is for "variable x, y >= 0", which a mathematician reads as bounding both.
func (o *outline) doubtDeclarations(relations []*syntax.Relation) {
	var bare []string
	for _, r := range relations {
		name := r.Left.Named().Name
		if r.Links == nil && r.Qualities == nil {
			bare = append(bare, name)
			continue
		}
		if what := "bounded"; bare != nil {
			if r.Links == nil {
				what = r.Qualities[0]
			}
			o.doubts = append(o.doubts,
				syntax.Doubt(r.Pos, "only %s is %s, and not %s; if that is meant, declare them on separate lines",
					name, what, strings.Join(bare, " or ")))
		}
		bare = nil
	}
}
