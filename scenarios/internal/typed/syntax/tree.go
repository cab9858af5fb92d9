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
