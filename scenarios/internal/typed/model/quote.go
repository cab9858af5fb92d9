package model

import (
	"regexp"
	"slices"
	"strings"

	"admmlab/scenarios/internal/typed/syntax"
	"admmlab/scenarios/internal/typed/tape"
)

// This file quotes h from the text.

// A termKind says where a term of the objective goes.
type termKind int

const (
	toH termKind = iota
	toP
	toBoth
)

// term works out a term of a sum, and notes its kind if the sum is the objective.
func (c *compiler) term(p *syntax.Product) value {
	v := c.product(p)
	if f := v.entries[0]; c.H != nil && c.hasPenalty(f) {
		c.terms[p] = toP
		isSmooth := func(t tape.Term) bool { return c.penalties[t.Slot].Weight == 0 }
		if f.Constant != 0 || slices.ContainsFunc(f.Terms, isSmooth) {
			c.terms[p] = toBoth
		}
	}
	return v
}

var remarks = regexp.MustCompile(`(#|%|//).*|\.\.\.|…|\\`)

func (c *compiler) quoteSmoothTerms(text string) string {
	var quoted []string
	for _, term := range c.objective.From.Terms {
		words := remarks.ReplaceAllString(text[term.Pos.Offset:term.EndPos.Offset], "")
		switch c.terms[term] {
		case toH:
			quoted = append(quoted, words)
		case toBoth:
			quoted = append(quoted, words, "[without its penalties]")
		}
	}
	h := strings.TrimPrefix(strings.Join(strings.Fields(strings.Join(quoted, " ")), " "), "+ ")
	switch {
	case h == "":
		return "0"
	case c.Sign < 0:
		return "−(" + h + ")"
	}
	return h
}
