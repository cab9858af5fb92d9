package model

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file says what the parts of a problem are, in the user's own words.

var remarks = regexp.MustCompile(`(#|%|//).*|\.\.\.|…|(?m:\\[ \t]*$)|\\[ \t]*[#%].*`)

// quote returns a stretch of the text on one line, without its comments.
func (c *compiler) quote(from, to syntax.Position) string {
	const longest = 200
	words := c.text[from.Offset:min(max(from.Offset, to.Offset), len(c.text))]
	if len(words) > longest {
		words = strings.ToValidUTF8(words[:longest], "") + " ⋯"
	}
	if strings.ContainsAny(words, "#%/.…\\") {
		words = remarks.ReplaceAllString(words, "")
	}
	return strings.Join(strings.Fields(words), " ")
}

func (s *splitter) quoteSmoothTerms() string {
	var quoted []string
	for k, term := range s.terms {
		isSplit, isSmooth := false, !s.smoothPart(term.Affine).IsConstant() || term.Offset(0) != 0
		s.eachUse(term.Affine, func(i int, _ float64) { isSplit = isSplit || s.fates[i] == splitOff })
		if p := s.objective.From.Terms[k]; isSmooth || !isSplit {
			quoted = append(quoted, s.quote(p.Pos, p.EndPos))
		}
		if isSmooth && isSplit {
			quoted = append(quoted, "[without its penalties]")
		}
	}
	h := strings.TrimPrefix(strings.Join(quoted, " "), "+ ")
	switch {
	case h == "":
		return "0"
	case s.sign < 0:
		return "−(" + h + ")"
	}
	return h
}

func number(value float64) string { return experiment.Number(value, 4) }

// wordsOf returns a member's convex form, with a name for its argument.
func (s *splitter) wordsOf(m member, argument string) string {
	words := m.Name + "(" + argument + ")"
	if isWhole := m.Size() == 1 && m.Marks == array.NonzeroGroups; len(m.weights) > 1 && !isWhole { // as norm1 is
		words = "Σ " + words
	}
	if least := slices.Min(m.weights); least != slices.Max(m.weights) {
		words = "weighted " + words
	} else if least != 1 {
		words = number(least) + "·" + words
	}
	if s.roles[s.OperationOf(m.First)].sign() < 0 {
		return "−" + words
	}
	return words
}

func stepOf(o *array.Operation) string { return cmp.Or(o.Step, "Newton's method on each entry") }
