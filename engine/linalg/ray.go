package linalg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// DescentRay looks for a direction u with aⱼᵀu ≥ 0 for each of the rows aⱼ, along
// which xᵀMx + dᵀx falls without end; M is the decomposed matrix. It returns nil
// if it finds none, and otherwise also whether M curves downwards along u. If it
// does not, Mu = 0 and dᵀu < 0.
//
// For a positive semidefinite M the search is exact. Otherwise the question is
// NP-hard, and a direction may be missed; one that is returned is always real.
func (e *Eigen) DescentRay(ctx context.Context, d []float64, rows [][]float64) (u []float64, curved bool, err error) {
	u, err = e.curvedRay(ctx, rows)
	if u != nil || err != nil {
		return u, true, err
	}
	u, err = e.flatRay(ctx, d, rows)
	return u, false, err
}

// intoCone projects v on {u : aⱼᵀu ≥ 0} and scales it to length 1, or returns nil if it projects to 0.
func intoCone(ctx context.Context, rows [][]float64, v []float64) ([]float64, error) {
	generators := make([][]float64, len(rows))
	for j, row := range rows {
		generators[j] = Unit(row)
		floats.Scale(-1, generators[j])
	}
	_, u, err := NearestInCone(ctx, generators, Unit(v)) // what the polar cone leaves
	if err != nil || Norm(u) < 1e-6 {
		return nil, err
	}
	u = Unit(u)
	for _, g := range generators {
		if Dot(g, u) > 1e-9 {
			return nil, nil
		}
	}
	return u, nil
}

// curvedRay runs a projected power iteration from the most negative eigenvectors.
func (e *Eigen) curvedRay(ctx context.Context, rows [][]float64) ([]float64, error) {
	const starts, steps = 8, 30
	noise := 1e-10 * e.Norm()
	for start := 0; start < min(starts, 2*len(e.values)) && e.values[len(e.values)-1-start/2] < -noise; start++ {
		sign, eigenvector := float64(1-2*(start%2)), e.vectors.RawRowView(len(e.values)-1-start/2)
		v := floats.ScaleTo(make([]float64, len(e.values)), sign, eigenvector)
		for range steps {
			u, err := intoCone(ctx, rows, v)
			if err != nil {
				return nil, err
			}
			if u == nil {
				break
			}
			curvature := 0.0
			clear(v) // becomes (‖M‖·I − M)u
			for i, value := range e.values {
				along := Dot(e.vectors.RawRowView(i), u)
				curvature += value * along * along
				AddScaled(v, (e.Norm()-value)*along, e.vectors.RawRowView(i))
			}
			if curvature < -noise {
				return u, nil
			}
		}
	}
	return nil, nil
}

// flatRay projects −d on the part of the cone that lies in the null space of M.
func (e *Eigen) flatRay(ctx context.Context, d []float64, rows [][]float64) ([]float64, error) {
	var null [][]float64
	for i, value := range e.values {
		if math.Abs(value) <= 1e-13*e.Norm() {
			null = append(null, e.vectors.RawRowView(i))
		}
	}
	// within returns the coordinates of v in the null space, or zeros if they are only rounding.
	within := func(v []float64) []float64 {
		coordinates := make([]float64, len(null))
		for i, basis := range null {
			coordinates[i] = Dot(basis, v)
		}
		if Norm(coordinates) < 1e-9*Norm(v) {
			clear(coordinates)
		}
		return coordinates
	}
	downhill, reduced := within(d), make([][]float64, len(rows))
	floats.Scale(-1, downhill)
	for j, row := range rows {
		reduced[j] = within(row)
	}
	coordinates, err := intoCone(ctx, reduced, downhill)
	if coordinates == nil {
		return nil, err
	}
	u := make([]float64, len(d))
	for i, basis := range null {
		AddScaled(u, coordinates[i], basis)
	}
	return u, nil
}
