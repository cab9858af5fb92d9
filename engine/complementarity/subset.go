package complementarity

import (
	"slices"

	"admmlab/engine/linalg"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// independent is the share of a column's squared length that must lie outside
// the span of the others for it to count as new.
const independent = 1e-10

// A subset is a set of columns with its least-squares fit, kept up to date as
// columns come and go. With S the set and H = (A_SᵀA_S)⁻¹:
type subset struct {
	*regression
	members []int
	x       []float64   // the fit, by member
	inverse [][]float64 // H
	loads   [][]float64 // H·A_SᵀA: each member's coefficient in the projection of every column

	lengths []float64 // ‖aⱼ‖²
	outside []float64 // the part of ‖aⱼ‖² outside the span of S
	pulls   []float64 // aⱼᵀ(b − Ax)
}

func newSubset(r *regression) *subset {
	_, n := r.Dims()
	s := &subset{regression: r, lengths: make([]float64, n), pulls: make([]float64, n)}
	target := r.Track(r.b)
	for j := range n {
		s.lengths[j], s.pulls[j] = r.Square(j), target.Dot(j)
	}
	s.outside = slices.Clone(s.lengths)
	return s
}

// gain returns what adding column j would take off ‖Ax − b‖², once the member at
// position out, if that is not −1, has been dropped.
func (s *subset) gain(j, out int) float64 {
	pull, outside := s.pulls[j], s.outside[j]
	if out >= 0 {
		share := s.loads[out][j] / s.inverse[out][out]
		pull, outside = pull+share*s.x[out], outside+share*s.loads[out][j]
	}
	if outside <= independent*s.lengths[j] {
		return 0
	}
	return pull * pull / outside
}

// loss returns what dropping the member at a position would add to ‖Ax − b‖².
func (s *subset) loss(out int) float64 { return s.x[out] * s.x[out] / s.inverse[out][out] }

// add does nothing if column j depends on the members, or there is no room for it.
func (s *subset) add(j int) {
	pivot := s.outside[j]
	if pivot <= independent*s.lengths[j] || !s.canHold(len(s.members)+1) {
		return
	}
	fresh := slices.Clone(s.Column(j)) // the part of aⱼ outside the span
	own := make([]float64, len(s.members))
	for i, member := range s.members {
		own[i] = s.loads[i][j]
		linalg.AddScaled(fresh, -own[i], s.Column(member))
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
func (s *subset) products(v []float64) []float64 {
	products := make([]float64, len(s.lengths))
	if dense, ok := s.Design.(interface{ Transposed() *mat.Dense }); ok {
		mat.NewVecDense(len(products), products).MulVec(dense.Transposed(), mat.NewVecDense(len(v), v))
	} else {
		s.DotColumns(products, v)
	}
	return products
}

// drop undoes add for the member at a position.
func (s *subset) drop(out int) {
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

// solution returns the fit as an n-vector.
func (s *subset) solution() []float64 {
	x := make([]float64, len(s.lengths))
	for i, member := range s.members {
		x[member] = s.x[i]
	}
	return x
}
