// Every linear system here is (P + μI + AᵀWA)x = b, for a diagonal W. AᵀA may be dense, so the matrix that is
// factored is the larger and sparser
//
//	⎡P + μI   Aᵀ ⎤
//	⎣  A    −W⁻¹ ⎦

package sparseqp

import "admmlab/engine/sparse"

// couplings returns that matrix's entries above the diagonal: those of P, and then those of A.
func (d Data) couplings() []sparse.Entry {
	entries := make([]sparse.Entry, 0, d.P.Count()/2+d.A.Count())
	for e := range d.P.Entries() {
		if e.Row < e.Col {
			entries = append(entries, e)
		}
	}
	for e := range d.A.Entries() {
		entries = append(entries, sparse.Entry{Row: e.Col, Col: d.A.Cols + e.Row, Value: e.Value})
	}
	return entries
}

type kkt struct {
	*sparse.LDL
	entries               []sparse.Entry
	curvatures            []float64 // the diagonal of P
	diagonal, offDiagonal []float64
}

func (p *Problem) newKKT(f *form) *kkt {
	k := &kkt{
		LDL: p.pattern.NewLDL(), entries: f.couplings(),
		curvatures: make([]float64, f.A.Cols), diagonal: make([]float64, f.A.Cols+f.A.Rows),
	}
	k.offDiagonal = make([]float64, len(k.entries))
	for e := range f.P.Entries() {
		if e.Row == e.Col {
			k.curvatures[e.Col] = e.Value
		}
	}
	return k
}

// factor repeats only the numeric part, and reports whether P + μI + AᵀWA is positive definite.
// A row of weight 0 is left out.
func (k *kkt) factor(mu float64, weights []float64) bool {
	k.fill(mu, weights)
	return k.Factor(k.diagonal, k.offDiagonal) == len(k.curvatures)
}

func (k *kkt) fill(mu float64, weights []float64) {
	n := len(k.curvatures)
	for j, curvature := range k.curvatures {
		k.diagonal[j] = curvature + mu
	}
	for i, weight := range weights {
		k.diagonal[n+i] = -1
		if weight > 0 {
			k.diagonal[n+i] /= weight
		}
	}
	for index, e := range k.entries {
		k.offDiagonal[index] = e.Value
		if e.Col >= n && weights[e.Col-n] == 0 {
			k.offDiagonal[index] = 0
		}
	}
}
