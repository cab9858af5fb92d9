// Package stepwise keeps a least-squares fit up to date as columns come and go, and prices each such move.
package stepwise

import (
	"slices"

	"admmlab/engine/linalg"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Independent is the share of a column's squared length that must lie outside
// the span of the others for it to count as new.
const Independent = 1e-10

// A Subset is a set S of the columns of A, with its fit to b. With H = (A_SᵀA_S)⁻¹:
type Subset struct {
	a       linalg.Design
	most    int
	members []int
	x       []float64   // the fit, by member
	inverse [][]float64 // H
	loads   [][]float64 // H·A_SᵀA: each member's coefficient in the projection of every column

	lengths []float64 // ‖aⱼ‖²
	outside []float64 // the part of ‖aⱼ‖² outside the span of S
	pulls   []float64 // aⱼᵀ(b − Ax)
}

// New returns an empty subset, with room for so many columns.
func New(a linalg.Design, b []float64, most int) *Subset {
	_, n := a.Dims()
	s := &Subset{a: a, most: most, lengths: make([]float64, n), pulls: make([]float64, n)}
	target := a.Track(b)
	for j := range n {
		s.lengths[j], s.pulls[j] = a.Square(j), target.Dot(j)
	}
	s.outside = slices.Clone(s.lengths)
	return s
}

// gain returns what adding column j would take off ‖Ax − b‖², once the member at
// position out, if that is not −1, has been dropped.
func (s *Subset) gain(j, out int) float64 {
	pull, outside := s.pulls[j], s.outside[j]
	if out >= 0 {
		share := s.loads[out][j] / s.inverse[out][out]
		pull, outside = pull+share*s.x[out], outside+share*s.loads[out][j]
	}
	if outside <= Independent*s.lengths[j] {
		return 0
	}
	return pull * pull / outside
}

// loss returns what dropping the member at a position would add to ‖Ax − b‖².
func (s *Subset) loss(out int) float64 { return s.x[out] * s.x[out] / s.inverse[out][out] }

// Add does nothing if column j depends on the members, or there is no room for it.
func (s *Subset) Add(j int) {
	pivot := s.outside[j]
	if pivot <= Independent*s.lengths[j] || len(s.members) >= s.most {
		return
	}
	fresh := slices.Clone(s.a.Column(j)) // the part of aⱼ outside the span
	own := make([]float64, len(s.members))
	for i, member := range s.members {
		own[i] = s.loads[i][j]
		linalg.AddScaled(fresh, -own[i], s.a.Column(member))
	}
	load := s.products(fresh)
	floats.Scale(1/pivot, load)

	coefficient := s.pulls[j] / pivot
	row := append(floats.ScaleTo(make([]float64, len(own)), -1/pivot, own), 1/pivot)
	for i := range s.members {
		s.x[i] -= own[i] * coefficient
		linalg.AddScaled(s.loads[i], -own[i], load)
		s.inverse[i] = append(s.inverse[i], 0)
		linalg.AddScaled(s.inverse[i], -own[i], row)
	}
	for k, l := range load {
		s.pulls[k] -= l * pivot * coefficient
		s.outside[k] -= l * l * pivot
	}
	s.members, s.x = append(s.members, j), append(s.x, coefficient)
	s.inverse, s.loads = append(s.inverse, row), append(s.loads, load)
}

// products returns Aᵀv. A dense A goes through gonum, whose rounding the released answers have.
func (s *Subset) products(v []float64) []float64 {
	products := make([]float64, len(s.lengths))
	if dense, ok := s.a.(interface{ Transposed() *mat.Dense }); ok {
		mat.NewVecDense(len(products), products).MulVec(dense.Transposed(), mat.NewVecDense(len(v), v))
	} else {
		s.a.DotColumns(products, v)
	}
	return products
}

// drop undoes Add for the member at a position.
func (s *Subset) drop(out int) {
	pivot, row, load, coefficient := s.inverse[out][out], s.inverse[out], s.loads[out], s.x[out]
	for k, l := range load {
		s.pulls[k] += l * coefficient / pivot
		s.outside[k] += l * l / pivot
	}
	for i := range s.members {
		if share := row[i] / pivot; i != out {
			s.x[i] -= share * coefficient
			linalg.AddScaled(s.loads[i], -share, load)
			linalg.AddScaled(s.inverse[i], -share, row)
			s.inverse[i] = slices.Delete(s.inverse[i], out, out+1)
		}
	}
	s.members, s.x = slices.Delete(s.members, out, out+1), slices.Delete(s.x, out, out+1)
	s.inverse, s.loads = slices.Delete(s.inverse, out, out+1), slices.Delete(s.loads, out, out+1)
}

// Solution returns the fit as an n-vector.
func (s *Subset) Solution() []float64 {
	x := make([]float64, len(s.lengths))
	for i, member := range s.members {
		x[member] = s.x[i]
	}
	return x
}

// A Move adds the column In, and drops the member at position Out. Either may be −1.
type Move struct {
	In, Out int
	Saving  float64 // on ‖Ax − b‖² and the price of the members
}

// BestMove returns the addition, drop or swap that saves most, if each member costs a price. A full subset can only
// drop or swap.
func (s *Subset) BestMove(price float64) Move {
	best := Move{In: -1, Out: -1}
	consider := func(m Move) {
		if m.Saving > best.Saving {
			best = m
		}
	}
	for j := 0; j < len(s.lengths) && len(s.members) < s.most; j++ {
		consider(Move{j, -1, s.gain(j, -1) - price})
	}
	for out := range s.members {
		loss := s.loss(out)
		consider(Move{-1, out, price - loss})
		for j := range s.lengths {
			consider(Move{j, out, s.gain(j, out) - loss})
		}
	}
	return best
}

// Make makes a move.
func (s *Subset) Make(m Move) {
	if m.Out >= 0 {
		s.drop(m.Out)
	}
	if m.In >= 0 {
		s.Add(m.In)
	}
}
