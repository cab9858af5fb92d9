package program

import (
	"math"
	"slices"

	"admmlab/engine/linalg"
)

// A Term is a function f of a vector, known by its proximal map. It may keep scratch memory.
type Term interface {
	// Value returns f(v), which is +Inf outside its domain. That of a set is always 0.
	Value(v []float64) float64
	// Prox sets v to the minimiser of step·f(v) + ½‖v − u‖². v does not overlap u.
	Prox(v, u []float64, step float64)
	// Jacobian returns the derivative by u of the v that Prox gave.
	Jacobian(v, u []float64, step float64) Jacobian
}

// A Jacobian is diag(Slopes) plus some outer products. It is 0 along whatever the term holds at a kink or on an edge.
type Jacobian struct {
	Slopes []float64
	Outers []Outer
}

// An Outer is Weight·aaᵀ, for an a that has Values in some Rows. Nil Rows are 0, 1, 2 and so on.
type Outer struct {
	Weight float64
	Rows   []int
	Values []float64
}

// Row returns that of the kth value.
func (o Outer) Row(k int) int {
	if o.Rows == nil {
		return k
	}
	return o.Rows[k]
}

// Uniform returns a multiple of the identity on n entries.
func Uniform(n int, slope float64) Jacobian {
	return Jacobian{Slopes: slices.Repeat([]float64{slope}, n)}
}

// Apply returns the Jacobian times a vector.
func (j Jacobian) Apply(u []float64) []float64 {
	product := make([]float64, len(u))
	for i, slope := range j.Slopes {
		product[i] = slope * u[i]
	}
	for _, o := range j.Outers {
		along := 0.0
		for k, value := range o.Values {
			along += value * u[o.Row(k)]
		}
		for k, value := range o.Values {
			product[o.Row(k)] += o.Weight * along * value
		}
	}
	return product
}

// include copies another Jacobian in, with its row k as row first + k·stride.
func (j *Jacobian) include(other Jacobian, first, stride int) {
	for k, slope := range other.Slopes {
		j.Slopes[first+k*stride] = slope
	}
	for _, o := range other.Outers {
		rows := make([]int, len(o.Values))
		for k := range rows {
			rows[k] = first + o.Row(k)*stride
		}
		j.Outers = append(j.Outers, Outer{o.Weight, rows, o.Values})
	}
}

// A box is the set of vectors between two others.
type box struct{ lower, upper []float64 }

func (box) Value([]float64) float64 { return 0 }

func (b box) Prox(v, u []float64, _ float64) { linalg.Clip(v, u, b.lower, b.upper) }

func (b box) Jacobian(_, u []float64, _ float64) Jacobian {
	j := Uniform(len(u), 0)
	for i, value := range u {
		if b.lower[i] < value && value < b.upper[i] {
			j.Slopes[i] = 1
		}
	}
	return j
}

// ZeroOrOne is the term of [Binaries].
type ZeroOrOne struct{}

// Value implements Term.
func (ZeroOrOne) Value([]float64) float64 { return 0 }

// Prox implements Term.
func (ZeroOrOne) Prox(v, u []float64, _ float64) {
	for i, value := range u {
		v[i] = min(max(math.Round(value), 0), 1)
	}
}

// Jacobian implements Term.
func (ZeroOrOne) Jacobian(v, _ []float64, _ float64) Jacobian { return Uniform(len(v), 0) }

// A Weighable is a term whose weight is no plain factor.
type Weighable interface{ Weighted(weight float64) Term }

// A Repeatable is a term that can be summed over many groups more quickly than one at a time. It returns nil if it
// cannot be for groups of that size.
type Repeatable interface{ Repeated(size int) Term }

// A Spectral is a term of a matrix, which returns the eigenvalues or the singular values of its last proximal point.
// Their number never changes.
type Spectral interface{ Spectrum() []float64 }

// scaled is a term times a weight.
type scaled struct {
	Term
	weight float64
}

