package maths

import (
	"strings"
	"testing"
)

// spelled writes | between terms, and _( ) or ^( ) round a script.
func spelled(terms []Term) string {
	var parts []string
	for _, term := range terms {
		var part strings.Builder
		for _, piece := range term.Pieces {
			marks := [...][2]string{{}, {"_(", ")"}, {"^(", ")"}}[piece.Level]
			part.WriteString(marks[0] + piece.Key + piece.Text + marks[1])
		}
		parts = append(parts, part.String())
	}
	return strings.Join(parts, "|")
}

func TestAFormulaBreaksOnlyBetweenTermsAndKeepsItsScripts(t *testing.T) {
	for formula, want := range map[string]string{
		"L_ρ = f(x) + λᵀ(Ax − b)": "L_(ρ) = f(x) |+ λ^(T)(Ax |− b)",
		"({rho}/2)‖v‖₁²":          "(rho/2)‖v‖_(1)^(2)",
		"x ← −b, if ‖x‖∞ ≤ 1":     "x ← −b, |if |‖x‖_(∞) ≤ 1",
		"x_":                      "x_()",
		"":                        "",
	} {
		if got := spelled(Terms(formula)); got != want {
			t.Errorf("%q is set as %q, not %q", formula, got, want)
		}
	}
}

func TestABreakInsideBracketsIsDeeper(t *testing.T) {
	var depths []int
	for _, term := range Terms("h(x) + ‖v − (x − λ)‖ + c") {
		depths = append(depths, term.Depth)
	}
	if want := [...]int{0, 0, 1, 2, 0}; len(depths) != len(want) || [5]int(depths) != want {
		t.Errorf("depths %v, not %v", depths, want)
	}
}

func TestASentenceKeepsItsFormulasTogether(t *testing.T) {
	terms := Words("At ρ = 1, x_1 − {b} holds")
	if got, want := spelled(terms), "At |ρ |= 1, |x_1 |− {b} |holds"; got != want {
		t.Errorf("it is set as %q, not %q", got, want)
	}
	if terms[2].Depth <= terms[1].Depth || terms[3].Depth != 0 {
		t.Errorf("a sign does not hang on the word before it: %+v", terms)
	}
}

func TestAConstraintHangsOnItsSubjectTo(t *testing.T) {
	terms := Terms("f subject to w − y = 0")
	if got := spelled(terms); got != "f |subject |to |w |− y = 0" || terms[1].Depth != 0 || terms[4].Depth != 1 {
		t.Errorf("it is set as %q: %+v", got, terms)
	}
}

func TestTheAugmentedLagrangianIsNotALetterOfTheMethod(t *testing.T) {
	if pieces := Terms("L_ρ = ‖L‖")[0].Pieces; pieces[0].IsLetter || !pieces[3].IsLetter {
		t.Errorf("the pieces are %+v", pieces)
	}
}
