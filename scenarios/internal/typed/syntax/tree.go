package syntax

import "slices"

// Relations returns all of a statement's, in order.
func (s *Statement) Relations() []*Relation {
	all := append([]*Relation{s.First, s.Unlabeled}, s.Others...)
	return slices.DeleteFunc(all, func(r *Relation) bool { return r == nil })
}

// Named returns the name, with any arguments, that is the whole of an expression; or else nil.
func (r *Range) Named() *Atom {
	if r.To != nil || len(r.From.Terms) > 1 || r.From.Terms[0].Rest != nil {
		return nil
	}
	if p := r.From.Terms[0].First; p.Signs == nil && p.Suffixes == nil && p.Base.Name != "" {
		return p.Base
	}
	return nil
}

// Assignment returns both sides of "name = value", or nil for any other relation.
func (r *Relation) Assignment() (*Atom, *Range) {
	if target := r.Left.Named(); target != nil && len(r.Links) == 1 && r.Links[0].Operator == "=" && r.Quality == "" {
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
	if r.To != nil {
		terms = slices.Concat(terms, r.To.Terms)
	}
	for _, term := range terms {
		term.First.eachName(visit)
		for _, factor := range term.Rest {
			factor.Power.eachName(visit)
		}
	}
}

func (p *Power) eachName(visit func(*Atom)) {
	p.Base.eachName(visit)
	for _, suffix := range p.Suffixes {
		suffix.Exponent.eachName(visit)
	}
}

func (a *Atom) eachName(visit func(*Atom)) {
	if a == nil {
		return
	}
	if a.Name != "" {
		visit(a)
	}
	a.Group.EachName(visit)
	a.Root.eachName(visit)
	for _, argument := range a.Arguments {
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
	return &Range{Pos: a.Pos, From: &Sum{Terms: []*Product{term}}}
}
