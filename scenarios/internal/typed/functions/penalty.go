package functions

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the penalties that make a vector sparse.

var _ = define(
	Function{Usage: "abs(x)", Topic: norms, Formula: "|x|", Help: "Entry by entry.", Basic: 1, Of: each(absolute)},
	penalty(absolute, "Σ |xᵢ|", "The lasso's penalty.", "l1", "l1norm"),
	penalty(count, "the number of nonzeros", "Not convex. It may be kept below a constant.", "nnz", "card"),
	penalty(concave("normhalf", func(w float64) prox.Penalty { return prox.LHalf{Gamma: w} },
		func(w, size float64) float64 { return -w / (4 * size * math.Sqrt(size)) }), "Σ √|xᵢ|", "Not convex."),
	penalty(concave("mcp", func(w float64) prox.Penalty { return prox.MCP{Gamma: w, Theta: thetaMCP} },
		func(w, size float64) float64 { return within(size, 0, thetaMCP*w) * -1 / thetaMCP }),
		"the minimax concave penalty", "Not convex. θ is 3, and its weight also sets where it flattens."),
	penalty(concave("scad", func(w float64) prox.Penalty { return prox.SCAD{Gamma: w, Theta: thetaSCAD} },
		func(w, size float64) float64 { return within(size, w, thetaSCAD*w) * -1 / (thetaSCAD - 1) }),
		"the smoothly clipped absolute deviation", "Not convex. θ is 3.7, and its weight also sets where it flattens."),
)

// The shapes θ that sparse-recovery also starts with.
const thetaMCP, thetaSCAD = 3, 3.7

// within returns 1 if a number lies strictly between two others, and otherwise 0.
func within(value, low, high float64) float64 {
	if low < value && value < high {
		return 1
	}
	return 0
}

// penalty sums an atom over all the entries of its argument.
func penalty(atom *array.Atom, formula, help string, synonyms ...string) Function {
	return Function{
		Usage: atom.Name + "(x)", Topic: norms, Formula: formula, Help: help, Synonyms: synonyms, Basic: 1,
		Of: func(b *builder, v []value) value {
			b.IsExtended = b.IsExtended || v[0].IsMatrix()
			return b.Sum(b.Each(atom, v[0]))
		},
	}
}

var absolute = &array.Atom{
	Name: "norm1", Over: array.LikeANorm, Step: "soft thresholding", Sides: []float64{1, -1},
	Marks: array.NonzeroGroups, Marked: "nonzero", Term: func() program.Term { return absoluteTerm{} },
}

type absoluteTerm struct{}

func (absoluteTerm) Value(v []float64) float64 { return floats.Norm(v, 1) }

func (absoluteTerm) Prox(v, u []float64, step float64) { linalg.Soft(v, u, step) }

func (absoluteTerm) Jacobian(v, _ []float64, _ float64) program.Jacobian { return keepsNonzeros(v) }

// Repeated implements [program.Repeatable].
func (t absoluteTerm) Repeated(int) program.Term { return t }

// keepsNonzeros is the Jacobian of a map that moves each entry with its argument, or else sets it to 0.
func keepsNonzeros(v []float64) program.Jacobian {
	j := program.Uniform(len(v), 0)
	for _, i := range linalg.Support(v) {
		j.Slopes[i] = 1
	}
	return j
}

var count = func() *array.Atom {
	atom := concave("norm0", func(w float64) prox.Penalty { return prox.L0{Gamma: w} },
		func(_, _ float64) float64 { return 0 })
	atom.Step, atom.Budget = "hard thresholding", func(k int) program.Term { return budgetTerm{prox.Sparse(k)} }
	return atom
}()

type budgetTerm struct{ prox.Map }

func (budgetTerm) Jacobian(v, _ []float64, _ float64) program.Jacobian { return keepsNonzeros(v) }

// concave returns the atom of a penalty that flattens away from 0. bend is its second derivative there.
func concave(name string, weighted func(float64) prox.Penalty, bend func(weight, size float64) float64) *array.Atom {
	return &array.Atom{
		Name: name, Over: array.Always(array.Behaviour{Nonnegative: true}), Step: "thresholding", IsNonconvex: true,
		Marks: array.NonzeroGroups, Marked: "nonzero",
		Term: func() program.Term { return concaveTerm{weighted: weighted, bend: bend}.Weighted(1) },
	}
}

type concaveTerm struct {
	program.Entrywise
	weighted func(float64) prox.Penalty
	bend     func(weight, size float64) float64
}

// Repeated implements [program.Repeatable].
func (t concaveTerm) Repeated(int) program.Term { return t }

// Weighted implements [program.Weighable].
func (t concaveTerm) Weighted(weight float64) program.Term {
	t.Entrywise = program.OfPenalty(t.weighted(weight), func(size float64) float64 { return t.bend(weight, size) })
	return t
}
