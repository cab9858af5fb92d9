package syntax

import "slices"

// Relations returns all of a statement's, in order.
func (s *Statement) Relations() []*Relation {
	all := append([]*Relation{s.First, s.Unlabeled}, s.Others...)
	return slices.DeleteFunc(all, func(r *Relation) bool { return r == nil })
}

// Named returns the name, with any arguments, that is the whole of an expression; or else nil.
func (r *Range) Named() *Atom {
	if a := r.lone(); a != nil && a.Name != "" {
		return a
	}
	return nil
}

// Assignment returns both sides of "name = value", or nil for any other relation.
func (r *Relation) Assignment() (*Atom, *Range) {
	if target := r.Left.Named(); target != nil && len(r.Links) == 1 && r.Links[0].Operator == "=" &&
		r.Qualities == nil {
		return target, r.Links[0].Right
	}
	return nil, nil
}

// Sides returns the expressions that a relation compares.
func (r *Relation) Sides() []*Range {
	sides := []*Range{r.Left}
	for _, link := range r.Links {
		sides = append(sides, link.Right)
	}
	return sides
}

// EachName visits the names in an expression, which may be nil, from left to right.
func (r *Range) EachName(visit func(*Atom)) {
	if r == nil {
		return
	}
	terms := r.From.Terms
	for _, sum := range r.To {
		terms = slices.Concat(terms, sum.Terms)
	}
	for _, term := range terms {
		term.EachName(visit)
	}
}

// EachName is that of a [Range].
func (r *Relation) EachName(visit func(*Atom)) {
	for _, side := range r.Sides() {
		side.EachName(visit)
	}
}

// EachName is that of a [Range].
func (p *Product) EachName(visit func(*Atom)) {
	p.First.EachName(visit)
	for _, factor := range p.Rest {
		factor.Power.EachName(visit)
	}
}

func (t *Text) fillArguments() {
	for _, s := range t.Statements {
		for _, r := range s.Relations() {
			r.EachName(func(a *Atom) {
				for _, argument := range a.Given {
					a.Arguments = append(a.Arguments, argument.Left)
				}
			})
		}
	}
}

// IsPlain reports whether the relation is only an expression.
func (r *Relation) IsPlain() bool { return r.Links == nil && r.Qualities == nil }

// Names returns the one that is the whole of an expression, or those of a list such as [x s]; or else nil.
func (r *Range) Names() (names []*Atom) {
	list := r.lone()
	if list == nil || len(list.Rows) != 1 {
		if r.Named() == nil {
			return nil
		}
		return []*Atom{r.Named()}
	}
	for _, entry := range list.Rows[0].Entries {
		if entry.Named() == nil || entry.Named().Given != nil {
			return nil
		}
		names = append(names, entry.Named())
	}
	return names
}

// EachName is that of a [Range].
func (p *Power) EachName(visit func(*Atom)) {
	p.Base.EachName(visit)
	for _, suffix := range p.Suffixes {
		suffix.Exponent.EachName(visit)
	}
}

// EachName is that of a [Range].
func (a *Atom) EachName(visit func(*Atom)) {
	if a == nil {
		return
	}
	if a.Name != "" {
		visit(a)
	}
	a.Group.EachName(visit)
	a.Root.EachName(visit)
	for _, argument := range a.Given {
		argument.EachName(visit)
	}
	for _, row := range a.Rows {
		for _, entry := range row.Entries {
			entry.EachName(visit)
		}
	}
}

// Bare returns an expression that is an atom's name, without its arguments.
func Bare(a *Atom) *Range {
	term := &Product{Pos: a.Pos, First: &Power{Base: &Atom{Pos: a.Pos, Name: a.Name}}}
	end := a.Pos
	end.Advance(a.Name)
	return &Range{Pos: a.Pos, EndPos: end, From: &Sum{Terms: []*Product{term}}}
}

// Option returns the option that is the whole of an expression; or else "".
func (r *Range) Option() string {
	if a := r.lone(); a != nil {
		return a.Option
	}
	return ""
}

func (r *Range) lone() *Atom {
	if r.To != nil || len(r.From.Terms) > 1 || r.From.Terms[0].Rest != nil {
		return nil
	}
	if p := r.From.Terms[0].First; p.Signs == nil && p.Suffixes == nil {
		return p.Base
	}
	return nil
}