func (s scaled) Value(v []float64) float64 { return s.weight * s.Term.Value(v) }

func (s scaled) Prox(v, u []float64, step float64) { s.Term.Prox(v, u, s.weight*step) }

func (s scaled) Jacobian(v, u []float64, step float64) Jacobian {
	return s.Term.Jacobian(v, u, s.weight*step)
}

func weighted(t Term, weight float64) Term {
	if w, isWeighable := t.(Weighable); isWeighable {
		return w.Weighted(weight)
	}
	return scaled{t, weight}
}

// SpectrumOf returns that of a term which is, or wraps, one [Spectral]; and otherwise nil.
func SpectrumOf(t Term) []float64 {
	switch t := t.(type) {
	case Spectral:
		return t.Spectrum()
	case scaled:
		return SpectrumOf(t.Term)
	case *epigraph:
		return SpectrumOf(t.f)
	}
	return nil
}

// Sum returns Σ weightⱼ·f(groupⱼ), for groups of a size. Entry k of group j is entry k·len(weights) + j.
func Sum(f Term, size int, weights []float64) Term {
	if len(weights) == 1 {
		return weighted(f, weights[0])
	}
	if r, ok := f.(Repeatable); ok && slices.Min(weights) == slices.Max(weights) && r.Repeated(size) != nil {
		return weighted(r.Repeated(size), weights[0])
	}
	g := &groups{terms: make([]Term, len(weights)), v: make([]float64, size), u: make([]float64, size)}
	for j, weight := range weights {
		if j > 0 && weight == weights[j-1] {
			g.terms[j] = g.terms[j-1]
		} else {
			g.terms[j] = weighted(f, weight)
		}
	}
	return g
}

type groups struct {
	terms []Term
	v, u  []float64 // one group
}

func (g *groups) gather(dst, from []float64, j int) []float64 {
	for k := range dst {
		dst[k] = from[k*len(g.terms)+j]
	}
	return dst
}

func (g *groups) Value(v []float64) (sum float64) {
	for j, term := range g.terms {
		sum += term.Value(g.gather(g.v, v, j))
	}
	return sum
}

func (g *groups) Prox(v, u []float64, step float64) {
	for j, term := range g.terms {
		term.Prox(g.v, g.gather(g.u, u, j), step)
		for k, value := range g.v {
			v[k*len(g.terms)+j] = value
		}
	}
}

func (g *groups) Jacobian(v, u []float64, step float64) Jacobian {
	whole := Uniform(len(v), 0)
	for j, term := range g.terms {
		whole.include(term.Jacobian(g.gather(g.v, v, j), g.gather(g.u, u, j), step), j, len(g.terms))
	}
	return whole
}

// JacobianOfGroups is that of a [Repeatable]'s sum, from f's on each group.
func JacobianOfGroups(f Term, size int, v, u []float64, step float64) Jacobian {
	g := groups{slices.Repeat([]Term{f}, len(v)/size), make([]float64, size), make([]float64, size)}
	return g.Jacobian(v, u, step)
}

// A Segment is a term of so many entries.
type Segment struct {
	Term
	Size int
}

// Segments is the sum of terms, each of the entries that follow the last one's.
type Segments []Segment

// Value implements Term.
func (s Segments) Value(v []float64) (sum float64) {
	for _, part := range s {
		sum, v = sum+part.Value(v[:part.Size]), v[part.Size:]
	}
	return sum
}

// Prox implements Term.
func (s Segments) Prox(v, u []float64, step float64) {
	for _, part := range s {
		part.Prox(v[:part.Size], u[:part.Size], step)
		v, u = v[part.Size:], u[part.Size:]
	}
}

// Jacobian implements Term.
func (s Segments) Jacobian(v, u []float64, step float64) Jacobian {
	whole, first := Uniform(len(v), 0), 0
	for _, part := range s {
		whole.include(part.Jacobian(v[first:][:part.Size], u[first:][:part.Size], step), first, 1)
		first += part.Size
	}
	return whole
}
