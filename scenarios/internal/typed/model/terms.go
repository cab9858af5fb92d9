package model

import (
	"slices"
	"strings"

	"admmlab/scenarios/internal/typed/syntax"
)

// This file takes a text apart into the terms of its objective and the links of its constraints, in the user's words.

// A term is one of the sum that is minimised.
type term struct {
	*syntax.Product
	words     string // with any sign of its own
	isNegated bool
}

func (t term) signed() string {
	words, isNegative := strings.CutPrefix(strings.TrimSpace(strings.TrimPrefix(t.words, "+")), "-")
	if isNegative != t.isNegated {
		return "- " + strings.TrimSpace(words)
	}
	return "+ " + strings.TrimSpace(words)
}

func joined(terms []term) string {
	var words []string
	for _, t := range terms {
		words = append(words, t.signed())
	}
	if words == nil {
		return "0"
	}
	return strings.TrimPrefix(strings.Join(words, " "), "+ ")
}

// terms takes a name that stands for a term, or a sum of them, for what it stands for.
func (s *Source) terms() (terms []term) {
	var add func(r *syntax.Range, isNegated bool)
	add = func(r *syntax.Range, isNegated bool) {
		for _, p := range r.From.Terms {
			base := p.First.Base
			if inner := s.outline.definitions[base.Name]; p.Rest == nil && p.First.Suffixes == nil &&
				base.Arguments == nil && inner != nil && inner.To == nil && len(terms) < maxLines {
				add(inner, isNegated != isNegative(p.First.Signs))
			} else {
				terms = append(terms, term{p, s.cite(p.Pos, p.EndPos), isNegated})
			}
		}
	}
	add(s.outline.objective, s.outline.sign < 0)
	return terms
}

// cite returns a stretch of the text in full, on one line.
func (s *Source) cite(from, to syntax.Position) string { return citeOf(s.text, from, to) }

func citeOf(text string, from, to syntax.Position) string {
	words := remarks.ReplaceAllString(text[from.Offset:min(max(from.Offset, to.Offset), len(text))], "")
	var cited strings.Builder
	for i, depth, lines := 0, 0, strings.Split(strings.TrimSpace(words), "\n"); i < len(lines); i++ {
		cited.WriteString(lines[i])
		if depth += strings.Count(lines[i], "[") - strings.Count(lines[i], "]"); depth > 0 { // a row of a matrix ends
			cited.WriteString(";")
		}
		cited.WriteString(" ")
	}
	return strings.NewReplacer("−", "-", "–", "-").Replace(strings.Join(strings.Fields(cited.String()), " "))
}

// difference returns one side less another.
func (c *compiler) difference(left, right *syntax.Range) string {
	return differenceOf(c.text, left, right)
}

func differenceOf(text string, left, right *syntax.Range) string {
	words, other := citeOf(text, left.Pos, left.EndPos), citeOf(text, right.Pos, right.EndPos)
	switch {
	case other == "0":
		return words
	case len(right.From.Terms) > 1 || right.To != nil || right.From.Terms[0].First.Signs != nil:
		other = "(" + other + ")"
	}
	return words + " - " + other
}

// A condition is one link of a constraint, or one of its qualities.
type condition struct {
	sides    []*syntax.Range
	words    []string // of each side
	link     *syntax.Comparison
	relation string
}

func (c condition) String() string {
	return strings.Join(slices.Insert(slices.Clone(c.words), 1, c.relation), " ")
}

func (s *Source) partsOf(r *syntax.Relation) (parts []condition) {
	sides, words := r.Sides(), []string{}
	for _, side := range sides {
		words = append(words, s.cite(side.Pos, side.EndPos))
	}
	for _, quality := range r.Qualities {
		if quality != syntax.Symmetric || !s.outline.isVariable(words[0]) { // which it is already
			parts = append(parts, condition{sides: sides[:1], words: words[:1], relation: quality})
		}
	}
	for i, link := range r.Links {
		relation := link.Operator
		if relation == "=" {
			relation = "=="
		}
		parts = append(parts, condition{sides[i : i+2], words[i : i+2], link, relation})
	}
	return parts
}
